package external

import "github.com/hindsight/hindsight/sim/routing"

type driver struct{ *session }

func (p driver) Prepare(f *routing.Fleet) error {
	return p.prepare(object{"servers": f.Servers(), "quota": f.Quota(), "real_time": f.RealTime()}, f.Forecast(), f.Rand(), nil)
}

func (p driver) Reset(f *routing.Fleet) { p.reset(f.Rand()) }

func (p driver) Release(f *routing.Fleet, request int) {
	r := f.Request(request)
	p.steer(f, "request", object{
		"request": request, "x": number(r.X), "y": number(r.Y), "penalty": number(r.Penalty), "prize": r.Prize,
		"to_origin": f.Time(request, routing.Origin), "to_earlier": list(request, func(k int) float64 { return f.Time(request, k) }),
	})
}

func (p driver) Wake(f *routing.Fleet) { p.steer(f, "wake", object{}) }

// steer adds the state of the fleet to a message, and carries out the answer.
func (p driver) steer(f *routing.Fleet, event string, message object) {
	waiting := []int{}
	for k := range f.Released() {
		if r := f.Request(k); !r.Served && !r.Rejected {
			waiting = append(waiting, k)
		}
	}
	message["time"], message["waiting"] = f.Now(), waiting
	message["servers"] = list(f.Servers(), func(s int) object {
		x, y := f.Position(s)
		return object{
			"x": number(x), "y": number(y), "idle": f.Idle(s), "to_origin": f.TimeFrom(s, routing.Origin),
			"to_waiting": list(len(waiting), func(i int) float64 { return f.TimeFrom(s, waiting[i]) }),
		}
	})
	var a struct {
		echo
		Accept []*int `json:"accept"`
		Reject []*int `json:"reject"`
		Drive  []struct {
			Server *int   `json:"server"`
			Stops  []*int `json:"stops"`
		} `json:"drive"`
		WakeAt *float64 `json:"wake_at"`
	}
	p.ask(event, message, &a)
	for _, k := range numbers(a.Accept) {
		f.Accept(k)
	}
	for _, k := range numbers(a.Reject) {
		f.Reject(k)
	}
	for _, route := range a.Drive {
		if route.Server == nil {
			missing(`a route without "server"`)
		}
		f.Drive(*route.Server, numbers(route.Stops))
	}
	if a.WakeAt != nil {
		f.WakeAt(*a.WakeAt)
	}
}
