package splitmix

import "testing"

// The generator adds its constant to the state at each step. These are its first outputs from a state of 0.
func TestMixGivesTheOutputsOfSplitMix64(t *testing.T) {
	for step, want := range []uint64{0xe220a8397b1dcdaf, 0x6e789e6aa1b965f4, 0x06c45d188009454f} {
		if got := Mix(uint64(step) * 0x9e3779b97f4a7c15); got != want {
			t.Errorf("output %d is %#x, want %#x", step, got, want)
		}
	}
}
