package memory

import "golang.org/x/sys/unix"

// systemLimits gives the physical memory alone, since macOS has no cgroups and need not enforce ulimit -v.
func systemLimits() []Limit {
	bytes, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return nil
	}
	return []Limit{{float64(bytes), physical}}
}
