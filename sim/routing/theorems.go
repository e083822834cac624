package routing

import (
	"fmt"
	"math"

	"github.com/hindsight/hindsight/internal/input/config"
)

// The adversaries on the line, from Lu (2013), §2.4.

func epsilon(s *config.Section, def, least, most float64) float64 {
	return s.Float("epsilon", def, config.Rule{
		Wants: fmt.Sprintf("a number from %v to %v", least, most), Holds: func(v float64) bool { return v >= least && v <= most },
	})
}

// halfLineScript is Theorem 10: ever cheaper requests at 1 until one is accepted, and then one that must be.
func halfLineScript(s *config.Section) script {
	n, eps := s.Int("n", 10, 1, 25), epsilon(s, 1e-6, 1e-12, 0.1)
	return script{shape: halfLine, horizon: 1 + float64(n+1)*eps, play: func(g *game) {
		g.series(n+1, true, func(i int) shot {
			if i > n {
				return shot{1, 1 + float64(i)*eps, math.Inf(1)}
			}
			return shot{1, 1 + float64(i)*eps, 3 / math.Pow(2.5, float64(i))}
		}, nil)
	}}
}

// lineScript is Theorem 12: cheap requests at 1 and then at −1, each until one is accepted.
// Once the server has been to one side and is back, it plays Theorem 10 on that side.
func lineScript(s *config.Section) script {
	eps, c := epsilon(s, 0.02, 0.005, 0.5), (17+math.Sqrt(17))/8
	n, m := int(c*(4+2*eps)/eps)+1, int(math.Log((15*c-8)/eps)/math.Log(c))+2
	return script{shape: line, horizon: 5*c - 2 + eps, play: func(g *game) {
		side := func(x, from float64) func(int) shot {
			return func(i int) shot { return shot{x, from + float64(i)*eps/float64(n), eps} }
		}
		third := func(paid float64) func(float64) {
			return func(side float64) {
				t0 := g.run.Loop.Now()
				g.series(m+1, true, func(i int) shot {
					penalty := max(0, (3*t0-2-(c-1)*paid-(2*c+1)*eps)/math.Pow(c, float64(i)))
					if i > m {
						penalty = math.Inf(1)
					}
					return shot{side * (t0 - 2), t0 + float64(i)*eps/float64(m+1), penalty}
				}, nil)
			}
		}
		g.series(n, true, side(1, 1), func(n1 int, accepted bool) {
			if accepted {
				g.series(n, true, side(-1, 1+eps), func(n2 int, accepted bool) {
					if accepted {
						g.whenBack(third(float64(n1+n2-2) * eps))
					}
				})
			}
		})
	}}
}

// followerScript is Theorem 13. The text gives the seventh request the penalty 1 + a − 100ε,
// but its cost of 11 + 5a needs 1 + 2a − 100ε.
func followerScript(s *config.Section) script {
	eps, all := epsilon(s, 1e-7, 1e-10, 1e-4), s.Int("requests", 8, 6, 8) > 6
	return script{shape: line, horizon: 8, play: func(g *game) {
		six := []shot{
			{0, 1, 1 - eps}, {0, 1 + eps, math.Inf(1)}, {-1, 1 + 2*eps, 1},
			{1, 1 + 3*eps, 1}, {-1, 1 + 4*eps, 4 * eps}, {1, 1 + 5*eps, 6 * eps},
		}
		g.series(6, false, func(i int) shot { return six[i-1] }, nil)
		g.whenBack(func(side float64) {
			if a := max(0, g.run.Loop.Now()-3); all && (11+5*a)/(4+2*a) > (8+a)/3 {
				two := []shot{{side * (1 + a), 3 + a, 1 + 2*a - 100*eps}, {side * (1 + a), 3 + a + eps, 1000 * eps}}
				g.series(2, false, func(i int) shot { return two[i-1] }, nil)
			}
		})
	}}
}

// reoptScript keeps ReOpt dithering beside the origin while a request at 1 waits.
func reoptScript(s *config.Section) script {
	n, eps := s.Int("k", 100, 2, 2000), epsilon(s, 1e-6, 1e-12, 0.1)
	k := float64(n)
	return script{shape: line, announced: 2*n + 3, horizon: 2 + 2/k, play: func(g *game) {
		first := []shot{{1, 0, 2 - 1/k}, {-2 / k, eps / k, math.Inf(1)}, {1, 1 / k, math.Inf(1)}}
		g.series(2*n+3, false, func(i int) shot {
			if i <= 3 {
				return first[i-1]
			}
			return shot{-2 / k, float64(i-1) / k, math.Inf(1)}
		}, nil)
	}}
}
