package main

import (
	"fmt"
	"math"
	"os"
	"strings"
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
	onlinetest.Check(t, problem, policies, "instance.exponential=true", "warm_up=10",
		"arrivals.process=poisson", "arrivals.count=100", "arrivals.horizon=100")
}

// queueFormula is SQM's mean time in the system, by Pollaczek and Khinchine. The server is taken
// for S = 2D + s, where D is the drive from the centre, and s the service with the given moments.
func queueFormula(rate, speed, service, serviceSquared float64) float64 {
	drive := (math.Sqrt2 + math.Asinh(1)) / 6 / speed
	driveSquared := 1 / (6 * speed * speed)
	taken := 2*drive + service
	takenSquared := 4*driveSquared + 4*drive*service + serviceSquared
	return rate*takenSquared/(2*(1-rate*taken)) + drive + service
}

func TestOnlySQMObeysTheQueueFormula(t *testing.T) {
	for _, c := range []struct {
		rate, speed, service float64
		exponential          bool
	}{{0.01, 1, 0.1, false}, {0.5, 1, 0.1, false}, {0.8, 2, 0.4, true}} {
		s, err := experiments.Load("square.toml")
		if err != nil {
			t.Fatal(err)
		}
		s.Set("arrivals.horizon", fmt.Sprint(2000/c.rate))
		s.Set("instance.speed", fmt.Sprint(c.speed))
		s.Set("instance.mean_service", fmt.Sprint(c.service))
		s.Set("instance.exponential", fmt.Sprint(c.exponential))
		result, err := experiments.Run(t.Context(), s, experiments.Options{})
		if err != nil {
			t.Fatal(err)
		}
		serviceSquared := c.service * c.service
		if c.exponential {
			serviceSquared *= 2
		}
		want := queueFormula(c.rate, c.speed, c.service, serviceSquared)
		for _, row := range result.Rows {
			got := row.Figures[0].Value.(float64)
			width := *row.FiguresHigh[0] - *row.FiguresLow[0] // about 4 standard errors
			t.Logf("%+v: %s has %.4f ± %.4f, and the formula %.4f", c, row.Policy, got, width/2, want)
			if agrees := math.Abs(got-want) <= width; agrees != (row.Policy == "sqm") {
				t.Errorf("%+v: %s has %v ± %v, and SQM's formula gives %v", c, row.Policy, got, width, want)
			}
		}
	}
}

// play has three requests on the line y = 0.5. Two come while the server drives to the first.
func play(policy Policy, warmUp float64) (online.Result, error) {
	trial, err := online.NewTrial(problem, &Instance{speed: 1}, policy, online.TrialOptions{WarmUp: warmUp})
	if err != nil {
		return online.Result{}, err
	}
	return trial.Play(online.Sequence{
		Times: []float64{0, 0.125, 0.125}, Types: []int32{0, 0, 0},
		Marks: [][]float64{{0.75, 0, 1}, {0.5, 0.5, 0.5}, {1, 1, 1}},
	}, 0, nil)
}

func TestToursByHand(t *testing.T) {
	for name, c := range map[string]struct {
		policy Policy
		finish [3]float64
	}{
		"fcfs": {firstCome, [3]float64{1.25, 3, 5}},
		"sqm":  {queueMedian, [3]float64{1.25, 3, 5}},
		"nn":   {nearest, [3]float64{1.25, 4.5, 2.5}},
	} {
		result, err := play(c.policy, 0.1)
		if err != nil {
			t.Fatal(err)
		}
		later := c.finish[1] + c.finish[2] - 2*0.125 // the first request comes before the warm-up ends
		if result.Value != c.finish[0]+later || result.Figures[0] != later/2 {
			t.Errorf("%s costs %v, with the mean %v", name, result.Value, result.Figures[0])
		}
	}
}

func TestIllegalPoliciesAreStopped(t *testing.T) {
	for choice, want := range map[int]string{Stay: "waiting for ever", ToCentre: "illegal", 7: "illegal"} {
		_, err := play(func(Place, []Place) int { return choice }, 0)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("always choosing %d gives %v", choice, err)
		}
	}
}
