package store

import (
	"encoding/binary"
	"unsafe"
)

// A dictionary numbers the words of one column of a row group, in the order in which they first come.
// Names come from slices that last for the whole study, so it knows most by their address, and does not hash their text.
type dictionary struct {
	// The row group in hand.
	page      []byte  // its words, in Parquet's plain encoding
	members   []int32 // the ids of its words
	indexByID []int32 // notInGroup for the other words
	low, high string

	// A word's id outlasts a row group, which may be too short to meet the word twice.
	idByText    map[string]int32
	idByAddress []slot // a hash table with linear probing, whose length is a power of two
	addresses   int    // the slots in use
}

// A slot keeps its text alive, so no other text can come to have that address.
type slot struct {
	address    *byte
	length, id int32
}

const (
	notInGroup = -1
	// These bound the memory of a column whose words never come again.
	maxSlots      = 1 << 17
	maxRemembered = 1 << 16
)

// appendIndices appends each word's index in the row group in hand. In a loop
// of their own, the look-ups overlap their waits for memory.
func (d *dictionary) appendIndices(indices []int32, words []string) []int32 {
	for _, word := range words {
		s := d.slotOf(word)
		id := s.id
		if s.address == nil {
			id = d.learn(word)
		}
		if d.indexByID[id] == notInGroup {
			d.add(word, id)
		}
		indices = append(indices, d.indexByID[id])
	}
	return indices
}

// slotOf gives the slot that has a word's address, or else the empty one where it belongs.
func (d *dictionary) slotOf(word string) *slot {
	const goldenRatio = 0x9e3779b97f4a7c15 // spreads addresses that are evenly spaced
	address := unsafe.StringData(word)
	for i := int(uint64(uintptr(unsafe.Pointer(address))) * goldenRatio >> 40); ; i++ {
		s := &d.idByAddress[i&(len(d.idByAddress)-1)]
		if s.address == address && int(s.length) == len(word) || s.address == nil {
			return s
		}
	}
}

// learn finds a word's id by its text, and notes its address.
func (d *dictionary) learn(word string) int32 {
	id, known := d.idByText[word]
	if !known {
		id = int32(len(d.indexByID))
		d.idByText[word] = id
		d.indexByID = append(d.indexByID, notInGroup)
	}
	if 4*d.addresses >= len(d.idByAddress) { // so that few look-ups need a second probe
		d.idByAddress, d.addresses = make([]slot, min(2*len(d.idByAddress), maxSlots)), 0
	}
	*d.slotOf(word) = slot{unsafe.StringData(word), int32(len(word)), id}
	d.addresses++
	return id
}

func (d *dictionary) add(word string, id int32) {
	if len(d.members) == 0 {
		d.low, d.high = word, word
	}
	d.low, d.high = min(d.low, word), max(d.high, word)
	d.page = binary.LittleEndian.AppendUint32(d.page, uint32(len(word)))
	d.page = append(d.page, word...)
	d.indexByID[id] = int32(len(d.members))
	d.members = append(d.members, id)
}

// startGroup empties the dictionary for a row group. It must precede the first word.
func (d *dictionary) startGroup() {
	if d.idByText == nil || len(d.idByText) > maxRemembered {
		*d = dictionary{idByText: map[string]int32{}, idByAddress: make([]slot, 256)}
	}
	for _, id := range d.members {
		d.indexByID[id] = notInGroup
	}
	d.page, d.members = d.page[:0], d.members[:0]
}
