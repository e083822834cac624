//go:build !linux && !darwin && !windows

package memory

func systemLimits() []Limit { return nil }
