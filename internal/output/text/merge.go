package text

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	// A word is a quotation, a name with its number such as Theorem 30, or else runs to the next space or bracket.
	word = regexp.MustCompile(`"[^"]*"|\b(?:[A-Z][a-z]+|replication|line|city) \d\S*|[^\s()]+`)
	// A quantity is a whole word, but for the punctuation after it. Digits in a file's name are none.
	quantity = regexp.MustCompile(`^(-?(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?(?:e[-+]\d+)?%?)[,;:.]?$`)
)

// split gives the quantities in a sentence, and the texts before, between and after them.
func split(sentence string) (texts, quantities []string) {
	done := 0
	for _, at := range word.FindAllStringIndex(sentence, -1) {
		if match := quantity.FindStringSubmatch(sentence[at[0]:at[1]]); match != nil {
			texts = append(texts, sentence[done:at[0]])
			quantities = append(quantities, match[1])
			done = at[0] + len(match[1])
		}
	}
	return append(texts, sentence[done:]), quantities
}

// Pattern is the same for sentences that differ only in their quantities.
func Pattern(sentence string) string {
	texts, _ := split(sentence)
	return fmt.Sprintf("%q", texts)
}

// Merge makes one sentence of several with one [Pattern]: "5 cars" and "20 cars" give "5 to 20 cars".
// If the sentences form a series in which several quantities vary, one that only falls is given as it falls,
// so that the ranges can be read side by side.
func Merge(sentences []string, series bool) string {
	texts, _ := split(sentences[0])
	columns := make([][]string, len(texts)-1)
	for _, sentence := range sentences {
		_, quantities := split(sentence)
		for i, q := range quantities {
			columns[i] = append(columns[i], q)
		}
	}
	varying := 0
	for _, column := range columns {
		if from, to := ends(column, false); from != to {
			varying++
		}
	}
	var merged strings.Builder
	for i, column := range columns {
		from, to := ends(column, series && varying > 1)
		merged.WriteString(texts[i])
		switch {
		case from == to:
			merged.WriteString(from)
		case strings.HasSuffix(texts[i], " to ") || strings.HasPrefix(texts[i+1], " to "): // it is itself the end of a range
			merged.WriteString("(" + from + " to " + to + ")")
		default:
			merged.WriteString(from + " to " + to)
		}
	}
	return merged.String() + texts[len(columns)]
}

// ends gives the least and the greatest quantity, in the order that Merge describes.
func ends(quantities []string, series bool) (from, to string) {
	rising := func(a, b string) int { return cmp.Compare(valueOf(a), valueOf(b)) }
	least, greatest := slices.MinFunc(quantities, rising), slices.MaxFunc(quantities, rising)
	if series && slices.IsSortedFunc(quantities, func(a, b string) int { return rising(b, a) }) {
		return greatest, least
	}
	return least, greatest
}

func valueOf(quantity string) float64 {
	digits := strings.ReplaceAll(strings.TrimSuffix(quantity, "%"), ",", "")
	v, _ := strconv.ParseFloat(digits, 64) // split has checked its form
	return v
}

// Spans lists rising numbers, such as "0, 1, 4 to 9".
func Spans(numbers []int) string {
	var parts []string
	for len(numbers) > 0 {
		n := 1
		for n < len(numbers) && numbers[n] == numbers[0]+n {
			n++
		}
		if n < 3 {
			n = 1
			parts = append(parts, strconv.Itoa(numbers[0]))
		} else {
			parts = append(parts, fmt.Sprintf("%d to %d", numbers[0], numbers[n-1]))
		}
		numbers = numbers[n:]
	}
	return strings.Join(parts, ", ")
}
