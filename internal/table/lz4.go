package table

import (
	"encoding/binary"
	"reflect"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
	"github.com/parquet-go/parquet-go/compress/lz4"
	"github.com/parquet-go/parquet-go/format"
)

// oldLZ4 is the codec that LZ4_RAW replaced. Hadoop frames its blocks, and other writers did not.
type oldLZ4 struct{ lz4.Codec }

func (*oldLZ4) CompressionCodec() format.CompressionCodec { return format.Lz4 }

func (c *oldLZ4) Decode(dst, src []byte) ([]byte, error) {
	dst = dst[:0]
	rest := src
	for len(rest) > 8 && int(binary.BigEndian.Uint32(rest[4:])) <= len(rest)-8 {
		end := 8 + int(binary.BigEndian.Uint32(rest[4:]))
		block, err := c.Codec.Decode(nil, rest[8:end])
		if err != nil || len(block) != int(binary.BigEndian.Uint32(rest)) {
			break
		}
		dst, rest = append(dst, block...), rest[end:]
	}
	if len(rest) > 0 {
		return c.Codec.Decode(dst[:0], src)
	}
	return dst, nil
}

// allowOldLZ4 gives a column that codec if it needs it. The library lacks it and has no way
// to add one, so this sets its private field. Should that go, such a file is refused again.
func allowOldLZ4(c *parquet.Column) {
	field := reflect.ValueOf(c).Elem().FieldByName("compression")
	if c.Compression() != nil && c.Compression().CompressionCodec() == format.Lz4 && field.IsValid() {
		if codec, ok := reflect.TypeAssert[*compress.Codec](reflect.NewAt(field.Type(), field.Addr().UnsafePointer())); ok {
			*codec = new(oldLZ4)
		}
	}
}
