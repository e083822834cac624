// Skirental is the whole of simulate, with one more problem. Each request is a day of skiing,
// and nobody knows how many will come. Skis cost 1 a day to rent, or the price to buy.
package main

import (
	"github.com/hindsight/hindsight/cmd/simulate/cli"
	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/sim/online"
)

// A Skier is a policy. It gives the day on which to buy, counting from 1. The instance is the price.
type Skier func(price float64, choices *online.Choices) float64

var problem = &online.Problem[float64, Skier]{
	Name: "ski-rental", About: "rent skis by the day, or buy them", Minimize: true,
	Load: func(in *online.Input) (online.Source[float64], error) {
		return online.Fixed(float64(in.Keys().Int("price", 10, 1, 1e6))), nil
	},
	SearchSpaces: []online.SearchSpace{{Keys: []online.Range{{Name: "price", Min: 1, Max: 10, Integer: true}}}},
	NewWorld: func(price float64, skier Skier, s *online.Setting) (online.World, error) {
		return func(r *online.Run) (online.Outcome, error) {
			buyOn, paid, owns := skier(price, s.Choices), 0.0, false
			err := r.Play(func(request int) {
				if day := float64(request + 1); day < buyOn {
					paid++
					r.Emit("rent", request, "", 1)
				} else if !owns {
					paid, owns = paid+price, true
					r.Emit("buy", request, "", price)
				}
			})
			return online.Outcome{Value: paid}, err
		}, nil
	},
	NewSolver: func(price float64, _ online.SolverOptions) online.Solver {
		return func(h *online.Hindsight) (online.Benchmark, error) {
			if float64(len(h.Times)) >= price {
				h.Emit(h.Times[0], "buy", 0, "", price)
				return online.Optimum(price), nil
			}
			for request, time := range h.Times {
				h.Emit(time, "rent", request, "", 1)
			}
			return online.Optimum(float64(len(h.Times))), nil
		}
	},
}

func main() {
	experiments.Register(problem, policies...)
	cli.Main()
}
