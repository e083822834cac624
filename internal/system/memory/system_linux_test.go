package memory

import (
	"slices"
	"testing"
	"testing/fstest"
)

func TestCgroupLimits(t *testing.T) {
	for name, c := range map[string]struct {
		files map[string]string
		want  []float64
	}{
		"none": {},
		"version 2, set on a parent": {map[string]string{
			"proc/self/cgroup":                  "0::/job/step\n",
			"sys/fs/cgroup/job/step/memory.max": "max\n",
			"sys/fs/cgroup/job/memory.max":      "2000\n",
		}, []float64{2000}},
		"version 1, in a container that sees only its own group": {map[string]string{
			"proc/self/cgroup":                               "5:cpu:/cpu\n4:memory:/docker/abc\n0::/\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes":     "3000\n",
			"sys/fs/cgroup/memory/cpu/memory.limit_in_bytes": "1\n",
		}, []float64{3000}},
	} {
		root := fstest.MapFS{}
		for path, text := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(text)}
		}
		var got []float64
		for _, limit := range cgroupLimits(root) {
			got = append(got, limit.Bytes)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}
