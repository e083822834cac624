package store

import (
	"encoding/json"
	"testing"
)

func TestOnlyAFramesFileIsNamedByItsKey(t *testing.T) {
	for path, want := range map[string]string{
		"/tmp/hindsight-frames-a1_c2d3e/edges[0].parquet":    "edges[0]",
		`C:\Temp\hindsight-frames-a1_c2d3e\edges[0].parquet`: "edges[0]",
		"/home/me/hindsight-datasets/edges.parquet":          "/home/me/hindsight-datasets/edges.parquet",
	} {
		value, _ := json.Marshal(path)
		s := &Study{Inputs: []Input{{Original: path}}, Points: []Point{{Values: []json.RawMessage{value}, Facts: []string{"from " + path}}}}
		got := s.PointsWithNamedFrames()[0]
		if string(got.Values[0]) != `"`+want+`"` || got.Facts[0] != "from "+want {
			t.Errorf("%s shows as %s and %q", path, got.Values[0], got.Facts[0])
		}
		if string(s.Points[0].Values[0]) != string(value) {
			t.Errorf("the study's own value has become %s", s.Points[0].Values[0])
		}
	}
}
