package main

import (
	"fmt"
	"math"
	"os"
	"testing"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/sim/online"
	"github.com/hindsight/hindsight/sim/online/onlinetest"
)

func TestMain(m *testing.M) {
	experiments.Register(problem, policies...)
	os.Exit(m.Run())
}

func TestKeepsTheContract(t *testing.T) {
	onlinetest.Check(t, problem, policies, "arrivals.process=poisson", "arrivals.count=10", "replications=50")
	onlinetest.Check(t, problem, policies, "instance.price=1", "arrivals.process=poisson", "arrivals.count=1", "replications=50")
}

func TestTrialOfOneSeason(t *testing.T) {
	thirdDay := Skier(func(float64, *online.Choices) float64 { return 3 })
	trial, err := online.NewTrial(problem, 10, thirdDay, online.TrialOptions{})
	if err != nil {
		t.Fatal(err)
	}
	result, err := trial.Play(online.SequenceOf(0, 0, 0, 0), 0, nil)
	if err != nil || result.Value != 12 {
		t.Errorf("two rentals and a purchase cost %v, %v", result.Value, err)
	}
}

// seasons gives a row for each length of season, from 1 day up.
func seasons(t *testing.T, label string, price, longest int) (rows []experiments.Row) {
	t.Helper()
	for days := 1; days <= longest; days++ {
		s := new(experiments.Scenario)
		s.Set("problem", problem.Name)
		s.Set("policies", label)
		s.Set("instance.price", fmt.Sprint(price))
		s.Set("arrivals.process", "iid")
		s.Set("arrivals.count", fmt.Sprint(days))
		s.Set("replications", "4000")
		result, err := experiments.Run(t.Context(), s, experiments.Options{})
		if err != nil {
			t.Fatal(err)
		}
		rows = append(rows, result.Rows[0])
	}
	return rows
}

func TestThresholdMeetsItsGuaranteeExactly(t *testing.T) {
	for label, want := range map[string]float64{"threshold": 2 - 1.0/4, "threshold:share=0.5": 5.0 / 2, "threshold:share=2": 11.0 / 4} {
		worst := 0.0
		for _, row := range seasons(t, label, 4, 9) {
			worst = max(worst, *row.Ratio)
			if math.Abs(*row.Guarantee-want) > 1e-9 {
				t.Errorf("%s has the guarantee %v, want %v", label, *row.Guarantee, want)
			}
		}
		if math.Abs(worst-want) > 1e-9 {
			t.Errorf("%s has the worst ratio %v, want %v", label, worst, want)
		}
	}
}

// The distribution is the one that makes all seasons equally bad.
func TestRandomHasOneRatioForEverySeason(t *testing.T) {
	const want = 256.0 / (256 - 81) // 1/(1 − (3/4)^4)
	for i, row := range seasons(t, "random", 4, 6) {
		width := *row.RatioHigh - *row.RatioLow // about 4 standard errors
		if math.Abs(*row.Ratio-want) > width || math.Abs(*row.Guarantee-want) > 1e-9 {
			t.Errorf("%d days: ratio %v ± %v and guarantee %v, want %v", i+1, *row.Ratio, width, *row.Guarantee, want)
		}
	}
}

func TestRandomHasThatRatioExactly(t *testing.T) {
	s := new(experiments.Scenario)
	s.Set("problem", problem.Name)
	s.Set("policies", "random")
	s.Set("instance.price", "4")
	s.Set("arrivals.process", "iid")
	s.Set("sweep.arrivals.count", "[1, 2, 3, 4, 5, 6]")
	s.Set("exact", "true")
	result, err := experiments.Run(t.Context(), s, experiments.Options{})
	if err != nil || len(result.Rows) != 6 {
		t.Fatal(result, err)
	}
	for _, row := range result.Rows {
		if got := row.Expectation.RatioFraction; got != "256/175" {
			t.Errorf("%v days: the ratio is %q, want 256/175", row.Arrivals, got)
		}
	}
}
