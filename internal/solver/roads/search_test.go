package roads

import (
	"math"
	"math/rand/v2"
	"runtime"
	"testing"
)

// grid is a square of two-way streets, with a time for each direction.
func grid(side int32, time func() float64) (junctions int, roads []Road) {
	for u := range side * side {
		if u%side > 0 {
			roads = append(roads, Road{u, u - 1, time()}, Road{u - 1, u, time()})
		}
		if u >= side {
			roads = append(roads, Road{u, u - side, time()}, Road{u - side, u, time()})
		}
	}
	return int(side * side), roads
}

func randomGrid(side int32) (random *rand.Rand, junctions int, roads []Road) {
	random = rand.New(rand.NewPCG(3, 4))
	junctions, roads = grid(side, func() float64 { return 5 + 20*random.Float64() })
	return random, junctions, roads
}

// A plain search for a random pair reaches half of the map, on average.
func TestSinglePairsSearchLittleOfTheMap(t *testing.T) {
	random, junctions, roads := randomGrid(80)
	r := New(junctions, roads).NewRouter()
	const pairs = 200
	reached := 0
	for range pairs {
		r.Time(random.Int32N(int32(junctions)), random.Int32N(int32(junctions)))
		reached += len(r.recent[0].reached) + len(r.aimedSearch().reached)
	}
	if mean := reached / pairs; mean > junctions/10 {
		t.Errorf("a pair reaches %d of %d junctions", mean, junctions)
	}
}

// Aimed searches pay for a plain one, so for each shared end they reach about as many junctions as the map has.
func TestQueriesThatShareAnEndComeToShareASearch(t *testing.T) {
	_, junctions, roads := randomGrid(30)
	r := newNetwork(junctions, roads, false).NewRouter()
	r.Focus(5, 700)
	reached := 0
	for u := range int32(junctions) {
		for _, pair := range [][2]int32{{u, 5}, {700, u}, {u, 300}, {u, 301}} {
			r.aimedSearch().start = -1
			r.Within(pair[0], pair[1], math.Inf(1))
			if r.aimed.start >= 0 {
				reached += len(r.aimed.reached)
			}
		}
	}
	if reached > 4*junctions {
		t.Errorf("searches for single pairs reached %d junctions", reached)
	}
}

func heapBytes() float64 {
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

func TestBytesCoverWhatIsHeld(t *testing.T) {
	for side, tabled := range map[int32]bool{25: true, 70: false} {
		_, junctions, roads := randomGrid(side)
		before := heapBytes()
		n := newNetwork(junctions, roads, tabled)
		r := n.NewRouter()
		r.Focus(0, 1)
		for u := range int32(junctions) {
			for end := range int32(2 + recentSearches) {
				r.Time(u, end)
			}
			r.Time(0, u)
			r.Time(1, u)
		}
		held := heapBytes() - before
		shared, perRouter := n.Bytes()
		if most := shared + perRouter; held > most || held < most/3 {
			t.Errorf("tabled %v: %v bytes are held, of at most %v", tabled, held, most)
		}
		runtime.KeepAlive(r)
		runtime.KeepAlive(roads)
	}
}
