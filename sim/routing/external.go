package routing

import (
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// external is a policy that asks a child process. docs/external.md has the messages.
type external struct{ child *online.Remote }

func (p external) Prepare(f *Fleet) error {
	return p.child.Prepare(online.Message{"servers": f.Servers(), "quota": f.Quota(), "real_time": f.RealTime()}, f.Forecast(), f.Rand(), nil)
}

func (p external) Reset(f *Fleet) { p.child.Reset(f.Rand()) }

func (p external) Release(f *Fleet, request int) {
	r := f.Request(request)
	p.steer(f, "request", online.Message{
		"request": request, "x": online.OrNull(r.X), "y": online.OrNull(r.Y), "penalty": online.OrNull(r.Penalty), "prize": r.Prize,
		"to_origin": f.Time(request, Origin), "to_earlier": builtin.List(request, func(k int) float64 { return f.Time(request, k) }),
	})
}

func (p external) Wake(f *Fleet) { p.steer(f, "wake", online.Message{}) }

// steer adds the state of the fleet to a message, and carries out the answer.
func (p external) steer(f *Fleet, event string, message online.Message) {
	waiting := []int{}
	for k := range f.Released() {
		if r := f.Request(k); !r.Served && !r.Rejected {
			waiting = append(waiting, k)
		}
	}
	message["time"], message["waiting"] = f.Now(), waiting
	message["servers"] = builtin.List(f.Servers(), func(s int) online.Message {
		x, y := f.Position(s)
		return online.Message{
			"x": online.OrNull(x), "y": online.OrNull(y), "idle": f.Idle(s), "to_origin": f.TimeFrom(s, Origin),
			"to_waiting": builtin.List(len(waiting), func(i int) float64 { return f.TimeFrom(s, waiting[i]) }),
		}
	})
	var a struct {
		online.Answer
		Accept []*int `json:"accept"`
		Reject []*int `json:"reject"`
		Drive  []struct {
			Server *int   `json:"server"`
			Stops  []*int `json:"stops"`
		} `json:"drive"`
		WakeAt *float64 `json:"wake_at"`
	}
	p.child.Ask(event, message, &a)
	for _, k := range builtin.Numbers(a.Accept) {
		f.Accept(k)
	}
	for _, k := range builtin.Numbers(a.Reject) {
		f.Reject(k)
	}
	for _, route := range a.Drive {
		if route.Server == nil {
			builtin.Malformed(`a route without "server"`)
		}
		f.Drive(*route.Server, builtin.Numbers(route.Stops))
	}
	if a.WakeAt != nil {
		f.WakeAt(*a.WakeAt)
	}
}
