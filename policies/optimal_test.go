package policies_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/point"
	"github.com/hindsight/hindsight/internal/system/fault"
	"github.com/hindsight/hindsight/internal/testkit/trials"
	"github.com/hindsight/hindsight/policies"
)

func TestBestOnlineHasTheKnownMeans(t *testing.T) {
	cycle := func(n int) string {
		rows := "type,node"
		for i := range n {
			rows += fmt.Sprintf(" %d,%[1]d %[1]d,%d", i, (i+1)%n)
		}
		return "instance.edges=" + csvFile(t, rows)
	}
	values := "instance.edges=" + csvFile(t, "type,node,value a,x,16 a,y,9 b,x,13 b,z,4 c,y,11 c,z,7 d,x,6 d,y,3 e,x,21")
	for _, c := range []struct {
		problem, instance string
		value, optimum    float64
	}{
		{"matching", "instance.family={name='upper-triangular', n=4}", 217.0 / 64, 217.0 / 64},
		{"matching", cycle(3), 8.0 / 3, 26.0 / 9},
		{"matching", cycle(4), 109.0 / 32, 59.0 / 16},
		{"matching", cycle(5), 2587.0 / 625, 2782.0 / 625},
		{"weighted-matching", values, 31.2144, 33.3472},
	} {
		got, err := exactMean(t, trials.Open(t, "problem="+c.problem, c.instance, "policies=best-online", "arrivals.process=iid"), 10_000)
		if err != nil || math.Abs(got.Value-c.value) > 1e-12 || math.Abs(got.Benchmark-c.optimum) > 1e-12 || got.Guarantee != 0 {
			t.Errorf("%s: got %+v and %v, want %v of %v", c.instance, got, err, c.value, c.optimum)
		}
	}
}

// A tinyMarket has three types and three nodes.
type tinyMarket struct {
	values   [3][3]float64 // by type and node; 0 is no edge
	capacity [3]int
	periods  [][3]float64 // the probability of each type
}

// best is the greatest mean from a period on, by trying every decision in every future.
func (m *tinyMarket) best(period int, spare [3]int) float64 {
	if period == len(m.periods) {
		return 0
	}
	rejected := m.best(period+1, spare)
	mean := rejected
	for typ, probability := range m.periods[period] {
		most := rejected
		for node, value := range m.values[typ] {
			if value > 0 && spare[node] > 0 {
				left := spare
				left[node]--
				most = max(most, value+m.best(period+1, left))
			}
		}
		mean += probability * (most - rejected)
	}
	return mean
}

// drawTinyMarket gives a market with its scenario. Its arrivals are three or four i.i.d. ones, or a profile of three periods.
func drawTinyMarket(t *testing.T, r *rand.Rand, problem string, profile bool) (*tinyMarket, []string) {
	t.Helper()
	m, edges, nodes := new(tinyMarket), "type,node,value", "node,weight,capacity"
	for node := range 3 {
		weight := 1 + r.IntN(4)
		m.capacity[node] = []int{0, 1, 1, 1, 1, 2, 2, 4}[r.IntN(8)]
		nodes += fmt.Sprintf(" n%d,%d,%d", node, weight, m.capacity[node])
		for typ := range 3 {
			if problem != "matching" {
				weight = 1 + r.IntN(9)
			}
			if typ == node || r.IntN(2) == 0 {
				m.values[typ][node] = float64(weight)
				edges += fmt.Sprintf(" t%d,n%d,%d", typ, node, weight)
			}
		}
	}
	settings := []string{"problem=" + problem, "instance.edges=" + csvFile(t, edges), "instance.nodes=" + csvFile(t, nodes)}
	if !profile {
		first := 1 + r.IntN(2) // the first type's rate
		n := float64(first + 2)
		m.periods = slices.Repeat([][3]float64{{float64(first) / n, 1 / n, 1 / n}}, first+2)
		types := csvFile(t, fmt.Sprintf("type,count t0,%d t1,1 t2,1", first))
		return m, append(settings, "arrivals.process=iid", "instance.types="+types)
	}
	rows := "period,type,probability"
	m.periods = make([][3]float64, 3)
	for period := range m.periods {
		for typ := range 3 {
			m.periods[period][typ] = float64(1+r.IntN(5)) / 16
			rows += fmt.Sprintf(" %d,t%d,%v", period, typ, m.periods[period][typ])
		}
	}
	return m, append(settings, "arrivals.profile="+csvFile(t, rows))
}

func TestNoPolicyBeatsBestOnline(t *testing.T) {
	r, compared, beaten := rand.New(rand.NewPCG(1, 1)), 0, 0
	for trial := range 12 {
		problem := []string{"matching", "weighted-matching"}[trial%2]
		m, settings := drawTinyMarket(t, r, problem, trial%4 >= 2)
		want := m.best(0, m.capacity)
		for _, row := range policies.Catalogue() {
			if row.Problem != problem {
				continue
			}
			s, err := trials.Load(nil, append(settings, "policies="+row.Name)...)
			if err != nil && row.Name != "best-online" && strings.Contains(err.Error(), "does not fit") {
				continue
			}
			if err != nil {
				t.Fatal(err)
			}
			got, err := exactMean(t, s, 10_000)
			_, continuous := errors.AsType[fault.NotFinite](err)
			if row.Name != "best-online" && (continuous || errors.Is(err, point.ErrTooManyCases)) {
				continue
			}
			if err != nil || got.Value > want+1e-9 || row.Name == "best-online" && got.Value < want-1e-9 {
				t.Errorf("%+v: %s gets %v, with error %v; the best is %v", m, row.Name, got.Value, err, want)
			}
			compared++
			if got.Value < want-1e-9 {
				beaten++
			}
		}
	}
	if compared < 100 || beaten < compared/2 {
		t.Errorf("the markets are too large or too easy: %d of %d means fall short", beaten, compared)
	}
}

func TestBestOnlineRefusesWhatItCannotSolve(t *testing.T) {
	for want, settings := range map[string][]string{
		"independent periods":      {"problem=matching", "arrivals.process=poisson"},
		"without arrivals.history": {"problem=matching", "arrivals.history=" + csvFile(t, "type 0")},
		"limit of 20000000 values": {"problem=matching", "instance.family.n=20"},
		"at most 100000 requests":  {"problem=matching", "instance.count=50000"},
		"disposal = false":         {"problem=weighted-matching", "instance.disposal=true"},
	} {
		trials.Refused(t, want, append([]string{"policies=best-online", "arrivals.process=iid", "instance.family={name='complete', n=3}"}, settings...)...)
	}
}

func TestBestOnlineRunsOnASpoiledForecastAndSaysSo(t *testing.T) {
	s := trials.Open(t, "problem=matching", "policies=best-online", "arrivals.process=iid", "instance.family={name='upper-triangular', n=6}", "arrivals.noise=0.9")
	s.Tally(t, 100)
	s.DoesNotAllocate(t)
	if facts := strings.Join(s.Describe().Facts, " "); !strings.Contains(facts, "another policy may beat it") {
		t.Errorf("got %q", facts)
	}
}
