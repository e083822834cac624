package store

import (
	"bytes"
	"encoding/json"
	"regexp"
	"slices"
	"strings"
)

// frameFile matches the temporary file in which the Python package hands over a frame, and captures the frame's key.
var frameFile = regexp.MustCompile(`[\\/]hindsight-frames-\w{8}[\\/]([^\\/]+)\.parquet$`)

// PointsWithNamedFrames gives the points, with a frame's key in each swept value or fact that has
// the frame's temporary file. That path differs from run to run, and means nothing to a reader.
func (s *Study) PointsWithNamedFrames() []Point {
	points := slices.Clone(s.Points)
	for _, in := range s.Inputs {
		match := frameFile.FindStringSubmatch(in.Original)
		if match == nil {
			continue
		}
		path, _ := json.Marshal(in.Original) // a string always has a JSON form
		key, _ := json.Marshal(match[1])
		for i := range points {
			values := slices.Clone(points[i].Values)
			for k := range values {
				values[k] = bytes.ReplaceAll(values[k], path, key)
			}
			points[i].Values = values
			facts := slices.Clone(points[i].Facts)
			for k := range facts {
				facts[k] = strings.ReplaceAll(facts[k], in.Original, match[1])
			}
			points[i].Facts = facts
		}
	}
	return points
}
