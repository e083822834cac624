//go:build unix

package main

import (
	"bufio"
	"fmt"
	"math/rand/v2"
)

func init() {
	register("insertion", insertion)
	register("manhattan", manhattan)
	register("large-map", largeMap)
}

// insertion times the simulation alone on both sides. Ours is what further replications of the same rides add.
func insertion(b *bench) {
	fmt.Println("  requests a CPU second, over RidePy's")
	for _, c := range []struct {
		seats int
		load  float64
	}{{1, 0.7}, {4, 1.4}} {
		for _, size := range [][3]int{{10, 50_000, 40}, {100, 20_000, 25}, {1000, 10_000, 10}} {
			vehicles, rides, repeats := size[0], size[1], size[2]
			file := b.file("rides.csv", squareRides(rides, c.load*float64(vehicles)/0.5214))
			flags := fmt.Sprintf("--problem dispatch --policy insertion --workers 1 --trace 0 --set benchmark=none --set instance.patience=0.3 "+
				"--set instance.vehicles=%d --set instance.seats=%d --instance %s --replications", vehicles, c.seats, file)
			var served float64
			b.compare(fmt.Sprintf("%d vehicles of %d seats", vehicles, c.seats), func() float64 {
				once, often := b.study(flags, "1"), b.study(flags, fmt.Sprint(1+repeats))
				served = decode[[]row](once)[0].Value
				return float64(rides*repeats) / (often.cpu - once.cpu)
			}, func() float64 {
				theirs := decode[timed](measure(b.python, "experiments/benchmarks/peers/ridepy_insertion.py", file, fmt.Sprint(vehicles), fmt.Sprint(c.seats)))
				agree("the number that RidePy serves", theirs.Value, served, 0)
				return float64(rides) / theirs.Seconds
			})
		}
	}
}

func squareRides(n int, rate float64) func(*bufio.Writer) {
	return func(w *bufio.Writer) {
		r, release := rand.New(rand.NewPCG(1, 1)), 0.0
		fmt.Fprintln(w, "release,pickup_x,pickup_y,dropoff_x,dropoff_y")
		for range n {
			release += r.ExpFloat64() / rate
			fmt.Fprintf(w, "%v,%v,%v,%v,%v\n", release, r.Float64(), r.Float64(), r.Float64(), r.Float64())
		}
	}
}

// manhattan times whole studies, with their loading and their trace.
func manhattan(b *bench) {
	streets := []string{
		"--instance", b.data("roads/manhattan_trips.csv"), "--set", "instance.roads=" + b.data("roads/manhattan_edges.csv"),
		"--set", `instance.columns={release="pickup_time", pickup="pickup_node", dropoff="dropoff_node"}`, "--set", "instance.from=2013-03-01 08:00",
	}
	for _, c := range [][2]string{
		{"21,515 rides, 1,500 vehicles, no benchmark", "--set instance.vehicles=1500 --set benchmark=none"},
		{"5,823 rides, 1,000 vehicles", "--set instance.vehicles=1000 --set instance.limit=5823"},
		{"21,515 rides, 1,500 vehicles", "--set instance.vehicles=1500"},
	} {
		printFleet(c[0], b.study("--problem dispatch --policy nearest --workers 1 --set instance.time_scale=2 --set instance.patience=300 "+c[1], streets...))
	}
}

func largeMap(b *bench) {
	const flags = "--problem dispatch --workers 1 --set instance.family={name='city',blocks=499,block_time=5,n=5000} --set instance.vehicles=1000 "
	printFleet("250,000 junctions, nearest, no benchmark", b.study(flags+"--policy nearest --set benchmark=none"))
	printFleet("the same, insertion with 4 seats", b.study(flags+"--policy insertion --set instance.seats=4 --set benchmark=none"))
	printFleet("nearest, with the benchmark", b.study(flags+"--policy nearest"))
}

func printFleet(what string, u usage) {
	r := decode[[]struct{ Value, Feasible, Benchmark float64 }](u)[0]
	fmt.Printf("  %-44s %6.2f CPU s, %4.0f MB; it serves %v, the plan %v, the bound %v\n", what, u.cpu, u.megabytes, r.Value, r.Feasible, r.Benchmark)
}
