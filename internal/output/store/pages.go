package store

import (
	"encoding/binary"
	"hash/crc32"
	"math"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/rle"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

type extremes[T int64 | float64] struct{ low, high T }

// widen takes in more values. It passes over NaN, as Parquet's statistics do.
func (e *extremes[T]) widen(values ...T) {
	low, high := e.low, e.high
	for _, v := range values {
		if v < low {
			low = v
		}
		if v > high {
			high = v
		}
	}
	e.low, e.high = low, high
}

// bounds gives the least and the greatest cell of the row group so far, as Parquet stores them.
func (c *typedColumn) bounds() (low, high []byte) {
	plain := func(bits uint64) []byte { return binary.LittleEndian.AppendUint64(nil, bits) }
	switch c.typ {
	case format.Int64:
		return plain(uint64(c.integerSpan.low)), plain(uint64(c.integerSpan.high))
	case format.Double:
		span := c.numberSpan
		if span.low > span.high { // every cell is NaN
			span = extremes[float64]{math.Inf(-1), math.Inf(1)}
		}
		// Either zero may stand for both.
		if span.low == 0 {
			span.low = math.Copysign(0, -1)
		}
		if span.high == 0 {
			span.high = 0
		}
		return plain(math.Float64bits(span.low)), plain(math.Float64bits(span.high))
	}
	return []byte(c.words.low), []byte(c.words.high)
}

// scratch is the memory that the columns share while they encode.
type scratch struct{ levels, values, compressed []byte }

var levelEncoding = &rle.Encoding{BitWidth: 1}

// encodeCells fills the scratch's levels and values, and widens the bounds.
func (c *typedColumn) encodeCells(s *scratch) (err error) {
	switch c.typ {
	case format.Int64:
		c.integerSpan.widen(c.integers...)
		s.values, err = parquet.DeltaBinaryPacked.EncodeInt64(s.values, c.integers)
	case format.Double:
		c.numberSpan.widen(c.numbers...)
		s.values, err = parquet.Plain.EncodeDouble(s.values, c.numbers)
	default:
		s.values, err = parquet.RLEDictionary.EncodeInt32(s.values, c.indices)
	}
	s.levels = s.levels[:0]
	if err == nil && c.optional {
		s.levels, err = levelEncoding.EncodeLevels(s.levels, c.levels)
	}
	return err
}

// endPage encodes the cells in hand, which are so many rows, starting at a row of the group.
func (c *typedColumn) endPage(firstRow, rows int, s *scratch) error {
	c.lookUpTexts()
	err := c.encodeCells(s)
	if err != nil {
		return err
	}
	body := s.values
	compress := c.typ != format.ByteArray // packed indices hardly shrink
	if compress {
		s.compressed, err = codec.Encode(s.compressed, s.values)
		body = s.compressed
	}
	if err != nil {
		return err
	}
	nulls := rows - len(c.integers) - len(c.numbers) - len(c.indices)
	header := format.PageHeader{
		Type:                 format.DataPageV2,
		UncompressedPageSize: int32(len(s.levels) + len(s.values)),
		DataPageHeaderV2: thrift.New(format.DataPageHeaderV2{
			NumValues: int32(rows), NumRows: int32(rows), NumNulls: int32(nulls), Encoding: c.encoding,
			DefinitionLevelsByteLength: int32(len(s.levels)), IsCompressed: thrift.New(compress),
			Statistics: format.Statistics{NullCount: int64(nulls)},
		}),
	}
	start := len(c.pages)
	c.pages, err = c.appendPage(c.pages, &header, s.levels, body)
	c.indexPage(format.PageLocation{Offset: int64(start), CompressedPageSize: int32(len(c.pages) - start), FirstRowIndex: int64(firstRow)}, rows, nulls)
	c.levels, c.integers, c.numbers, c.indices = c.levels[:0], c.integers[:0], c.numbers[:0], c.indices[:0]
	return err
}

// indexPage notes a page, under the bounds of the row group so far. An index may be loose.
func (c *typedColumn) indexPage(place format.PageLocation, rows, nulls int) {
	low, high := []byte{}, []byte{}
	if nulls < rows {
		low, high = c.bounds()
	}
	b := &c.index.bounds
	b.MinValues, b.MaxValues = append(b.MinValues, low), append(b.MaxValues, high)
	b.NullPages, b.NullCounts = append(b.NullPages, nulls == rows), append(b.NullCounts, int64(nulls))
	c.index.places.PageLocations = append(c.index.places.PageLocations, place)
	c.nulls += int64(nulls)
}

// appendPage completes a header with the page's size and checksum, and appends the whole page.
func (c *typedColumn) appendPage(to []byte, header *format.PageHeader, levels, body []byte) ([]byte, error) {
	header.CompressedPageSize = int32(len(levels) + len(body))
	header.CRC = int32(crc32.Update(crc32.ChecksumIEEE(levels), crc32.IEEETable, body))
	encoded, err := thrift.Marshal(&thrift.CompactProtocol{}, header)
	c.rawSize += int64(len(encoded)) + int64(header.UncompressedPageSize)
	to = append(to, encoded...)
	to = append(to, levels...)
	return append(to, body...), err
}

// dictionaryPage gives the page that goes before the others, or nil if the column has no words.
func (c *typedColumn) dictionaryPage(s *scratch) (page []byte, err error) {
	if c.typ != format.ByteArray {
		return nil, nil
	}
	s.compressed, err = codec.Encode(s.compressed, c.words.page)
	if err != nil {
		return nil, err
	}
	return c.appendPage(nil, &format.PageHeader{
		Type:                 format.DictionaryPage,
		UncompressedPageSize: int32(len(c.words.page)),
		DictionaryPageHeader: thrift.New(format.DictionaryPageHeader{NumValues: int32(len(c.words.members)), Encoding: format.Plain}),
	}, nil, s.compressed)
}

// describe gives the footer's entry for a column of a row group, which is written at an offset.
func (c *typedColumn) describe(rows int, offset, dictionarySize int64) format.ColumnMetaData {
	meta := format.ColumnMetaData{
		Type: c.typ, PathInSchema: []string{c.name}, Codec: codec.CompressionCodec(), NumValues: int64(rows),
		Encoding:              []format.Encoding{c.encoding, format.RLE},
		EncodingStats:         []format.PageEncodingStats{{PageType: format.DataPageV2, Encoding: c.encoding, Count: int32(len(c.index.places.PageLocations))}},
		TotalUncompressedSize: c.rawSize, TotalCompressedSize: dictionarySize + int64(len(c.pages)),
		DataPageOffset: offset + dictionarySize,
		Statistics:     format.Statistics{NullCount: c.nulls},
	}
	if c.nulls < int64(rows) {
		meta.Statistics.MinValue, meta.Statistics.MaxValue = c.bounds()
	}
	if dictionarySize > 0 {
		meta.DictionaryPageOffset = offset
		meta.Encoding = append(meta.Encoding, format.Plain)
		meta.EncodingStats = append(meta.EncodingStats, format.PageEncodingStats{PageType: format.DictionaryPage, Encoding: format.Plain, Count: 1})
	}
	return meta
}
