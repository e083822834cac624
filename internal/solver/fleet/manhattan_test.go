//go:build integration

package fleet

import (
	"encoding/csv"
	"os"
	"strconv"
	"testing"
	"time"

	"github.com/hindsight/hindsight/internal/testkit"
)

func readRows(t *testing.T, name string) [][]string {
	file, err := os.Open(testkit.Shared(t, "data/roads/"+name))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows[1:]
}

func whole(t *testing.T, text string) int32 {
	n, err := strconv.Atoi(text)
	if err != nil {
		t.Fatal(err)
	}
	return int32(n)
}

// sinceEight is the seconds from 08:00 to a time in the log.
func sinceEight(t *testing.T, text string) float64 {
	at, err := time.Parse(time.DateTime, text)
	if err != nil {
		t.Fatal(err)
	}
	return at.Sub(time.Date(2013, 3, 1, 8, 0, 0, 0, time.UTC)).Seconds()
}

// manhattanTimes gives twice the shortest times of the map, searching once for each destination.
func manhattanTimes(t *testing.T) func(from, to int32, limit float64) float64 {
	const junctions = 4412
	into := make([][]keyed, junctions)
	for _, row := range readRows(t, "manhattan_edges.csv") {
		to := whole(t, row[1])
		into[to] = append(into[to], keyed{2 * float64(whole(t, row[2])), whole(t, row[0])})
	}
	table := make([][]float32, junctions)
	for to := range int32(junctions) {
		times := make([]float32, junctions)
		for v := range times {
			times[v] = 1e9
		}
		times[to] = 0
		for heap := (minHeap{{0, to}}); len(heap) > 0; {
			at := heap.pop()
			for _, road := range into[at.item] {
				if float32(at.key+road.key) < times[road.item] {
					times[road.item] = float32(at.key + road.key)
					heap.push(at.key+road.key, road.item)
				}
			}
		}
		table[to] = times
	}
	return func(from, to int32, _ float64) float64 { return float64(table[to][from]) }
}

// manhattan takes every step-th of the first rows of the log. Vehicle k starts at the k-th pickup.
type manhattan struct {
	rows, step, vehicles, seats int
	patience                    float64
	logged                      bool
}

func (m manhattan) problem(t *testing.T, times func(from, to int32, limit float64) float64) *Problem {
	p := &Problem{Time: times}
	rows := readRows(t, "manhattan_trips.csv")
	for i := 0; i < m.rows; i += m.step {
		r := Ride{Pickup: whole(t, rows[i][6]), Dropoff: whole(t, rows[i][7]), Release: sinceEight(t, rows[i][0]), Patience: m.patience, Fare: 1}
		r.Duration = max(times(r.Pickup, r.Dropoff, 1e9), 1e-3)
		if m.logged {
			r.Duration = sinceEight(t, rows[i][1]) - r.Release
		}
		r.Due = r.deadline() + 1.5*r.Duration
		p.Rides = append(p.Rides, r)
	}
	for k := range m.vehicles {
		p.Vehicles = append(p.Vehicles, Vehicle{p.Rides[k].Pickup, m.seats})
	}
	return p
}
