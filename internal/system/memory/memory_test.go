package memory

import (
	"fmt"
	"testing"
)

func blame(key string) func(error) error {
	return func(err error) error { return fmt.Errorf("%s: %w", key, err) }
}

func TestNeedsAddUp(t *testing.T) {
	needs := []Need{{Shared: 2e9, Blame: blame("n")}, {Shared: 1.5e9, PerWorker: 1e9, Blame: blame("count")}}
	if err := (Limit{Bytes: 4.5e9}).Check(needs...); err != nil {
		t.Error(err)
	}
	err := Limit{4e9, physical}.Check(needs...)
	if want := "count: the study needs about 4.5 GB of memory, but this machine has 4.0 GB"; fmt.Sprint(err) != want {
		t.Errorf("got %v, want %s", err, want)
	}
	for bytes, want := range map[float64]int{4.5e9: 1, 6.4e9: 2, 6.5e9: 3, 1e12: 8} {
		if got := (Limit{Bytes: bytes}).Workers(8, needs...); got != want {
			t.Errorf("%d workers fit in %s, want %d", got, Format(bytes), want)
		}
	}
}
