package store

import (
	"bytes"
	"cmp"
	"encoding/binary"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

const (
	pageRows = 1 << 15 // divides groupRows, and is a multiple of batchRows
	magic    = "PAR1"  // starts and ends a Parquet file
)

// An encoder writes chunks of the long tables, a whole page of a column at a time. The library's own
// writer boxes each cell and hashes each word, which costs several times as much as the encoding.
//
// A chunk has the library's encodings, page version and page index, so a part takes its row groups without decoding them.
type encoder struct {
	columns []typedColumn
	inPage  int // rows
	inGroup int // rows, less those of the page in hand

	out     *Chunk
	offset  int64
	footer  format.FileMetaData
	indexes []pageIndex // by row group, then by column
	scratch scratch
	err     error // the first; the encoder is of no use after it
}

func newEncoder(schema *parquet.Schema) *encoder {
	e := &encoder{}
	for _, field := range schema.Fields() {
		e.columns = append(e.columns, newTypedColumn(field))
	}
	e.footer, e.err = emptyFooter(schema)
	return e
}

// emptyFooter has the library describe a schema.
func emptyFooter(schema *parquet.Schema) (format.FileMetaData, error) {
	var empty bytes.Buffer
	err := parquet.NewGenericWriter[any](&empty, schema).Close()
	if err != nil {
		return format.FileMetaData{}, err
	}
	file, err := parquet.OpenFile(bytes.NewReader(empty.Bytes()), int64(empty.Len()))
	if err != nil {
		return format.FileMetaData{}, err
	}
	return *file.Metadata(), nil
}

// start begins a chunk. The last one must be finished.
func (e *encoder) start(out *Chunk) {
	e.out, e.offset, e.indexes = out, 0, nil
	e.footer.RowGroups, e.footer.NumRows = nil, 0
	e.write([]byte(magic))
}

func (e *encoder) note(err error) { e.err = cmp.Or(e.err, err) }

func (e *encoder) write(data []byte) {
	if e.err == nil {
		_, e.err = e.out.Write(data)
	}
	e.offset += int64(len(data))
}

// writeThrift writes a piece of metadata, and says where it is.
func (e *encoder) writeThrift(v any) (offset int64, length int32) {
	data, err := thrift.Marshal(&thrift.CompactProtocol{}, v)
	e.note(err)
	offset = e.offset
	e.write(data)
	return offset, int32(len(data))
}

// endRow follows a cell for each column.
func (e *encoder) endRow() {
	e.inPage++
	if e.inPage%batchRows == 0 {
		e.endBatch()
	}
}

// endBatch looks up the words while they are still in the processor's cache.
func (e *encoder) endBatch() {
	for i := range e.columns {
		e.columns[i].lookUpTexts()
	}
	if e.inPage == pageRows {
		e.endPage()
	}
}

func (e *encoder) endPage() {
	for i := range e.columns {
		e.note(e.columns[i].endPage(e.inGroup, e.inPage, &e.scratch))
	}
	e.inGroup += e.inPage
	e.inPage = 0
	if e.inGroup == groupRows {
		e.endGroup()
	}
}

func (e *encoder) endGroup() {
	group := format.RowGroup{NumRows: int64(e.inGroup), FileOffset: e.offset, Ordinal: int16(len(e.footer.RowGroups))}
	for i := range e.columns {
		meta := e.writeColumn(&e.columns[i])
		group.Columns = append(group.Columns, format.ColumnChunk{MetaData: meta})
		group.TotalByteSize += meta.TotalUncompressedSize
		group.TotalCompressedSize += meta.TotalCompressedSize
	}
	e.footer.RowGroups = append(e.footer.RowGroups, group)
	e.footer.NumRows += group.NumRows
	e.inGroup = 0
}

func (e *encoder) writeColumn(c *typedColumn) format.ColumnMetaData {
	words, err := c.dictionaryPage(&e.scratch)
	e.note(err)
	meta := c.describe(e.inGroup, e.offset, int64(len(words)))
	e.write(words)
	e.write(c.pages)
	for i := range c.index.places.PageLocations {
		c.index.places.PageLocations[i].Offset += meta.DataPageOffset
	}
	e.indexes = append(e.indexes, c.index)
	c.startGroup()
	return meta
}

// finish ends the chunk.
func (e *encoder) finish() error {
	if e.inPage > 0 {
		e.endPage()
	}
	if e.inGroup > 0 {
		e.endGroup()
	}
	e.writeIndexes()
	_, length := e.writeThrift(&e.footer)
	e.write(binary.LittleEndian.AppendUint32(nil, uint32(length)))
	e.write([]byte(magic))
	return e.err
}

// writeIndexes writes all bounds and then all places, since the library reads each lot in one piece.
func (e *encoder) writeIndexes() {
	entry := func(i int) *format.ColumnChunk {
		return &e.footer.RowGroups[i/len(e.columns)].Columns[i%len(e.columns)]
	}
	for i := range e.indexes {
		entry(i).ColumnIndexOffset, entry(i).ColumnIndexLength = e.writeThrift(&e.indexes[i].bounds)
	}
	for i := range e.indexes {
		entry(i).OffsetIndexOffset, entry(i).OffsetIndexLength = e.writeThrift(&e.indexes[i].places)
	}
}
