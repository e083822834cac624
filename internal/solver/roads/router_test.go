package roads

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/hindsight/hindsight/internal/testkit"
)

// randomMap is a ring in random order, with other roads anywhere, loops and parallel ones among them.
func randomMap(random *rand.Rand, junctions, others int, time func() float64) []Road {
	var roads []Road
	ring := random.Perm(junctions)
	for i, u := range ring {
		roads = append(roads, Road{int32(u), int32(ring[(i+1)%junctions]), time()})
	}
	for range others {
		roads = append(roads, Road{random.Int32N(int32(junctions)), random.Int32N(int32(junctions)), time()})
	}
	random.Shuffle(len(roads), func(i, j int) { roads[i], roads[j] = roads[j], roads[i] })
	return roads
}

// drawMap also reports whether the times are halves, and so must come out exactly.
func drawMap(t *rapid.T) (random *rand.Rand, junctions int, roads []Road, exact bool) {
	random = rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	junctions = 1 + random.IntN(rapid.SampledFrom([]int{5, 30, 120}).Draw(t, "size"))
	others := random.IntN(junctions * rapid.SampledFrom([]int{1, 3, 20}).Draw(t, "density"))
	times := []func() float64{
		func() float64 { return float64(random.IntN(2)) }, // many ties, and cycles of time 0
		func() float64 { return float64(random.IntN(8)) / 2 },
		func() float64 { return float64(random.IntN(1e9)) }, // too fine for the landmarks' unit
		func() float64 { return random.ExpFloat64() * 1e-7 },
		func() float64 { return random.Float64() * 1e200 },
	}
	kind := random.IntN(len(times))
	return random, junctions, randomMap(random, junctions, others, times[kind]), kind < 3
}

func floydWarshall(junctions int, roads []Road) [][]float64 {
	times := make([][]float64, junctions)
	for u := range times {
		times[u] = slices.Repeat([]float64{math.Inf(1)}, junctions)
		times[u][u] = 0
	}
	for _, road := range roads {
		times[road.From][road.To] = min(times[road.From][road.To], road.Time)
	}
	for via, onward := range times {
		for _, row := range times {
			for v := range row {
				row[v] = min(row[v], row[via]+onward[v])
			}
		}
	}
	return times
}

func TestTimesAgreeWithFloydWarshall(t *testing.T) {
	testkit.Property(t, "150", func(t *rapid.T) {
		random, junctions, roads, exact := drawMap(t)
		want := floydWarshall(junctions, roads)
		tolerance := 0.0
		for _, row := range want {
			if !exact { // a tick for each road of a path
				tolerance = max(tolerance, slices.Max(row)*float64(junctions)*0x1p-49)
			}
		}
		tabled, searched := newNetwork(junctions, roads, true).NewRouter(), newNetwork(junctions, roads, false).NewRouter()
		pick := func() int32 { return random.Int32N(int32(junctions)) }
		from, to := pick(), pick()
		for range 600 {
			switch random.IntN(12) { // runs that share an end, so that searches are resumed
			case 0:
				searched.Focus(pick(), from)
			case 1:
				searched.Focus(to, pick())
			case 2:
				from, to = to, from
			case 3, 4, 5:
				to = pick()
			default:
				from = pick()
			}
			time := tabled.Time(from, to)
			if math.Abs(time-want[from][to]) > tolerance {
				t.Fatalf("%d to %d takes %v, want %v", from, to, time, want[from][to])
			}
			limits := []float64{time, math.Nextafter(time, -1), time / 3, 2 * time, 0, -1, math.Inf(1)}
			limit := limits[random.IntN(len(limits))]
			for _, r := range []*Router{tabled, searched} {
				got := r.Within(from, to, limit)
				if got != time && (time <= limit || !math.IsInf(got, 1)) {
					t.Fatalf("%d to %d within %v gives %v, but takes %v", from, to, limit, got, time)
				}
			}
			if random.IntN(4) == 0 && searched.Time(from, to) != time {
				t.Fatalf("%d to %d takes %v, but %v by the table", from, to, searched.Time(from, to), time)
			}
		}
	})
}

func TestPathsAreShortestAndDependOnlyOnTheirEnds(t *testing.T) {
	testkit.Property(t, "150", func(t *rapid.T) {
		random, junctions, roads, _ := drawMap(t)
		network := newNetwork(junctions, roads, true)
		tabled, searched := network.NewRouter(), newNetwork(junctions, roads, false).NewRouter()
		for range 20 {
			from, to := random.Int32N(int32(junctions)), random.Int32N(int32(junctions))
			path := tabled.Path(from, to, []Step{{7, 7}})
			last := Step{from, 0}
			for i, step := range path {
				onRoad := slices.ContainsFunc(roads, func(road Road) bool {
					lost := road.Time - (step.Time - last.Time)
					return road.From == last.Junction && road.To == step.Junction && lost >= 0 && lost < network.tick
				})
				if !onRoad {
					t.Fatalf("no road leads from %v to %v", last, step)
				}
				rest := searched.Path(last.Junction, to, nil)
				for j := range rest {
					rest[j].Time += last.Time
				}
				if !slices.Equal(rest, path[i:]) {
					t.Fatalf("from %v the path is %v, but it is %v by the table", last, rest, path[i:])
				}
				last = step
			}
			if last != (Step{to, tabled.Time(from, to)}) || from == to && len(path) > 0 {
				t.Fatalf("the path from %d to %d is %v", from, to, path)
			}
		}
	})
}

func TestAClosedRoadDoesNotCoarsenTheOthers(t *testing.T) {
	r := New(3, []Road{{0, 1, 0.1}, {1, 2, 0.2}, {2, 0, 0.5}, {0, 2, 1e30}, {1, 1, math.MaxFloat64}}).NewRouter()
	if got := r.Time(2, 0); got != 0.5 {
		t.Errorf("a road of 0.5 takes %v", got)
	}
	if got := r.Time(0, 2); got > 0.3 || got < 0.3-1e-14 {
		t.Errorf("roads of 0.1 and 0.2 take %v", got)
	}
}

func TestGoroutinesShareANetwork(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	const junctions = 60
	roads := randomMap(random, junctions, 100, func() float64 { return float64(random.IntN(9)) })
	want := floydWarshall(junctions, roads)
	var group sync.WaitGroup
	for _, n := range []*Network{newNetwork(junctions, roads, true), newNetwork(junctions, roads, false)} {
		for range 4 {
			group.Go(func() {
				r := n.NewRouter()
				for pair := range int32(junctions * junctions) {
					from, to := pair/junctions, pair%junctions
					if got := r.Time(from, to); got != want[from][to] {
						t.Errorf("%d to %d takes %v, want %v", from, to, got, want[from][to])
						return
					}
				}
			})
		}
	}
	group.Wait()
}
