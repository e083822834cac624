//go:build !amd64

package assign

import "unsafe"

func prefetch(_, _, _ unsafe.Pointer) {}
