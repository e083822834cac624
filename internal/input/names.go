package input

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Names numbers the user's names, in order of first appearance. The zero Names is empty.
type Names struct {
	List []string

	// Small whole numbers, the usual ids of large graphs, skip the map. Both hold number+1.
	small []int32
	other map[string]int32
}

// Listed gives names that are numbered already. Call Index before looking one up.
func Listed(names []string) *Names { return &Names{List: names} }

// Index makes the names of Listed ready for Find. It takes time, so it is left until a file names them.
func (n *Names) Index() {
	if n.small != nil || n.other != nil {
		return
	}
	for id := range n.List {
		n.index(id)
	}
}

// smallValue gives the value of a name like "123", or -1.
func smallValue(name []byte) int {
	if len(name) == 0 || len(name) > 7 || name[0] == '0' && len(name) > 1 {
		return -1
	}
	n := 0
	for _, c := range name {
		if c < '0' || c > '9' {
			return -1
		}
		n = n*10 + int(c-'0')
	}
	return n
}

// Find gives a name's number, or -1.
func (n *Names) Find(name []byte) int32 {
	switch v := smallValue(name); {
	case v < 0:
		id := n.other[string(name)]
		if id == 0 && !norm.NFC.IsNormal(name) {
			id = n.other[string(norm.NFC.Bytes(name))]
		}
		return id - 1
	case v < len(n.small):
		return n.small[v] - 1
	}
	return -1
}

// Add gives a name's number, which is a new one if the name is.
func (n *Names) Add(name []byte) int32 {
	if id := n.Find(name); id >= 0 {
		return id
	}
	n.List = append(n.List, string(name))
	n.index(len(n.List) - 1)
	return int32(len(n.List) - 1)
}

func (n *Names) index(id int) {
	name := n.List[id]
	if v := smallValue([]byte(name)); v >= 0 {
		n.small = append(n.small, make([]int32, max(0, v+1-len(n.small)))...)
		n.small[v] = int32(id + 1)
		return
	}
	if n.other == nil {
		n.other = map[string]int32{}
	}
	n.other[norm.NFC.String(name)] = int32(id + 1) // é is one name, however it is encoded
}

// alike finds two names that differ only as a slip of the hand would make them.
func (n *Names) alike() (a, b string, found bool) {
	if len(n.other) == 0 {
		return "", "", false
	}
	seen := map[string]string{}
	for _, name := range n.List[:min(len(n.List), 100_000)] {
		key := strings.ToLower(norm.NFKC.String(strings.Join(strings.Fields(strings.TrimRight(name, ".")), " ")))
		if first, ok := seen[key]; ok {
			return first, name, true
		}
		seen[key] = name
	}
	return "", "", false
}

// AddNumbers adds so many names that count from first.
func (n *Names) AddNumbers(first, count int) {
	var name []byte
	for i := range count {
		name = strconv.AppendInt(name[:0], int64(first+i), 10)
		n.Add(name)
	}
}

// sortFrom orders the names from a position on by value, if all of them are integers.
// It returns the old number of each name.
func (n *Names) sortFrom(first int) []int32 {
	old := make([]int32, len(n.List))
	for i := range old {
		old[i] = int32(i)
	}
	if slices.ContainsFunc(n.List[first:], func(name string) bool {
		digits := strings.TrimPrefix(name, "-")
		return digits == "" || strings.Trim(digits, "0123456789") != ""
	}) {
		return old
	}
	slices.SortFunc(old[first:], func(a, b int32) int { return cmp.Or(compareIntegers(n.List[a], n.List[b]), int(a-b)) })
	n.List = permute(n.List, old)
	for id := range n.List {
		n.index(id)
	}
	return old
}

// compareIntegers compares the values of integers of any length.
func compareIntegers(a, b string) int {
	switch {
	case a[0] == '-' && b[0] == '-':
		a, b = b[1:], a[1:]
	case a[0] == '-':
		return -1
	case b[0] == '-':
		return 1
	}
	a, b = strings.TrimLeft(a, "0"), strings.TrimLeft(b, "0")
	if len(a) != len(b) {
		return len(a) - len(b)
	}
	return strings.Compare(a, b)
}

func permute[T any](values []T, old []int32) []T {
	out := make([]T, len(old))
	for i, from := range old {
		out[i] = values[from]
	}
	return out
}
