package table

import (
	"math"
	"math/big"
	"strconv"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
)

// A cellType says what a Parquet column's values mean.
type cellType struct {
	perSecond int64 // for a timestamp or a time of day; 0 otherwise
	date      bool
	unsigned  bool
	decimal   bool
	scale     int32
}

func (k cellType) plain() bool { return k == cellType{} }

func typeOf(t parquet.Type) (k cellType) {
	perSecond := func(unit format.TimeUnit) int64 { return int64(1e9 / unit.Value.Duration()) }
	if t.LogicalType() == nil {
		return k
	}
	switch l := t.LogicalType().Value.(type) {
	case *format.TimestampType:
		k.perSecond = perSecond(l.Unit)
	case *format.TimeType:
		k.perSecond = perSecond(l.Unit)
	case *format.DateType:
		k.date = true
	case *format.DecimalType:
		k.decimal, k.scale = true, l.Scale
	case *format.IntType:
		k.unsigned = !l.IsSigned
	}
	return k
}

func integerOf(v *parquet.Value) int64 {
	if v.Kind() == parquet.Int32 {
		return int64(v.Int32())
	}
	return v.Int64()
}

// number gives a cell that is a double or a plain integer. Any other goes by way of its text.
func (p *parquetSource) number(r *Reader, column int) (float64, bool) {
	switch v := p.value(r, column); {
	case v.IsNull():
		return math.NaN(), true
	case v.Kind() == parquet.Double:
		return v.Double(), true
	case (v.Kind() == parquet.Int64 || v.Kind() == parquet.Int32) && p.cursors[column].kind.plain():
		return float64(integerOf(v)), true
	}
	return 0, false
}

func instantOf(ticks, perSecond int64) instant {
	return instant{seconds: ticks / perSecond, nanos: ticks % perSecond * (1e9 / perSecond)}
}

func (p *parquetSource) instant(r *Reader, column int) (instant, bool) {
	v := p.value(r, column)
	switch k := &p.cursors[column].kind; {
	case v.IsNull():
	case k.perSecond == 1e3: // with a constant unit, the compiler spares the divisions
		return instantOf(integerOf(v), 1e3), true
	case k.perSecond == 1e6:
		return instantOf(integerOf(v), 1e6), true
	case k.perSecond == 1e9:
		return instantOf(integerOf(v), 1e9), true
	case k.date:
		return instant{seconds: integerOf(v) * 86400}, true
	case v.Kind() == parquet.Int96:
		// A Julian day and nanoseconds. Spark derives them from microseconds, which overflow on
		// the way for the far future; wrapping round in the same way undoes that.
		w := v.Int96()
		nanos := int64(w[1])<<32 | int64(w[0])
		micros := (int64(int32(w[2]))-2440588)*86400e6 + nanos/1e3
		return instant{seconds: micros / 1e6, nanos: micros%1e6*1e3 + nanos%1e3}, true
	}
	return instant{}, false
}

// text gives a cell as a CSV file would hold it.
func (p *parquetSource) text(r *Reader, column int) []byte {
	v := p.value(r, column)
	c := p.cursors[column]
	switch {
	case v.IsNull():
		return nil
	case c.kind.decimal:
		c.scratch = appendDecimal(c.scratch[:0], v, c.kind.scale)
	case v.Kind() == parquet.ByteArray || v.Kind() == parquet.FixedLenByteArray:
		return trim(v.ByteArray())
	case v.Kind() == parquet.Boolean:
		c.scratch = strconv.AppendBool(c.scratch[:0], v.Boolean())
	case v.Kind() == parquet.Float:
		c.scratch = appendFloat(c.scratch[:0], float64(v.Float()), 32)
	case v.Kind() == parquet.Double:
		c.scratch = appendFloat(c.scratch[:0], v.Double(), 64)
	case c.kind.unsigned && v.Kind() == parquet.Int32:
		c.scratch = strconv.AppendUint(c.scratch[:0], uint64(v.Uint32()), 10)
	case c.kind.unsigned:
		c.scratch = strconv.AppendUint(c.scratch[:0], v.Uint64(), 10)
	case c.kind.plain() && v.Kind() != parquet.Int96:
		c.scratch = strconv.AppendInt(c.scratch[:0], integerOf(v), 10)
	default:
		t, _ := p.instant(r, column)
		c.scratch = t.append(c.scratch[:0])
	}
	return c.scratch
}

func appendFloat(text []byte, v float64, bits int) []byte {
	if math.IsNaN(v) {
		return text
	}
	return strconv.AppendFloat(text, v, 'f', -1, bits)
}

func appendDecimal(text []byte, v *parquet.Value, scale int32) []byte {
	n := new(big.Int)
	if v.Kind() == parquet.Int32 || v.Kind() == parquet.Int64 {
		n.SetInt64(integerOf(v))
	} else if b := v.ByteArray(); n.SetBytes(b).Sign() > 0 && b[0] >= 0x80 { // two's complement
		n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(b))))
	}
	scale = min(max(scale, 0), 100)
	return append(text, new(big.Rat).SetFrac(n, new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil)).FloatString(int(scale))...)
}
