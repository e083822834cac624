package assign

import (
	"math/rand/v2"
	"testing"
)

func solveAndCertify(t *testing.T, s *Solver, counts []int32) float64 {
	t.Helper()
	value := s.Solve(counts)
	err := s.Certify()
	if err != nil {
		t.Fatal(err)
	}
	return value
}

func TestAgainstBruteForce(t *testing.T) {
	for name, law := range valueLaws {
		r := rand.New(rand.NewPCG(1, 1))
		for trial := range 500 {
			types := r.IntN(5)
			p := drawProblem(r, types, r.IntN(5), 0.7, 2, law)
			for _, typical := range [][]int32{nil, drawCounts(r, types, 3)} {
				counts := drawCounts(r, types, 2)
				got, want := solveAndCertify(t, p.NewSolver(typical), counts), bruteForce(p, counts)
				if !near(got, want, 1e-12) {
					t.Fatalf("%s, trial %d: got %v, want %v", name, trial, got, want)
				}
			}
		}
	}
}

func TestAgainstSimplex(t *testing.T) {
	for _, name := range []string{"uniform", "equal", "ties"} {
		r := rand.New(rand.NewPCG(2, 1))
		for trial := range 90 {
			types, most := 1+r.IntN(80), []int32{2, 20, 1e9}[trial%3]
			p := drawProblem(r, types, 1+r.IntN(80), 0.15, most, valueLaws[name])
			for _, typical := range [][]int32{nil, drawCounts(r, types, most)} {
				counts := drawCounts(r, types, most)
				got, want := solveAndCertify(t, p.NewSolver(typical), counts), simplex(p, counts)
				if !want.Optimal() || !near(got, want.Bound, 1e-9) {
					t.Fatalf("%s, trial %d: got %v, want %v to %v", name, trial, got, want.Value, want.Bound)
				}
			}
		}
	}
}
