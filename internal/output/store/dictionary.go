package store

import (
	"encoding/binary"
	"unsafe"
)

// A dictionary numbers the words of one column of a row group, in the order in which they first come.
// Names come from slices that last for the whole study, so it knows most by their address, and does not hash their text.
type dictionary struct {
	// The row group in hand.
	page      []byte // its words, in Parquet's plain encoding
	size      int32
	low, high string
	group     int // its number, from 1

	// These outlast a row group, which may be too short to meet a word twice.
	byText    map[string]*entry
	byAddress []cached // its length is a power of two
}

// An entry is a word's index in the last row group that had it.
type entry struct {
	group int
	index int32
}

// A cached keeps its text alive, so no other text can come to have that address.
type cached struct {
	text  string
	entry *entry
}

const (
	maxCached = 1 << 16
	// maxRemembered bounds the memory of a column whose words never come again.
	maxRemembered = 1 << 16
)

// indexOf gives a word's index in the row group in hand.
func (d *dictionary) indexOf(text string) int32 {
	slot := d.slotOf(text)
	e := slot.entry
	if unsafe.StringData(slot.text) != unsafe.StringData(text) || len(slot.text) != len(text) || e == nil {
		e = d.lookUp(text)
	}
	if e.group != d.group {
		d.add(text, e)
	}
	return e.index
}

func (d *dictionary) slotOf(text string) *cached {
	const goldenRatio = 0x9e3779b97f4a7c15 // spreads addresses that are evenly spaced
	address := uint64(uintptr(unsafe.Pointer(unsafe.StringData(text))))
	return &d.byAddress[int(address*goldenRatio>>40)&(len(d.byAddress)-1)]
}

// lookUp finds a word by its text, and notes its address.
func (d *dictionary) lookUp(text string) *entry {
	e := d.byText[text]
	if e == nil {
		e = &entry{}
		d.byText[text] = e
	}
	if len(d.byAddress) < min(8*len(d.byText), maxCached) {
		d.byAddress = make([]cached, 2*len(d.byAddress))
	}
	*d.slotOf(text) = cached{text, e}
	return e
}

func (d *dictionary) add(text string, e *entry) {
	if d.size == 0 {
		d.low, d.high = text, text
	}
	d.low, d.high = min(d.low, text), max(d.high, text)
	d.page = binary.LittleEndian.AppendUint32(d.page, uint32(len(text)))
	d.page = append(d.page, text...)
	e.group, e.index = d.group, d.size
	d.size++
}

// startGroup empties the dictionary for a row group. It must precede the first word.
func (d *dictionary) startGroup() {
	d.page, d.size = d.page[:0], 0
	d.group++
	if d.byText == nil || len(d.byText) > maxRemembered {
		d.byText, d.byAddress = map[string]*entry{}, make([]cached, 256)
	}
}
