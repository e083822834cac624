package policies

import (
	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/policies/fleets"
	"github.com/hindsight/hindsight/sim/dispatch"
	"github.com/hindsight/hindsight/sim/online"
)

type (
	dispatchPolicy     = online.Policy[*dispatch.Instance, dispatch.Policy]
	dispatchConditions = online.Conditions[*dispatch.Instance]
)

// mayRebalance reads the parameter that every dispatch policy takes.
func mayRebalance(params *online.Params, p dispatch.Policy) dispatch.Policy {
	if params.Bool("rebalance", false) {
		return fleets.Rebalancing{Policy: p}
	}
	return p
}

func neverShares(c *dispatchConditions) string {
	if c.Instance.MostSeats() > 1 {
		return "it never shares a ride, so it fills one seat of a vehicle; insertion does share"
	}
	return ""
}

const (
	rebalancingSource = "; rebalancing after Alonso-Mora et al. 2017"
	noFleetGuarantee  = "none, since an adversary can release each ride out of reach"
)

var dispatchEntry = catalogue.NewEntry(dispatch.Definition,
	dispatchPolicy{
		Name: "nearest", About: "on a release, send the nearest idle vehicle if it can arrive in time, and otherwise reject the ride",
		GuaranteeText: noFleetGuarantee,
		Source:        "a common baseline" + rebalancingSource,
		New:           func(p *online.Params) dispatch.Policy { return mayRebalance(p, fleets.Nearest{}) },
		Deterministic: true, Remark: neverShares,
	},
	dispatchPolicy{
		Name: "first-come", About: "let rides wait, and give each, from the oldest, the nearest idle vehicle that can arrive in time",
		GuaranteeText: noFleetGuarantee,
		Source:        "a common baseline" + rebalancingSource,
		New:           func(p *online.Params) dispatch.Policy { return mayRebalance(p, new(fleets.FirstCome)) },
		Deterministic: true, Remark: neverShares,
	},
	dispatchPolicy{
		Name: "earliest", About: "on a release, queue the ride for the vehicle, busy or idle, that can be there first",
		GuaranteeText: noFleetGuarantee,
		Source:        "a common baseline" + rebalancingSource,
		New:           func(p *online.Params) dispatch.Policy { return mayRebalance(p, new(fleets.Earliest)) },
		Deterministic: true, Remark: neverShares,
	},
	dispatchPolicy{
		Name: "batch", About: "at each multiple of `every`, pair as many waiting rides with idle vehicles as possible, with the least driving",
		GuaranteeText: noFleetGuarantee,
		Source:        "a common baseline" + rebalancingSource,
		New: func(p *online.Params) dispatch.Policy {
			return &fleets.Batch{Every: p.Float("every", 30, online.Positive), Rebalance: p.Bool("rebalance", false)}
		},
		Deterministic: true, Remark: neverShares,
	},
	dispatchPolicy{
		Name: "insertion", About: "on a release, put the pickup and the drop-off where they add the least driving to any route; it shares rides",
		GuaranteeText: noFleetGuarantee,
		Source:        "Jaw et al. 1986, in the form of RidePy (Jung and Manik 2024)" + rebalancingSource,
		New:           func(p *online.Params) dispatch.Policy { return mayRebalance(p, new(fleets.Insertion)) },
		Deterministic: true,
	},
)
