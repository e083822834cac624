package table

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"time"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"
)

func integerOf(v *parquet.Value) int64 {
	if v.Kind() == parquet.Int32 {
		return int64(v.Int32())
	}
	return v.Int64()
}

// number gives a cell that is a double, a plain integer or a duration. Any other goes by way of its text.
func (p *parquetSource) number(r *Reader, column int) (float64, bool) {
	v := p.value(r, column)
	switch k := &p.cursors[column].kind; {
	case v.IsNull():
		return math.NaN(), true
	case v.Kind() == parquet.Double:
		return v.Double(), true
	case k.meaning == asStored && (v.Kind() == parquet.Int64 || v.Kind() == parquet.Int32):
		return float64(integerOf(v)), true
	case k.meaning == asDuration:
		return float64(integerOf(v)) / float64(k.perSecond), true
	}
	return 0, false
}

func instantOf(ticks, perSecond int64, zoned bool) instant {
	return instant{seconds: ticks / perSecond, nanos: ticks % perSecond * (1e9 / perSecond), zoned: zoned}
}

// instant gives a cell that is a timestamp or a date. A time of day goes by way of its text.
func (p *parquetSource) instant(r *Reader, column int) (instant, bool) {
	v := p.value(r, column)
	switch k := &p.cursors[column].kind; {
	case v.IsNull():
	case k.meaning == asTimestamp && k.perSecond == 1e3: // with a constant unit, the compiler spares the divisions
		return instantOf(integerOf(v), 1e3, k.zoned), true
	case k.meaning == asTimestamp && k.perSecond == 1e6:
		return instantOf(integerOf(v), 1e6, k.zoned), true
	case k.meaning == asTimestamp:
		return instantOf(integerOf(v), 1e9, k.zoned), true
	case k.meaning == asDate:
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

// isBareASCII reports whether text is ASCII with nothing to trim, as nearly every name is.
func isBareASCII(text []byte) bool {
	var bits byte
	for _, c := range text {
		bits |= c
	}
	return bits < utf8.RuneSelf && len(text) > 0 && text[0] > ' ' && text[len(text)-1] > ' '
}

// text gives a cell as a CSV file would hold it. That is always valid UTF-8.
func (p *parquetSource) text(r *Reader, column int) []byte {
	v := p.value(r, column)
	c := p.cursors[column]
	if v.IsNull() {
		return nil
	}
	text := c.scratch[:0]
	switch c.kind.meaning {
	case asStored:
		text = appendStored(text, v)
	case asText:
		cell := v.ByteArray()
		if isBareASCII(cell) {
			return cell
		}
		if utf8.Valid(cell) {
			return trim(cell)
		}
		c.noteNotUTF8(r, p.columns[column])
		return trim(toUTF8(v.ByteArray()))
	case asBytes:
		if utf8.Valid(v.ByteArray()) { // older writers do not mark their text
			return trim(v.ByteArray())
		}
		text = hex.AppendEncode(text, v.ByteArray())
	case asHex:
		text = hex.AppendEncode(text, v.ByteArray())
	case asUUID:
		b := v.ByteArray()
		text = fmt.Appendf(text, "%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:])
	case asUnsigned:
		text = strconv.AppendUint(text, unsignedOf(v), 10)
	case asDecimal:
		text = appendDecimal(text, v, c.kind.scale)
	case asFloat16:
		text = appendFloat(text, float16(binary.LittleEndian.Uint16(v.ByteArray())), 64)
	case asDuration:
		text = appendFloat(text, float64(integerOf(v))/float64(c.kind.perSecond), 64)
	case asInterval:
		text = appendInterval(r, text, v.ByteArray(), p.columns[column])
	case asCalendarCount:
		failCalendar(r, p.columns[column])
	case asTimeOfDay:
		text = appendClock(text, time.Duration(integerOf(v)*(1e9/c.kind.perSecond)))
	case asDate:
		text = time.Unix(integerOf(v)*86400, 0).UTC().AppendFormat(text, time.DateOnly)
	case asTimestamp, asInt96:
		t, _ := p.instant(r, column)
		text = t.append(text)
	}
	c.scratch = text
	return text
}

func (c *cursor) noteNotUTF8(r *Reader, column string) {
	if !c.noted {
		r.spec.Notef("column %q holds text that is not UTF-8, so that is read as Windows-1252", column)
	}
	c.noted = true
}

func appendStored(text []byte, v *parquet.Value) []byte {
	switch v.Kind() {
	case parquet.Boolean:
		return strconv.AppendBool(text, v.Boolean())
	case parquet.Float:
		return appendFloat(text, float64(v.Float()), 32)
	case parquet.Double:
		return appendFloat(text, v.Double(), 64)
	default:
		return strconv.AppendInt(text, integerOf(v), 10)
	}
}

func unsignedOf(v *parquet.Value) uint64 {
	if v.Kind() == parquet.Int32 {
		return uint64(v.Uint32())
	}
	return v.Uint64()
}

// float16 decodes IEEE 754 half precision: a sign, 5 bits of exponent and 10 of fraction.
func float16(bits uint16) float64 {
	sign := 1 - 2*float64(bits>>15)
	exponent, fraction := int(bits>>10&31), float64(bits&1023)
	switch {
	case exponent == 0:
		return sign * math.Ldexp(fraction, -24)
	case exponent < 31:
		return sign * math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		return math.Inf(int(sign))
	}
	return math.NaN()
}

// appendInterval writes months, days and milliseconds as seconds.
func appendInterval(r *Reader, text, interval []byte, column string) []byte {
	months := binary.LittleEndian.Uint32(interval)
	days := int64(int32(binary.LittleEndian.Uint32(interval[4:])))
	millis := int64(binary.LittleEndian.Uint32(interval[8:]))
	if months != 0 {
		failCalendar(r, column)
		return text
	}
	return appendFloat(text, float64(days*86400e3+millis)/1e3, 64)
}

func failCalendar(r *Reader, column string) {
	r.Fail(nil, "column %q counts months or calendar periods, which have no fixed length; write it as seconds or as a timestamp", column)
}

// appendClock writes the time since midnight, such as 08:15:00.5.
func appendClock(text []byte, since time.Duration) []byte {
	text = fmt.Appendf(text, "%02d", since/time.Hour)
	return time.Time{}.Add(since).AppendFormat(text, ":04:05.999999999")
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
	} else {
		b := v.ByteArray()
		n.SetBytes(b)
		if len(b) > 0 && b[0] >= 0x80 { // two's complement
			n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(b))))
		}
	}
	scale = min(max(scale, 0), 100)
	return append(text, new(big.Rat).SetFrac(n, new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil)).FloatString(int(scale))...)
}
