package cases

import (
	"math/big"
	"slices"
)

// A Chance is the probability of a case, as a fraction that need not be in lowest terms.
type Chance struct {
	numerator, denominator big.Int
	known                  bool // false if some weight is not recognised as a fraction
	factor                 big.Int
}

// Set makes it the probability of the cases that some trees have just run, all together.
func (c *Chance) Set(trees ...*Tree) {
	c.numerator.SetInt64(1)
	c.denominator.SetInt64(1)
	c.known = true
	for _, t := range trees {
		for i := range t.depth {
			c.multiply(&t.path[i])
		}
	}
}

func (c *Chance) multiply(by *choice) {
	if by.possible == 1 || !c.known {
		return
	}
	if by.even {
		c.denominator.Mul(&c.denominator, c.factor.SetInt64(int64(by.possible)))
		return
	}
	if !slices.Equal(by.sharesOf, by.weights) {
		by.shares, by.sharesOf = shares(by.weights), append(by.sharesOf[:0], by.weights...)
	}
	if by.shares == nil {
		c.known = false
		return
	}
	c.numerator.Mul(&c.numerator, by.shares[by.taken].Num())
	c.denominator.Mul(&c.denominator, by.shares[by.taken].Denom())
}

// A Fraction is an expectation without rounding. The zero Fraction is 0.
type Fraction struct {
	// Most cases repeat a value and a denominator. Their numerators are added first, which needs no common divisor.
	groups  map[group]*big.Int
	sum     big.Rat
	unknown bool
	digits  []byte
}

type group struct {
	value       float64
	denominator string
}

const (
	mostGroups = 4096
	// mostBits gives up on a denominator of over 1,200 digits, which would slow every sum.
	mostBits = 4096
)

// Add adds a case's value, times its chance.
func (f *Fraction) Add(c *Chance, value float64) {
	f.unknown = f.unknown || !c.known
	if f.unknown {
		return
	}
	size := (c.denominator.BitLen() + 7) / 8
	f.digits = c.denominator.FillBytes(slices.Grow(f.digits[:0], size)[:size])
	if numerator := f.groups[group{value, string(f.digits)}]; numerator != nil {
		numerator.Add(numerator, &c.numerator)
		return
	}
	if f.groups == nil || len(f.groups) == mostGroups {
		f.addGroups()
	}
	f.groups[group{value, string(f.digits)}] = new(big.Int).Set(&c.numerator)
}

// addGroups moves the groups into the sum. Their order does not matter, since nothing is rounded.
func (f *Fraction) addGroups() {
	for g, numerator := range f.groups {
		value := recognise(g.value)
		if value == nil || f.sum.Denom().BitLen() > mostBits {
			f.unknown = true
			break
		}
		chance := new(big.Rat).SetFrac(numerator, new(big.Int).SetBytes([]byte(g.denominator)))
		f.sum.Add(&f.sum, chance.Mul(chance, value))
	}
	f.groups = map[group]*big.Int{}
}

// Sum gives the expectation, or nil if some value or weight was not recognised as a fraction.
func (f *Fraction) Sum() *big.Rat {
	f.addGroups()
	if f.unknown || f.sum.Denom().BitLen() > mostBits {
		return nil
	}
	return &f.sum
}
