package dispatch

import (
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/hindsight/hindsight/internal/input/graphml"
	"github.com/hindsight/hindsight/internal/solver/roads"
	"github.com/hindsight/hindsight/sim/online"
)

var junctionColumns = placeColumns{"junction", "x", "y", "lat", "lon"}

// readMap reads the roads and the junctions, either of which may be absent.
func (l *loader) readMap() (*atlas, error) {
	s := newSketch()
	if l.roads != nil && graphml.Is(l.roads.Head()) {
		if l.junctions != nil {
			return nil, l.keys.Errorf("junctions", "a GraphML file has its own junctions, so leave this table out")
		}
		err := l.roads.ReadText(func(text io.Reader) error { return l.readGraphML(s, text) })
		if err != nil {
			return nil, err
		}
		return l.newAtlas(s), nil
	}
	if l.junctions != nil {
		if err := l.readJunctions(s); err != nil {
			return nil, err
		}
	}
	if l.roads != nil {
		if err := l.readRoads(s); err != nil {
			return nil, err
		}
	}
	return l.newAtlas(s), nil
}

func (l *loader) readJunctions(s *sketch) error {
	rows, err := l.junctions.Open(online.Schema{Required: []string{"junction"}, Optional: junctionColumns.all()[1:]})
	if err != nil {
		return err
	}
	defer rows.Close()
	s.surface, err = junctionColumns.surface(rows, globe)
	if err != nil {
		return err
	}
	if s.surface == noSurface {
		return fmt.Errorf("%w; or give x and y", rows.Missing("lat"))
	}
	for rows.Next() {
		name := rows.Text("junction")
		if _, known := s.numbers[name]; known {
			rows.Fail("junction", "junction %.60q has a second row", name)
		}
		at := junctionColumns.coordinates(rows, s.surface)
		if !rows.Failed() {
			s.addJunction(name, at)
		}
	}
	return rows.Err()
}

func (l *loader) readRoads(s *sketch) error {
	rows, err := l.roads.Open(online.Schema{Required: []string{"from", "to"}, Optional: []string{"time", "length", "speed"}})
	if err != nil {
		return err
	}
	defer rows.Close()
	readTime, err := l.roadTimeReader(s, rows)
	if err != nil {
		return err
	}
	readEnd := func(column string) int32 {
		name := rows.Text(column)
		number, known := s.numbers[name]
		if known {
			return number
		}
		if l.junctions != nil {
			rows.Fail(column, "instance.junctions has no junction %.60q", name)
		}
		return s.addJunction(name, Place{})
	}
	for rows.Next() {
		s.roads = append(s.roads, roads.Road{From: readEnd("from"), To: readEnd("to"), Time: readTime()})
	}
	return rows.Err()
}

// roadTimeReader gives the function that reads how long a road takes, but for the sketch's pace.
func (l *loader) roadTimeReader(s *sketch, rows *online.Rows) (func() float64, error) {
	hasSpeed := !math.IsNaN(l.speed)
	switch {
	case rows.Has("time"):
		if hasSpeed {
			l.roads.Note(`instance.speed is not used, since the roads have a time; to use their length, say columns = { time = "" }`)
		}
		return func() float64 { return rows.Number("time", online.NonNegative) }, nil
	case !rows.Has("length"):
		return nil, fmt.Errorf("%w; or give a length, and instance.speed", rows.Missing("time"))
	case hasSpeed:
		s.pace, s.timing = 1/l.speed, fmt.Sprintf(", each of which takes its length / %v", l.speed)
		return func() float64 { return rows.Number("length", online.NonNegative) }, nil
	case rows.Has("speed"):
		s.timing = ", each of which takes its length / its speed"
		return func() float64 {
			return rows.Number("length", online.NonNegative) / rows.Number("speed", online.Positive)
		}, nil
	}
	return nil, fmt.Errorf("%w; or give instance.speed, in the roads' unit of length for each unit of time", rows.Missing("time"))
}

// readGraphML takes the roads' lengths if the scenario has a speed, and otherwise their times.
func (l *loader) readGraphML(s *sketch, text io.Reader) error {
	file, err := graphml.Read(text)
	if err != nil {
		return err
	}
	if len(file.Edges) == 0 {
		return errors.New("the graph has no edges")
	}
	if err := s.addNodes(file); err != nil {
		return err
	}
	byLength := !math.IsNaN(l.speed)
	s.timing = ", each of which takes its travel_time"
	s.seconds = true
	if byLength {
		s.pace, s.timing = 3.6/l.speed, fmt.Sprintf(", driven at %v km/h, with times in seconds", l.speed)
	}
	for _, edge := range file.Edges {
		amount := edge.Time
		switch {
		case byLength && math.IsNaN(edge.Length):
			return fmt.Errorf("line %d: the edge has no length, so instance.speed cannot time it", edge.Line)
		case byLength:
			amount = edge.Length
		case math.IsNaN(amount):
			return fmt.Errorf("line %d: the edge has no travel_time; give instance.speed, in km/h, to time each road by its length", edge.Line)
		}
		if !online.NonNegative.Holds(amount) {
			return fmt.Errorf("line %d: the edge's length or time must be 0, or from 1e-100 to 1e100, not %v", edge.Line, amount)
		}
		s.roads = append(s.roads, roads.Road{From: edge.From, To: edge.To, Time: amount})
	}
	return nil
}

// addNodes gives coordinates to all junctions or, as the first node has it, to none.
func (s *sketch) addNodes(file *graphml.Map) error {
	placed := !math.IsNaN(file.Nodes[0].X)
	if placed && file.Globe {
		s.surface = globe
	} else if placed {
		s.surface = plane
	}
	for _, node := range file.Nodes {
		var at Place
		switch {
		case !placed:
		case !(math.Abs(node.X) <= 1e100 && math.Abs(node.Y) <= 1e100):
			return fmt.Errorf("line %d: node %.60q needs a finite x and y, as the first node has", node.Line, node.ID)
		case file.Globe && !(longitude.Holds(node.X) && latitude.Holds(node.Y)):
			return fmt.Errorf("line %d: the graph's crs is in degrees, but node %.60q has x = %v and y = %v", node.Line, node.ID, node.X, node.Y)
		default:
			at = s.surface.at(node.X, node.Y)
		}
		s.addJunction(node.ID, at)
	}
	return nil
}
