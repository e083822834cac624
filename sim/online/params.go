package online

import (
	"cmp"

	"github.com/hindsight/hindsight/internal/input/config"
)

// Params are the keys of a table in a scenario, or the parameters in a policy's label.
//
// Each method gives the default if the key is absent or wrong. The engine then reports a wrong
// value, or a key that nobody read, with its file and line. So there is no error to check.
type Params config.Section

func (p *Params) section() *config.Section { return (*config.Section)(p) }

// Float reads a number that obeys the rule.
func (p *Params) Float(key string, byDefault float64, rule Rule) float64 {
	return p.section().Float(key, byDefault, rule.orFinite())
}

// Int reads a whole number from least to most.
func (p *Params) Int(key string, byDefault, least, most int) int {
	return p.section().Int(key, byDefault, least, most)
}

// Bool reads true or false.
func (p *Params) Bool(key string, byDefault bool) bool { return p.section().Bool(key, byDefault) }

// Text reads any single value as text.
func (p *Params) Text(key, byDefault string) string { return p.section().String(key, byDefault) }

// Choice reads one of the options.
func (p *Params) Choice(key, byDefault string, options ...string) string {
	return p.section().Choice(key, byDefault, options...)
}

// Has reports whether the user gave the key. That does not count as reading it.
func (p *Params) Has(key string) bool { return p.section().Has(key) }

// IsNumber reports whether the key holds a number, for one that may also name a file.
func (p *Params) IsNumber(key string) bool {
	if !p.Has(key) {
		return false
	}
	_, isNumber := p.section().Node(key).Number()
	return isNumber
}

// Errorf makes an error that starts with the key, and the file and line where it stands.
func (p *Params) Errorf(key, format string, args ...any) error {
	return p.section().Errorf(key, format, args...)
}

// ParamsOf lists the keys that a function reads, with their defaults, for a [Family].
func ParamsOf(read func(*Params)) (params []Param) {
	empty := config.Read(nil, "")
	read((*Params)(empty))
	for _, p := range empty.Params() {
		params = append(params, Param(p))
	}
	return params
}

// Fail refuses the scenario, with a message about the key.
func (p *Params) Fail(key, format string, args ...any) { p.section().Fail(key, format, args...) }

// A Rule says which numbers a key or a column takes. The zero Rule takes any finite number.
// No rule takes a number other than 0 whose size is below 1e-100.
type Rule struct {
	// Wants completes the message "must be ...".
	Wants string
	Holds func(float64) bool
}

// The common rules. Probability takes the numbers from 0 to 1, and Fraction only those strictly between.
// Whole takes the integers from 0 to 10⁹.
var (
	NonNegative = ruleOf(config.NonNegative)
	Positive    = ruleOf(config.Positive)
	Probability = ruleOf(config.Probability)
	Fraction    = ruleOf(config.Fraction)
	Whole       = ruleOf(config.Whole)
)

func ruleOf(r config.Rule) Rule { return Rule{r.Wants, r.Holds} }

func (r Rule) orFinite() config.Rule {
	if r.Holds == nil {
		return config.Finite
	}
	return config.Rule{Wants: cmp.Or(r.Wants, "another number"), Holds: r.Holds}
}
