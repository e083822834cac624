//go:build integration

package lp

import (
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"
)

// GLPK's --exact works in rational arithmetic, so it is a judge even of the badly scaled problems.
func TestAgreesWithGLPK(t *testing.T) {
	dir, r := t.TempDir(), rand.New(rand.NewPCG(7, 7))
	problem, answer := filepath.Join(dir, "p.mps"), filepath.Join(dir, "answer")
	objective := regexp.MustCompile(`(?m)^s bas \d+ \d+ f f (\S+)`)
	var s Solver
	for trial := range 500 {
		in := random(r, kinds[trial%len(kinds)], 1+r.IntN(10), 5+r.IntN(30))
		f, err := os.Create(problem)
		if err != nil {
			t.Fatal(err)
		}
		if err := in.WriteMPS(f, in.capacity, in.count); err != nil || f.Close() != nil {
			t.Fatal(err)
		}
		out, err := exec.Command("glpsol", "--exact", "--freemps", problem, "-w", answer).CombinedOutput()
		text, _ := os.ReadFile(answer)
		found := objective.FindSubmatch(text)
		if err != nil || found == nil {
			t.Fatalf("glpsol: %v\n%s", err, out)
		}
		want, _ := strconv.ParseFloat(string(found[1]), 64)
		s.Load(in.Problem)
		if got := s.Solve(in.capacity, in.count).Bound; math.Abs(got+want) > 1e-9*got {
			t.Errorf("trial %d: %v, but GLPK has %v", trial, got, -want)
		}
	}
}
