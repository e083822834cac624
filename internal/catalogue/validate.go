package catalogue

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/input/table"
	"github.com/hindsight/hindsight/internal/output/store"
	"github.com/hindsight/hindsight/sim/online"
)

var (
	// A name must survive a label, a list in a flag, and a shell.
	plainName = regexp.MustCompile(`^[\pL\pN][\pL\pN_.+-]*$`)
	// A column must be a name that SQL and pandas take as it is.
	columnName = regexp.MustCompile(`^[a-z][a-z0-9_]*$`)
)

// Validate says what is wrong with a problem or its policies, before any of them runs.
func (e *Entry) Validate() error {
	p := e.Problem
	err := cmp.Or(validateFunctions(p), validateFigures(p), validateEvents(p), validateMarks(p), validateAdversaries(p), validateSearchSpaces(p), e.validatePolicies())
	if err != nil {
		return fmt.Errorf("problem %q: %w", p.Name, err)
	}
	return nil
}

func validateFunctions(p *Problem) error {
	switch {
	case !plainName.MatchString(p.Name):
		return errors.New("its Name must be letters and digits, with any of _ . + - between them")
	case p.Load == nil:
		return errors.New("it has no Load")
	case p.NewWorld == nil:
		return errors.New("it has no NewWorld")
	case p.HasLP && p.NewSolver == nil:
		return errors.New("it has HasLP, but no NewSolver")
	}
	return nil
}

// claimColumn adds a column to those that a table has.
func claimColumn(taken *[]string, what, name string) error {
	switch {
	case !columnName.MatchString(name):
		return fmt.Errorf("the %s %q must be lower-case letters, digits and _, with a letter first", what, name)
	case slices.Contains(*taken, name):
		return fmt.Errorf("the %s %q would make a second column of that name; choose another", what, name)
	}
	*taken = append(*taken, name)
	return nil
}

func validateFigures(p *Problem) error {
	taken := store.ReservedForFigures()
	for _, f := range p.Figures {
		for _, suffix := range []string{"", "_low", "_high"} { // the summary has an interval for each
			if err := claimColumn(&taken, "figure", f.Name+suffix); err != nil {
				return err
			}
		}
	}
	return nil
}

func validateEvents(p *Problem) error {
	taken := store.ReservedForEvents()
	for _, c := range p.EventColumns {
		if err := claimColumn(&taken, "event column", c.Name); err != nil {
			return err
		}
	}
	if p.Paths == nil {
		return nil
	}
	for _, want := range []online.EventColumn{{Name: p.Paths.Mover, Integer: true}, {Name: p.Paths.X}, {Name: p.Paths.Y}} {
		if !slices.Contains(p.EventColumns, want) {
			return fmt.Errorf("its Paths need the event column %+v", want)
		}
	}
	return nil
}

func validateMarks(p *Problem) error {
	taken := []string{"type", "time"} // a log's other columns
	for _, m := range p.Marks {
		if !columnName.MatchString(m.Name) || slices.Contains(taken, table.Fold(m.Name)) {
			return fmt.Errorf("the mark %q needs a name of its own, of lower-case letters, digits and _, other than type and time", m.Name)
		}
		taken = append(taken, table.Fold(m.Name))
	}
	return nil
}

func validateAdversaries(p *Problem) error {
	var names []string
	for _, a := range p.Adversaries {
		if a.New == nil || !plainName.MatchString(a.Name) || slices.Contains(names, a.Name) {
			return fmt.Errorf("the adversary %q needs a New, and a plain name of its own", a.Name)
		}
		names = append(names, a.Name)
	}
	return nil
}

func (e *Entry) validatePolicies() error {
	var names []string
	for _, p := range e.Policies {
		switch {
		case !plainName.MatchString(p.Name) || strings.EqualFold(p.Name, store.HindsightPolicy):
			return fmt.Errorf("a policy cannot be named %q: use letters and digits, with any of _ . + - between them, and not the word hindsight", p.Name)
		case slices.Contains(names, p.Name):
			return fmt.Errorf("two policies are named %q", p.Name)
		case (p.New == nil) == (p.Configure == nil):
			return fmt.Errorf("the policy %q must have either New or Configure", p.Name)
		case p.Configure != nil && (p.Fits != nil || p.Guarantee != nil || p.Remark != nil || p.Deterministic || p.BytesPerArrival != 0):
			return fmt.Errorf("the policy %q has Configure, so its Fits, Guarantee and the like belong in the Policy that Configure gives", p.Name)
		}
		names = append(names, p.Name)
	}
	return nil
}

func validateSearchSpaces(p *Problem) error {
	for _, s := range p.SearchSpaces {
		for _, r := range slices.Concat(s.Keys, s.Requests.Columns, s.Nodes.Columns, s.Edges.Columns) {
			whole := r.Min == math.Trunc(r.Min) && r.Max == math.Trunc(r.Max)
			if r.Name == "" || !(-1e9 <= r.Min && r.Min <= r.Max && r.Max <= 1e9) || r.Integer && !whole {
				return fmt.Errorf("the range %+v of its SearchSpaces needs a Name, and a Min and Max in that order, within ±1e9, and whole if it is Integer", r)
			}
		}
		for _, t := range []online.SearchTable{s.Requests, s.Nodes, s.Edges} {
			if t.Key != "" && t.Key != "arrivals.file" && !strings.HasPrefix(t.Key, "instance.") {
				return fmt.Errorf(`the Key %q of its SearchSpaces must start with "instance.", or be "arrivals.file"`, t.Key)
			}
		}
		if err := validateRangeNames(p, s); err != nil {
			return err
		}
		wide := s.Edges.Key == "" && len(s.Edges.Columns) > 0
		if s.Requests.Key == "" && len(s.Requests.Columns) > 0 || s.Nodes.Key == "" && len(s.Nodes.Columns) > 0 ||
			wide && (len(s.Edges.Columns) > 1 || len(s.Requests.Columns) == 0) {
			return errors.New("a table of its SearchSpaces has Columns, but no Key")
		}
	}
	return nil
}

// validateRangeNames refuses a column that the search would print, and yet no run would use.
func validateRangeNames(p *Problem, s online.SearchSpace) error {
	for _, r := range s.Requests.Columns {
		isMark := slices.ContainsFunc(p.Marks, func(m online.Mark[any]) bool { return m.Name == r.Name })
		switch {
		case r.Name == "type":
			return errors.New(`its SearchSpaces cannot have a range named "type": the search writes that column itself`)
		case isMark && s.Requests.Key != "arrivals.file":
			return fmt.Errorf(`%q is a mark, which only a log can give, so the Requests of its SearchSpaces need the Key "arrivals.file"`, r.Name)
		}
	}
	return nil
}
