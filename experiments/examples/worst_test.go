//go:build integration

package examples_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// boast gives ski rental a policy whose guarantee is false, and a second problem whose requests carry a mark.
const boast = `package main

import (
	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/sim/online"
)

func init() {
	threshold := policies[0].Configure
	policies = append(policies, policy{Name: "boast", Configure: func(p *online.Params) policy {
		row := threshold(p)
		row.Guarantee = func(*online.Conditions[float64]) float64 { return 1.5 }
		return row
	}})
	experiments.Register(&online.Problem[int, int]{
		Name: "first-offer", Marks: []online.Mark[int]{{Name: "offer"}},
		SearchSpaces: []online.SearchSpace{{Requests: online.SearchTable{Key: "arrivals.file", Columns: []online.Range{
			{Name: "time", Max: 8, Time: true}, {Name: "offer", Min: 1, Max: 4},
		}}}},
		Load: func(*online.Input) (online.Source[int], error) { return online.Fixed(0), nil },
		NewWorld: func(_, _ int, _ *online.Setting) (online.World, error) {
			return func(r *online.Run) (online.Outcome, error) { return online.Outcome{Value: r.Mark("offer")[0]}, nil }, nil
		},
		NewSolver: func(int, online.SolverOptions) online.Solver {
			return func(h *online.Hindsight) (online.Benchmark, error) {
				best := 0.0
				for _, offer := range h.Mark("offer") {
					best = max(best, offer)
				}
				return online.Optimum(best), nil
			}
		},
	}, online.Policy[int, int]{Name: "take", New: func(*online.Params) int { return 0 }})
}
`

func TestWorstCaseOfAUsersProblem(t *testing.T) {
	source := t.TempDir()
	if err := errors.Join(os.CopyFS(source, os.DirFS("skirental")), os.WriteFile(filepath.Join(source, "boast.go"), []byte(boast), 0o600)); err != nil {
		t.Fatal(err)
	}
	p := buildOutside(t, source)
	search := func(problem, policy string) (string, error) {
		out, _, err := p.try("worst", "--problem", problem, "--policy", policy, "--size", "12", "--effort", "0.05")
		return out, err
	}
	if out, err := search("ski-rental", "threshold"); err != nil || !strings.Contains(out, "price = 10") || !strings.Contains(out, "no better than 1.9.") {
		t.Errorf("threshold: %v\n%s", err, out)
	}
	if out, err := search("first-offer", "take"); err != nil || !strings.Contains(out, "no better than 0.25.") {
		t.Errorf("take: %v\n%s", err, out)
	}
	out, err := search("ski-rental", "boast")
	if exit, _ := errors.AsType[*exec.ExitError](err); exit == nil || exit.ExitCode() != 1 || !strings.Contains(out, "THE GUARANTEE IS BROKEN") {
		t.Errorf("boast: %v\n%s", err, out)
	}
}
