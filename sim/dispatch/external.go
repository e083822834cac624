package dispatch

import (
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// external is a policy that asks a child process. docs/external.md has the messages.
type external struct{ child *online.Remote }

func (p *external) Prepare(f *Fleet) error {
	vehicles := builtin.List(f.Vehicles(), func(v int) online.Message { return describeVehicle(f, v) })
	describeType := func(typ int) any {
		pickup, dropoff, expected := f.Expected(typ)
		if !expected {
			return nil
		}
		return online.Message{"pickup": describePlace(f, pickup), "dropoff": describePlace(f, dropoff)}
	}
	return p.child.Prepare(online.Message{"vehicles": vehicles, "boarding": f.Boarding()}, f.Forecast(), f.Rand(), describeType)
}

func (p *external) Reset(f *Fleet) { p.child.Reset(f.Rand()) }

func (p *external) Release(f *Fleet, ride int) {
	r := f.Ride(ride)
	approaches := f.InReach(r.Pickup, r.Deadline)
	p.steer(f, "request", online.Message{
		"ride": ride, "pickup": describePlace(f, r.Pickup), "dropoff": describePlace(f, r.Dropoff),
		"deadline": r.Deadline, "due": r.Due, "duration": r.Duration, "fare": r.Fare,
		"vehicles": builtin.List(len(approaches), func(i int) online.Message { return describeApproach(f, approaches[i], r) }),
	})
}

func (p *external) Wake(f *Fleet) {
	rides, lost := f.Waiting(), f.Lost()
	waiting := builtin.List(len(rides), func(i int) online.Message {
		r := f.Ride(rides[i])
		approaches := f.IdleInReach(r.Pickup, r.Deadline)
		return online.Message{"ride": rides[i], "vehicles": builtin.List(len(approaches), func(k int) online.Message {
			return online.Message{"vehicle": approaches[k].Vehicle, "arrival": approaches[k].Arrival}
		})}
	})
	idle := []online.Message{}
	for v := range f.Vehicles() {
		if f.Idle(v) {
			at, _ := f.Turn(v)
			m := describeVehicle(f, v)
			m["to_lost"] = builtin.List(len(lost), func(i int) float64 { return f.Time(at, f.Ride(lost[i]).Pickup) })
			idle = append(idle, m)
		}
	}
	p.steer(f, "wake", online.Message{"waiting": waiting, "lost": append([]int{}, lost...), "idle": idle})
}

func describePlace(f *Fleet, p Place) []any {
	x, y := f.Coordinates(p)
	return []any{online.OrNull(x), online.OrNull(y)}
}

func describeVehicle(f *Fleet, v int) online.Message {
	at, time := f.Turn(v)
	return online.Message{
		"vehicle": v, "seats": f.Seats(v), "load": f.Load(v), "idle": f.Idle(v), "parked": f.Parked(v),
		"turn": describePlace(f, at), "turn_time": time,
	}
}

// describeApproach has every time that is needed to fit a ride into a vehicle's route.
func describeApproach(f *Fleet, a Candidate, r Ride) online.Message {
	m := describeVehicle(f, a.Vehicle)
	m["arrival"] = a.Arrival
	m["stops"] = builtin.List(f.Stops(a.Vehicle), func(i int) online.Message {
		v := f.PlannedStop(a.Vehicle, i)
		return online.Message{
			"ride": v.Ride, "dropoff": v.Dropoff, "arrival": v.Arrival, "departure": v.Departure, "load": v.Load, "slack": v.Slack,
			"to_pickup": f.Time(v.Place, r.Pickup), "from_pickup": f.Time(r.Pickup, v.Place),
			"to_dropoff": f.Time(v.Place, r.Dropoff), "from_dropoff": f.Time(r.Dropoff, v.Place),
		}
	})
	return m
}

// An order names a vehicle, and what it is to do.
type order struct {
	Vehicle *int       `json:"vehicle"`
	Ride    *int       `json:"ride"`
	To      []*float64 `json:"to"`
	Stops   []struct {
		Ride    *int `json:"ride"`
		Dropoff bool `json:"dropoff"`
	} `json:"stops"`
}

// steer sends a message, and carries out the answer.
func (p *external) steer(f *Fleet, event string, message online.Message) {
	message["time"] = f.Now()
	var a struct {
		online.Answer
		Assign []order  `json:"assign"`
		Drive  []order  `json:"drive"`
		Move   []order  `json:"move"`
		Reject []*int   `json:"reject"`
		WakeAt *float64 `json:"wake_at"`
	}
	p.child.Ask(event, message, &a)
	for _, o := range a.Assign {
		f.Assign(needed(o.Vehicle, "vehicle"), needed(o.Ride, "ride"))
	}
	for _, o := range a.Drive {
		f.Drive(needed(o.Vehicle, "vehicle"), builtin.List(len(o.Stops), func(i int) Stop {
			return Stop{needed(o.Stops[i].Ride, "ride"), o.Stops[i].Dropoff}
		}))
	}
	for _, ride := range builtin.Numbers(a.Reject) {
		f.Reject(ride)
	}
	for _, o := range a.Move {
		f.Move(needed(o.Vehicle, "vehicle"), o.goal(f))
	}
	if a.WakeAt != nil {
		f.WakeAt(*a.WakeAt)
	}
}

func needed(number *int, key string) int {
	if number == nil {
		builtin.Malformed(`an order without "` + key + `"`)
	}
	return *number
}

// goal is the end of a move: a place, or a ride's pickup.
func (o *order) goal(f *Fleet) Place {
	if o.To == nil {
		ride := needed(o.Ride, `ride" or "to`)
		if ride < 0 || ride >= f.Released() {
			abortf("ride %d has not been released", ride)
		}
		return f.Ride(ride).Pickup
	}
	if len(o.To) != 2 || o.To[0] == nil || o.To[1] == nil {
		builtin.Malformed(`a "to" that is not two numbers`)
	}
	return f.PlaceAt(*o.To[0], *o.To[1])
}
