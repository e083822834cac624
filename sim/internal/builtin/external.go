package builtin

import (
	"fmt"

	"github.com/hindsight/hindsight/internal/system/child"
	"github.com/hindsight/hindsight/sim/online"
)

// List gives n items for a message. It is never nil, which JSON would spell as null.
func List[T any](n int, item func(int) T) []T {
	items := make([]T, n)
	for i := range items {
		items[i] = item(i)
	}
	return items
}

// OrElse gives a field of an answer, or its default if the child left it out.
func OrElse[T any](given *T, otherwise T) T {
	if given == nil {
		return otherwise
	}
	return *given
}

// Malformed ends the run because of an answer for which a default would be a guess.
func Malformed(what string) { online.Abort(fmt.Errorf("its answer has %s", what)) }

// Numbers gives a list in an answer. It takes pointers, since a null in a list of int would be read as 0.
func Numbers(given []*int) []int {
	return List(len(given), func(i int) int {
		if given[i] == nil {
			Malformed("a null in a list of numbers")
		}
		return *given[i]
	})
}

// Picker gives the quick way to ask a policy of the Python package, or nil for any other.
func Picker(r *online.Remote) *child.Picker { return (*child.Session)(r).Picker() }
