package table

import (
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"errors"
	"strings"

	"github.com/parquet-go/parquet-go"
)

// writerHints is what Arrow, pandas and Spark put in a file's metadata, because Parquet has no type for it.
type writerHints struct {
	types map[string]cellType // by column
	index rangeIndex
}

// A rangeIndex is pandas' index of evenly spaced integers.
type rangeIndex struct {
	Kind, Name        string
	Start, Stop, Step int64
}

func (x rangeIndex) length() int64 {
	switch {
	case x.Step > 0:
		return (x.Stop - x.Start + x.Step - 1) / x.Step
	case x.Step < 0:
		return (x.Stop - x.Start + x.Step + 1) / x.Step
	}
	return -1
}

func readHints(file *parquet.File) (writerHints, error) {
	h := writerHints{types: map[string]cellType{}}
	if text, ok := file.Lookup("pandas"); ok {
		h.readPandas(text)
	}
	if text, ok := file.Lookup("org.apache.spark.sql.parquet.row.metadata"); ok {
		h.readSpark(text)
	}
	text, ok := file.Lookup("ARROW:schema")
	if !ok {
		return h, nil
	}
	message, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(text, "="))
	if err != nil {
		return h, errArrowSchema
	}
	return h, h.readArrow(message)
}

var pandasDurations = map[string]int64{"timedelta64[s]": 1, "timedelta64[ms]": 1e3, "timedelta64[us]": 1e6, "timedelta64[ns]": 1e9}

func (h *writerHints) readPandas(text string) {
	var meta struct {
		Indexes []rangeIndex `json:"index_columns"`
		Columns []struct {
			Name string `json:"field_name"`
			Type string `json:"numpy_type"`
		}
	}
	_ = json.Unmarshal([]byte(text), &meta) // an index that is stored as a column is a string here, and is passed over
	if len(meta.Indexes) == 1 && meta.Indexes[0].Kind == "range" {
		h.index = meta.Indexes[0]
	}
	for _, c := range meta.Columns {
		if perSecond, ok := pandasDurations[c.Type]; ok {
			h.types[c.Name] = cellType{meaning: asDuration, perSecond: perSecond}
		} else if strings.HasPrefix(c.Type, "period[") {
			h.types[c.Name] = cellType{meaning: asCalendarCount}
		}
	}
}

func (h *writerHints) readSpark(text string) {
	var meta struct{ Fields []struct{ Name, Type string } }
	_ = json.Unmarshal([]byte(text), &meta) // a nested type is an object here, and is passed over
	for _, f := range meta.Fields {
		switch {
		case strings.HasPrefix(f.Type, "interval year"), strings.HasPrefix(f.Type, "interval month"):
			h.types[f.Name] = cellType{meaning: asCalendarCount}
		case strings.HasPrefix(f.Type, "interval "):
			h.types[f.Name] = cellType{meaning: asDuration, perSecond: 1e6}
		}
	}
}

var errArrowSchema = errors.New("its Arrow schema, which holds the units of durations, is damaged")

// The numbers of the slots and types that we need, from Arrow's Message.fbs and Schema.fbs.
const (
	messageHeader = 2
	schemaFields  = 1
	fieldName     = 0
	fieldTypeTag  = 2
	fieldType     = 3
	durationUnit  = 0
	arrowDuration = 18
)

// readArrow finds the durations in an Arrow schema message.
func (h *writerHints) readArrow(message []byte) error {
	b := &flatBuffer{data: message}
	root := int64(4) // after the length
	if b.uint(0, 4) == 0xffffffff {
		root = 8 // after a marker and the length
	}
	schema := b.follow(b.slot(b.follow(root), messageHeader))
	fields := b.follow(b.slot(schema, schemaFields))
	for i := int64(0); i < b.uint(fields, 4) && !b.damaged; i++ {
		field := b.follow(fields + 4 + 4*i)
		if tag := b.slot(field, fieldTypeTag); tag < 0 || b.uint(tag, 1) != arrowDuration {
			continue
		}
		unit := int64(1) // the default is milliseconds
		if at := b.slot(b.follow(b.slot(field, fieldType)), durationUnit); at >= 0 {
			unit = b.uint(at, 2)
		}
		if unit > 3 {
			return errArrowSchema
		}
		if at := b.slot(field, fieldName); at >= 0 {
			name := b.follow(at)
			h.types[string(b.bytes(name+4, b.uint(name, 4)))] = cellType{meaning: asDuration, perSecond: [...]int64{1, 1e3, 1e6, 1e9}[unit]}
		}
	}
	if b.damaged {
		return errArrowSchema
	}
	return nil
}

// A flatBuffer reads the FlatBuffers encoding. A read out of bounds gives zero, and sets damaged.
type flatBuffer struct {
	data    []byte
	damaged bool
}

func (b *flatBuffer) bytes(at, size int64) []byte {
	if at < 0 || at+size > int64(len(b.data)) {
		b.damaged = true
		return nil
	}
	return b.data[at : at+size]
}

func (b *flatBuffer) uint(at, size int64) int64 {
	var word [4]byte
	copy(word[:], b.bytes(at, size))
	return int64(binary.LittleEndian.Uint32(word[:]))
}

// follow gives the position to which an offset points.
func (b *flatBuffer) follow(at int64) int64 { return at + b.uint(at, 4) }

// slot gives the position of a table's nth field, or -1 if the field is left out.
func (b *flatBuffer) slot(table, n int64) int64 {
	offsets := table - int64(int32(b.uint(table, 4)))
	entry := 4 + 2*n
	if entry >= b.uint(offsets, 2) || b.uint(offsets+entry, 2) == 0 {
		return -1
	}
	return table + b.uint(offsets+entry, 2)
}
