//go:build !amd64

package neighbours

// Other processors get no blocks, and so never call their kernels.
const vectors = false

func leastOfBlocks([]block, *uint64) uint64         { panic("row: no vector kernels") }
func raiseAndLeastOfBlocks([]block, *uint64) uint64 { panic("row: no vector kernels") }
