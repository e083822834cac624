package input

import "fmt"

// Counted gives a number with its noun, such as "1 type" or "30 types".
func Counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
