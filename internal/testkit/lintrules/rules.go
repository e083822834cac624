//go:build ruleguard

// Package lintrules holds the project's own rules, which golangci-lint runs through gocritic's ruleguard.
package lintrules

import "github.com/quasilyte/go-ruleguard/dsl"

// oneActionALine refuses an action in the header of an if or a switch, unless the header is about its result.
func oneActionALine(m dsl.Matcher) {
	const advice = "put this action on a line of its own, above the if or the switch"
	inHeader := func(v dsl.Var) bool { return v.Node.Parent().Is("IfStmt") || v.Node.Parent().Is("SwitchStmt") }

	// These change something, and give the condition nothing to read. Several assignments at once are several actions.
	m.Match(`$_++`, `$_--`, `$_ += $_`, `$_ -= $_`, `$_ *= $_`, `$_ /= $_`, `$_ |= $_`, `$_ &= $_`, `$_ ^= $_`, `$_ <<= $_`, `$_ >>= $_`,
		`$_, $_ = $_, $_`, `$_, $_, $_ = $_, $_, $_`).
		Where(inHeader(m["$$"])).Report(advice)

	m.Match(`if $f($*_); $_ { $*_ }`, `if $f($*_); $_ { $*_ } else { $*_ }`).At(m["f"]).Report(advice)

	m.Match(`if $a = $_; $cond { $*_ }`, `if $a = $_; $cond { $*_ } else { $*_ }`).
		Where(!m["cond"].Contains(`$a`)).At(m["a"]).Report(advice)
	m.Match(`if $a, $b = $_; $cond { $*_ }`, `if $a, $b = $_; $cond { $*_ } else { $*_ }`).
		Where(!m["cond"].Contains(`$a`) && !m["cond"].Contains(`$b`)).At(m["a"]).Report(advice)
}
