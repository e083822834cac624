package assign

import "unsafe"

// prefetch starts to load three cache lines, and does not wait for them.
//
//go:noescape
func prefetch(a, b, c unsafe.Pointer)
