package neighbours

import "golang.org/x/sys/cpu"

var vectors = cpu.X86.HasAVX2

// A pattern is what the kernels do to four keys: they raise a neighbour's, and see another's as out.
type pattern struct{ raise, hide [4]uint64 } //nolint:unused // the assembly reads it

//nolint:unused // the assembly reads it
var patterns = func() (table [16]pattern) {
	for lanes := range uint64(16) {
		for lane := range 4 {
			table[lanes].raise[lane] = lanes >> lane & 1 * wholeOne
			table[lanes].hide[lane] = ^lanes >> lane & 1 * wholeOut
		}
	}
	return table
}()

// These are the twins of leastWhole and raiseAndLeast, for one block or more.

//go:noescape
func leastOfBlocks(blocks []block, keys *uint64) uint64

//go:noescape
func raiseAndLeastOfBlocks(blocks []block, keys *uint64) uint64
