package table

import (
	"encoding/binary"
	"reflect"
	"slices"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
	"github.com/parquet-go/parquet-go/compress/lz4"
	"github.com/parquet-go/parquet-go/format"
	blocks "github.com/pierrec/lz4/v4"
)

// rawLZ4 is LZ4_RAW. The library's own decoder meets a damaged block by doubling its buffer without end.
type rawLZ4 struct{ lz4.Codec }

// maxLZ4Ratio is the most that LZ4 can compress.
const maxLZ4Ratio = 255

func (*rawLZ4) Decode(dst, src []byte) ([]byte, error) {
	for size := max(cap(dst), 3*len(src)); ; size *= 2 {
		dst = slices.Grow(dst[:0], size)[:size]
		n, err := blocks.UncompressBlock(src, dst)
		if err == nil {
			return dst[:n], nil
		}
		if size >= maxLZ4Ratio*len(src) {
			return dst[:0], err
		}
	}
}

// oldLZ4 is the codec that LZ4_RAW replaced. Hadoop frames its blocks, and other writers did not.
type oldLZ4 struct{ rawLZ4 }

func (*oldLZ4) CompressionCodec() format.CompressionCodec { return format.Lz4 }

func (c *oldLZ4) Decode(dst, src []byte) ([]byte, error) {
	dst = dst[:0]
	rest := src
	for len(rest) > 8 && int(binary.BigEndian.Uint32(rest[4:])) <= len(rest)-8 {
		end := 8 + int(binary.BigEndian.Uint32(rest[4:]))
		block, err := c.rawLZ4.Decode(nil, rest[8:end])
		if err != nil || len(block) != int(binary.BigEndian.Uint32(rest)) {
			break
		}
		dst = append(dst, block...)
		rest = rest[end:]
	}
	if len(rest) > 0 {
		return c.rawLZ4.Decode(dst[:0], src)
	}
	return dst, nil
}

// useOurLZ4 gives a column one of these codecs if it needs it. The library has no way to add a
// codec, so this sets its private field. Should that go, the old LZ4 is refused again.
func useOurLZ4(c *parquet.Column) {
	field := reflect.ValueOf(c).Elem().FieldByName("compression")
	if c.Compression() == nil || !field.IsValid() {
		return
	}
	codec, ok := reflect.TypeAssert[*compress.Codec](reflect.NewAt(field.Type(), field.Addr().UnsafePointer()))
	if ok && c.Compression().CompressionCodec() == format.Lz4 {
		*codec = new(oldLZ4)
	} else if ok && c.Compression().CompressionCodec() == format.Lz4Raw {
		*codec = new(rawLZ4)
	}
}
