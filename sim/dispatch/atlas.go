package dispatch

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"

	"github.com/hindsight/hindsight/internal/solver/roads"
)

// An atlas is a geography while the instance loads, with what is needed to find places in it.
type atlas struct {
	geography
	numbers map[string]int32 // of each junction by name, or noJunction if it was dropped
	travel  string           // how vehicles move, in words

	mostSnap, farthestSnap float64 // in metres on the globe
	snapped                int
	atZero                 int // places at latitude 0 and longitude 0
}

// A sketch is a map as its files give it.
type sketch struct {
	surface surface
	numbers map[string]int32
	names   []string
	places  []Place
	roads   []roads.Road
	// pace and timing say how the roads' numbers become times, the second in words.
	pace   float64
	timing string
	// seconds says that those times are known to be seconds.
	seconds bool
}

func newSketch() *sketch { return &sketch{numbers: map[string]int32{}, pace: 1} }

func (s *sketch) addJunction(name string, at Place) int32 {
	number := int32(len(s.names))
	s.numbers[name] = number
	s.names = append(s.names, name)
	s.places = append(s.places, at)
	return number
}

// newAtlas keeps the part of a sketch that vehicles can drive, and prepares it for their questions.
func (l *loader) newAtlas(s *sketch) *atlas {
	if s.roads != nil {
		l.keepLargestPart(s)
	}
	m := &atlas{geography: geography{surface: s.surface, junctions: s.places, names: s.names, seconds: s.seconds}, numbers: s.numbers}
	var points [][3]float64
	for i := range m.junctions {
		m.junctions[i].junction = int32(i)
		points = append(points, m.junctions[i].vector())
	}
	if points != nil && s.surface != noSurface {
		m.snapper = roads.NewSnapper(points)
		m.mostSnap = orElse(l.mostSnap, s.defaultMostSnap())
	}
	if s.roads != nil {
		m.network = l.in.Cache(keyOf(s.roads), func() any { return roads.New(len(s.names), s.roads) }).(*roads.Network)
		m.roads = s.roads
		m.pace = s.pace * l.timeScale
		m.travel = fmt.Sprintf("%s between %s%s", counted(len(s.roads), "one-way road"), counted(len(s.names), "junction"), s.timing)
		m.travel += l.scaleInWords()
	}
	return m
}

func (l *loader) scaleInWords() string {
	if l.timeScale == 1 {
		return ""
	}
	return fmt.Sprintf("; travel times are multiplied by %v", l.timeScale)
}

// setStraightPace is for a map without roads, once its surface is known.
func (l *loader) setStraightPace(m *atlas) {
	speed := orElse(l.speed, 1)
	m.pace = l.timeScale / speed
	m.travel = fmt.Sprintf("travel is straight in the plane, at speed %v%s", speed, l.scaleInWords())
	if m.surface != globe {
		return
	}
	m.pace *= 3600
	m.seconds = true
	m.travel = fmt.Sprintf("travel is straight on the globe, at %v km/h, and times are seconds%s", speed, l.scaleInWords())
	if math.IsNaN(l.speed) {
		l.in.Note("instance.speed is not given, so vehicles move at 1 km/h")
	}
}

// keepLargestPart drops the junctions from which there is no way back, or to which there is no way.
func (l *loader) keepLargestPart(s *sketch) {
	kept := roads.LargestPart(len(s.names), s.roads)
	whole, firstDropped := *s, ""
	s.names, s.places, s.roads = nil, nil, make([]roads.Road, 0, len(whole.roads))
	renumbered := make([]int32, len(kept))
	for old, name := range whole.names {
		if kept[old] {
			renumbered[old] = s.addJunction(name, whole.places[old])
			continue
		}
		s.numbers[name] = noJunction
		if firstDropped == "" {
			firstDropped = name
		}
	}
	for _, road := range whole.roads {
		if kept[road.From] && kept[road.To] {
			s.roads = append(s.roads, roads.Road{From: renumbered[road.From], To: renumbered[road.To], Time: road.Time})
		}
	}
	dropped := len(whole.names) - len(s.names)
	if dropped == 0 {
		return
	}
	advice := ""
	if dropped > len(s.names) {
		advice = "; each row is a one-way road, so a two-way street needs two"
	}
	l.roads.Note("%d of the %d junctions, such as %.60q, and %d of the %d roads are dropped, since they lie outside the largest part in which each junction can reach every other%s",
		dropped, len(whole.names), firstDropped, len(whole.roads)-len(s.roads), len(whole.roads), advice)
}

// defaultMostSnap is 500 m on the globe. The plane has no unit, so there it follows from the size of the map.
func (s *sketch) defaultMostSnap() float64 {
	if s.surface == globe {
		return 500
	}
	low, high := s.places[0], s.places[0]
	for _, p := range s.places {
		low.x, low.y = min(low.x, p.x), min(low.y, p.y)
		high.x, high.y = max(high.x, p.x), max(high.y, p.y)
	}
	most := planeDistance(&low, &high)
	if s.roads == nil {
		return most
	}
	most /= 10
	for _, road := range s.roads {
		most = max(most, planeDistance(&s.places[road.From], &s.places[road.To]))
	}
	return most
}

func (m *atlas) facts() []string {
	facts := []string{m.travel}
	if m.snapped > 0 {
		unit := ""
		if m.surface == globe {
			unit = " m"
		}
		facts = append(facts, fmt.Sprintf("%d places are snapped to junctions, the farthest by %.3g%s", m.snapped, m.farthestSnap, unit))
	}
	return facts
}

// A networkKey tells one network from another, so that the points of a sweep can share it.
type networkKey [sha256.Size]byte

func keyOf(all []roads.Road) networkKey {
	text := make([]byte, 0, 16*len(all))
	for _, road := range all {
		text = binary.LittleEndian.AppendUint64(text, uint64(road.From)<<32|uint64(road.To))
		text = binary.LittleEndian.AppendUint64(text, math.Float64bits(road.Time))
	}
	return sha256.Sum256(text)
}
