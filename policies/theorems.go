package policies

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/policies/pricing"
	"github.com/hindsight/hindsight/sim/online"
)

// A packingShape is what the learning policies' theorems ask about an instance.
type packingShape struct {
	types     int // only ola-heterogeneous reads it
	resources int
	options   int     // the most that a request has
	capacity  float64 // of the scarcest resource, in units of the largest amount that an option takes of it
	costly    bool
}

// A theorem gives 1 − loss·ε if the least capacity is at least factor·m·ln(nq/ε)/ε^power.
type theorem struct {
	number              int
	factor, power, loss float64
	costs               bool // it is the one that allows costs, and needs one option a customer
}

// ratio gives the guarantee, or else the reason for none.
func (t theorem) ratio(rule pricing.Rule, p packingShape, c *online.RunConditions) (float64, string) {
	f := c.Forecast
	epsilon, groups := rule.Share(1/p.capacity), f.Groups()
	if rule.Heterogeneous { // c bounds how far the groups' shares differ at the time of learning
		least, most := 1.0, 0.0
		for _, g := range groups {
			share := g.CDF(rule.Times(f).Quantile(epsilon))
			least, most = min(least, share), max(most, share)
		}
		t.factor, t.loss = t.factor*most/least, t.loss+most/least
	}
	past, pastNeeded := float64(cmp.Or(f.Past(), rule.Past)), 5*math.Log(1/epsilon)/(epsilon*epsilon)
	needed := t.factor * float64(p.resources) * math.Log(max(1, c.Size*float64(p.options))/epsilon) / math.Pow(epsilon, t.power)
	alike := c.Model.RandomOrder() || c.Model == arrivals.ModelHeterogeneous && (len(groups) == 1 || rule.Heterogeneous)
	switch {
	case p.capacity < needed:
		return 0, fmt.Sprintf("needs capacities of %.3g times the largest amount, which is %.3g times what there is", needed, needed/p.capacity)
	case !alike || !c.TrueForecast && rule.Past == 0:
		return 0, "needs arrival times that are i.i.d., from the distribution in the forecast"
	case crowded(rule, epsilon, c):
		return 0, "needs continuous arrival times, but many customers share an instant at which it learns"
	case (c.Model == arrivals.ModelPermutation || c.Model == arrivals.ModelIID) && c.Size*epsilon < 1:
		return 0, "needs 1/ε customers where their times are fixed, since the first is always turned away"
	case p.costly && !t.costs || t.costs && p.options > 1:
		return 0, "covers costs only for fia, and that only with one option a customer"
	case rule.Past > 0 && (past < pastNeeded || rule.Slack != 6 || f.Past() > 0):
		return 0, fmt.Sprintf("needs slack=6, and a drawn past sample of %.3g", pastNeeded)
	case t.loss*epsilon >= 1:
		return 0, fmt.Sprintf("gives only 1 − %.3gε", t.loss)
	}
	return 1 - t.loss*epsilon, ""
}

// crowded reports whether Assumption 3 fails where it matters: whether more than the share l
// has come, by over one customer, when the rule learns for l.
func crowded(rule pricing.Rule, epsilon float64, c *online.RunConditions) bool {
	times := rule.Times(c.Forecast)
	for l := epsilon; l < 1; l *= 2 {
		share := l
		if rule.Past > 0 { // its estimate may be as late as the quantile (1 + h)·l (Lemma 48)
			share = min(1, l+epsilon*math.Sqrt(l))
		}
		if times.CDF(times.Quantile(share)) > share+min(1/c.Size, epsilon) {
			return true
		}
		if !rule.Dynamic {
			break
		}
	}
	return false
}

func learnable(rule pricing.Rule, p packingShape, c *online.RunConditions) error {
	times := rule.Times(c.Forecast)
	if times == nil {
		return errors.New("it needs the distribution of arrival times: use random arrivals, or name a past log as arrivals.history")
	}
	learns := times.Quantile(rule.Share(1 / p.capacity))
	for typ := 0; rule.Heterogeneous && typ < p.types; typ++ {
		if c.Forecast.TimesOf(typ).CDF(learns) == 0 {
			return fmt.Errorf("it learns at time %.4g, but type %q cannot have arrived by then", learns, c.TypeNames[typ])
		}
	}
	return nil
}
