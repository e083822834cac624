package memory

import (
	"io/fs"
	"os"
	"path"
	"runtime"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

func systemLimits() []Limit {
	root := os.DirFS("/")
	limits := cgroupLimits(root)
	var info unix.Sysinfo_t
	if unix.Sysinfo(&info) == nil {
		limits = append(limits, Limit{float64(info.Totalram) * float64(info.Unit), physical})
	}
	var heap runtime.MemStats
	runtime.ReadMemStats(&heap)
	for _, r := range []struct {
		resource      int
		field, source string
	}{{unix.RLIMIT_AS, "VmSize", "ulimit -v leaves"}, {unix.RLIMIT_DATA, "VmData", "ulimit -d leaves"}} {
		var limit unix.Rlimit
		if unix.Getrlimit(r.resource, &limit) != nil || limit.Cur == unix.RLIM_INFINITY {
			continue
		}
		// These limits also count the address space that Go reserves for itself, which is over 1 GB.
		reserved := max(statusBytes(root, r.field)-float64(heap.HeapSys), 0)
		left := usableShare * (float64(limit.Cur) - reserved)
		limits = append(limits, Limit{max(left, leastLeft), r.source})
	}
	return limits
}

// usableShare leaves address space for the threads that start later, and for gaps in the heap.
const usableShare = 0.85

// leastLeft is free in any process that has started, since Go reserves its heap 64 MiB at a time.
const leastLeft = 32e6

// statusBytes reads a size from /proc/self/status, or gives 0.
func statusBytes(root fs.FS, field string) float64 {
	status, _ := fs.ReadFile(root, "proc/self/status")
	_, rest, _ := strings.Cut(string(status), field+":")
	number, _, _ := strings.Cut(rest, "kB")
	kibibytes, _ := strconv.ParseFloat(strings.TrimSpace(number), 64)
	return kibibytes * 1024
}

// cgroupLimits lists the limits of the process's control group and of each group above it, in
// both versions of cgroups. Containers and Slurm set them.
func cgroupLimits(root fs.FS) (limits []Limit) {
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		_, rest, _ := strings.Cut(strings.TrimSpace(line), ":")
		controller, group, _ := strings.Cut(rest, ":")
		mount, file := "sys/fs/cgroup", "memory.max"
		if controller == "memory" {
			mount, file = "sys/fs/cgroup/memory", "memory.limit_in_bytes"
		} else if controller != "" {
			continue
		}
		for group = path.Join("/", group); ; group = path.Dir(group) {
			text, _ := fs.ReadFile(root, path.Join(mount, group, file))
			bytes, err := strconv.ParseFloat(strings.TrimSpace(string(text)), 64)
			if err == nil { // a group without a limit says "max"
				limits = append(limits, Limit{bytes, "the container or job allows"})
			}
			if group == "/" {
				break
			}
		}
	}
	return limits
}
