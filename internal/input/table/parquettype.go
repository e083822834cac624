package table

import (
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"
)

// A meaning says how to read the values of a Parquet column.
type meaning uint8

const (
	asStored meaning = iota // a boolean, a signed integer or a float
	asText
	asBytes // text if it is UTF-8, and otherwise hexadecimal
	asHex
	asUUID
	asUnsigned
	asDecimal
	asFloat16
	asDuration
	asInterval
	asCalendarCount // months, or pandas' periods
	asTimeOfDay
	asDate
	asTimestamp
	asInt96
)

// A cellType is a meaning with its parameters.
type cellType struct {
	meaning   meaning
	zoned     bool  // of a timestamp
	scale     int32 // of a decimal
	perSecond int64 // ticks of a timestamp, a time of day or a duration
}

// typeOf joins what the format says of a column with what its writer adds.
func (p *parquetSource) typeOf(leaf *parquet.Column) cellType {
	element := leafElement(p.file, leaf.Index())
	switch element.Type.V {
	case format.Int96:
		return cellType{meaning: asInt96}
	case format.ByteArray, format.FixedLenByteArray:
		return bytesType(leaf.Type(), element)
	case format.Int32, format.Int64:
		k := integerType(leaf.Type())
		hint, hinted := p.hints.types[leaf.Name()]
		switch {
		case hinted && k.meaning == asStored:
			return hint
		case hint.meaning == asDuration && k.meaning == asTimeOfDay: // as fastparquet stores a duration
			k.meaning = asDuration
		}
		return k
	default:
		return cellType{}
	}
}

// leafElement finds a column in the footer's schema, since the library hides some of its types.
func leafElement(file *parquet.File, index int) *format.SchemaElement {
	schema := file.Metadata().Schema
	for i := 1; i < len(schema); i++ {
		if !schema[i].Type.Valid {
			continue
		}
		if index == 0 {
			return &schema[i]
		}
		index--
	}
	return new(format.SchemaElement)
}

func logicalType(t parquet.Type) format.LogicalTypeValue {
	if t.LogicalType() == nil {
		return nil
	}
	return t.LogicalType().Value
}

func integerType(t parquet.Type) cellType {
	perSecond := func(unit format.TimeUnit) int64 { return int64(1e9 / unit.Value.Duration()) }
	switch l := logicalType(t).(type) {
	case *format.TimestampType:
		return cellType{meaning: asTimestamp, perSecond: perSecond(l.Unit), zoned: l.IsAdjustedToUTC}
	case *format.TimeType:
		return cellType{meaning: asTimeOfDay, perSecond: perSecond(l.Unit)}
	case *format.DateType:
		return cellType{meaning: asDate}
	case *format.DecimalType:
		return cellType{meaning: asDecimal, scale: l.Scale}
	case *format.IntType:
		if !l.IsSigned {
			return cellType{meaning: asUnsigned}
		}
	}
	return cellType{}
}

func bytesType(t parquet.Type, element *format.SchemaElement) cellType {
	hasLength := func(n int32) bool { return element.Type.V == format.FixedLenByteArray && element.TypeLength.V == n }
	if _, half := element.LogicalType.Value.(*format.Float16Type); half && hasLength(2) {
		return cellType{meaning: asFloat16}
	}
	if element.ConvertedType.Valid && element.ConvertedType.V == deprecated.Interval && hasLength(12) {
		return cellType{meaning: asInterval}
	}
	switch l := logicalType(t).(type) {
	case *format.StringType, *format.EnumType, *format.JsonType:
		return cellType{meaning: asText}
	case *format.BsonType, *format.GeometryType, *format.GeographyType:
		return cellType{meaning: asHex}
	case *format.DecimalType:
		return cellType{meaning: asDecimal, scale: l.Scale}
	case *format.UUIDType:
		if hasLength(16) {
			return cellType{meaning: asUUID}
		}
	}
	return cellType{meaning: asBytes}
}
