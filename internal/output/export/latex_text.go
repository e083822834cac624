package export

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/hindsight/hindsight/internal/output/text"
)

// symbols gives the LaTeX of each character that cannot stand for itself. All of it works without a package, in any font encoding.
var symbols = map[rune]string{
	'#': `\#`, '$': `\$`, '%': `\%`, '&': `\&`, '_': `\_`, '{': `\{`, '}': `\}`,
	'\\': `\textbackslash{}`, '^': `\textasciicircum{}`, '~': `\textasciitilde{}`,
	// The default font has other signs in these places.
	'<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`, '"': `\texttt{\char34}`, '`': "\\`{}",
	// After the end of a row or a rule, these would be read as its options.
	'[': `{[}`, ']': `{]}`, '*': `{*}`,

	'ß': `\ss{}`, 'æ': `\ae{}`, 'Æ': `\AE{}`, 'œ': `\oe{}`, 'Œ': `\OE{}`, 'ø': `\o{}`, 'Ø': `\O{}`, 'ł': `\l{}`, 'Ł': `\L{}`, 'ı': `\i{}`,
	'–': `--`, '—': `---`, '‘': "{}`{}", '’': `'{}`, '“': "{}``{}", '”': `''{}`, '…': `\dots{}`, '\u00a0': `~`,
	'£': `\pounds{}`, '€': `\texteuro{}`, '§': `\S{}`, '†': `$\dagger$`, '‡': `$\ddagger$`, '°': `$^\circ$`, '²': `$^2$`, '³': `$^3$`,
	'±': `$\pm$`, '×': `$\times$`, '·': `$\cdot$`, '−': `$-$`, '≤': `$\le$`, '≥': `$\ge$`, '≈': `$\approx$`, '≠': `$\ne$`, '∞': `$\infty$`, '→': `$\to$`,

	'α': `$\alpha$`, 'β': `$\beta$`, 'γ': `$\gamma$`, 'δ': `$\delta$`, 'ε': `$\varepsilon$`, 'ζ': `$\zeta$`, 'η': `$\eta$`, 'θ': `$\theta$`,
	'ι': `$\iota$`, 'κ': `$\kappa$`, 'λ': `$\lambda$`, 'μ': `$\mu$`, 'µ': `$\mu$`, 'ν': `$\nu$`, 'ξ': `$\xi$`, 'ο': `$o$`, 'π': `$\pi$`, 'ρ': `$\rho$`,
	'σ': `$\sigma$`, 'τ': `$\tau$`, 'υ': `$\upsilon$`, 'φ': `$\varphi$`, 'χ': `$\chi$`, 'ψ': `$\psi$`, 'ω': `$\omega$`,
	'Γ': `$\Gamma$`, 'Δ': `$\Delta$`, 'Θ': `$\Theta$`, 'Λ': `$\Lambda$`, 'Ξ': `$\Xi$`, 'Π': `$\Pi$`, 'Σ': `$\Sigma$`, 'Φ': `$\Phi$`, 'Ψ': `$\Psi$`, 'Ω': `$\Omega$`,
}

// accents gives the command for each combining mark.
var accents = map[rune]string{
	'\u0300': "\\`", '\u0301': `\'`, '\u0302': `\^`, '\u0303': `\~`, '\u0304': `\=`, '\u0306': `\u`, '\u0307': `\.`,
	'\u0308': `\"`, '\u030a': `\r`, '\u030b': `\H`, '\u030c': `\v`, '\u0323': `\d`, '\u0327': `\c`,
}

// A wordPart ends where a line may break: after punctuation, or in a very long word.
var wordPart = regexp.MustCompile(`[^,:;=/ ]{0,24}[,:;=/ ]*`)

// breakableLaTeX is escapeLaTeX for text that must wrap, though it may have no spaces.
func breakableLaTeX(plain string) string {
	var b strings.Builder
	parts := wordPart.FindAllString(norm.NFC.String(plain), -1)
	for i, part := range parts {
		b.WriteString(escapeLaTeX(part))
		if i+1 < len(parts) && !strings.HasSuffix(part, " ") {
			b.WriteString(`\allowbreak{}`)
		}
	}
	return b.String()
}

// escapeLaTeX gives ASCII that pdflatex sets as the plain text.
func escapeLaTeX(plain string) string {
	characters := []rune(norm.NFC.String(text.Printable(plain, false)))
	escaped := make([]string, len(characters))
	for i, c := range characters {
		escaped[i] = latexCharacter(c)
		if i+1 == len(characters) {
			break
		}
		next := characters[i+1]
		switch {
		case c == '-' && unicode.IsDigit(next) && (i == 0 || strings.ContainsRune(" [=", characters[i-1])):
			escaped[i] = `$-$`
		case strings.ContainsRune("-–—',", c) && (strings.ContainsRune("-',", next) || next > unicode.MaxASCII): // two would join into one sign
			escaped[i] += "{}"
		}
	}
	return strings.Join(escaped, "")
}

// latexCharacter names a character by its code point, as in [U+6771], if the standard fonts lack it.
func latexCharacter(c rune) string {
	if symbol, found := symbols[c]; found {
		return symbol
	}
	if c <= unicode.MaxASCII {
		return string(c)
	}
	parts := []rune(norm.NFD.String(string(c)))
	if len(parts) == 2 && parts[0] <= unicode.MaxASCII && accents[parts[1]] != "" && unicode.IsLetter(parts[0]) {
		return fmt.Sprintf("%s{%c}", accents[parts[1]], parts[0])
	}
	return fmt.Sprintf("{[}U+%04X{]}", c)
}
