package worst

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/sim/online"
)

// A hotel lists the rooms that each type of guest accepts.
type hotel map[string][]string

// roomsProblem has edges and a mark. A guest takes the first free room for good, and pays the mark.
// Its Load takes the types from their own table, or else from the edges.
func roomsProblem(readsTypes bool) *online.Problem[hotel, int] {
	play := func(h hotel, requests *online.Requests, skip int) (paid float64) {
		taken := map[string]bool{}
		for k, pays := range requests.Mark("pays") {
			rooms := h[requests.TypeName(k)]
			if free := slices.IndexFunc(rooms, func(room string) bool { return !taken[room] }); free >= 0 && k != skip {
				taken[rooms[free]] = true
				paid += pays
			}
		}
		return paid
	}
	p := &online.Problem[hotel, int]{
		Name: "rooms", Marks: []online.Mark[hotel]{{Name: "pays"}},
		SearchSpaces: []online.SearchSpace{{
			Requests:   online.SearchTable{Key: "arrivals.file", Columns: []online.Range{{Name: "pays", Min: 1, Max: 10, Integer: true}}},
			Edges:      online.SearchTable{Key: "instance.edges"},
			NodeColumn: "room",
		}},
		Load: func(in *online.Input) (source online.Source[hotel], err error) {
			edges, err := in.Table("edges", online.Column{Name: "type", Text: true}, online.Column{Name: "room", Text: true})
			if err != nil {
				return source, err
			}
			h := hotel{}
			for i, typ := range edges.Texts("type") {
				h[typ] = append(h[typ], edges.Texts("room")[i])
			}
			if readsTypes {
				_, err = in.Types()
			}
			return online.Fixed(h), err
		},
		NewWorld: func(h hotel, _ int, _ *online.Setting) (online.World, error) {
			return func(r *online.Run) (online.Outcome, error) {
				return online.Outcome{Value: play(h, &r.Requests, -1)}, nil
			}, nil
		},
		NewSolver: func(h hotel, _ online.SolverOptions) online.Solver { // hindsight may turn the first guest away
			return func(s *online.Hindsight) (online.Benchmark, error) {
				return online.Optimum(max(play(h, &s.Requests, -1), play(h, &s.Requests, 0))), nil
			}
		},
	}
	if !readsTypes {
		p.Traits = func(h hotel) online.Traits {
			return online.Traits{Types: &online.Types{Names: slices.Sorted(maps.Keys(h))}}
		}
	}
	return p
}

func searchRooms(t *testing.T, p *online.Problem[hotel, int], fits func(*online.Conditions[hotel]) error) *Found {
	t.Helper()
	first := online.Policy[hotel, int]{Name: "first", Deterministic: true, Fits: fits, New: func(*online.Params) int { return 0 }}
	found, err := Search(t.Context(), Options{
		Entry: catalogue.NewEntry(p, first), Scenario: config.ParseValue(`{problem="rooms", policies=["first"]}`, config.Origin{}),
		Size: 2, Effort: 0.01, Seed: 1, Workers: 1,
	})
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func TestALogBesideEdgesKeepsItsTypes(t *testing.T) {
	const want = "{instance.edges [[type room] [0 0] [1 0]]} {arrivals.file [[type pays] [0 1] [1 10]]}"
	for readsTypes, more := range map[bool]string{true: " {instance.types [[type] [0] [1]]}", false: ""} {
		found := searchRooms(t, roomsProblem(readsTypes), nil)
		if got := fmt.Sprint(found.Instance.Tables); got != "["+want+more+"]" || found.OftenRefused != nil {
			t.Errorf("it finds %s, and refusals for %v", got, found.OftenRefused)
		}
	}
}

func TestManyRefusalsAreTold(t *testing.T) {
	found := searchRooms(t, roomsProblem(true), func(c *online.Conditions[hotel]) error {
		if len(c.Instance) > 1 {
			return errors.New("one guest is enough")
		}
		return nil
	})
	if !strings.Contains(fmt.Sprint(found.OftenRefused), "one guest is enough") {
		t.Error(found.OftenRefused)
	}
}
