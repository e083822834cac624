package input

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/hindsight/hindsight/internal/input/config"
)

// An Output writes tables into a folder, and gathers the section of a scenario that reads them
// again. It is online.Output under another name, so its fields stay unexported.
type Output struct {
	dir     string
	section *config.Node
	closers []func() error
	err     error // the first
}

// NewOutput writes into a folder that exists.
func NewOutput(dir string) *Output {
	return &Output{dir: dir, section: &config.Node{Value: config.Table{}}}
}

// Key sets a key to a string, a number, a bool, or a slice of them.
func (o *Output) Key(name string, value any) {
	text, err := json.Marshal(value) // for these values, JSON is TOML too
	if err != nil {
		text = []byte(cell(value)) // JSON lacks infinity
	}
	o.section = o.section.With([]string{name}, config.ParseValue(string(text), config.Origin{Dir: o.dir}))
}

// Table starts KEY.csv, and gives the function that adds a row.
func (o *Output) Table(key string, columns ...string) (addRow func(cells ...any)) {
	o.Key(key, key+".csv")
	file, err := os.Create(filepath.Join(o.dir, key+".csv"))
	if err != nil {
		o.err = cmp.Or(o.err, err)
		return func(...any) {}
	}
	w := bufio.NewWriter(file) // it keeps its first error for Flush
	o.closers = append(o.closers, w.Flush, file.Close)
	addRow = func(cells ...any) {
		if len(cells) != len(columns) {
			o.err = cmp.Or(o.err, fmt.Errorf("the table %s has %d columns, but was given a row of %d", key, len(columns), len(cells)))
		}
		texts := make([]string, len(cells))
		for i, c := range cells {
			texts[i] = cell(c)
		}
		fmt.Fprintln(w, strings.Join(texts, ","))
	}
	header := make([]any, len(columns))
	for i, name := range columns {
		header[i] = name
	}
	addRow(header...)
	return addRow
}

// Close finishes the files, and gives the section.
func (o *Output) Close() (*config.Node, error) {
	for _, finish := range o.closers {
		o.err = cmp.Or(o.err, finish())
	}
	return o.section, o.err
}

// plainText needs no quotes. Anything else might be taken for a separator or a comment.
var plainText = regexp.MustCompile(`^[\pL\pN_.-]*$`)

// cell gives a number with every digit that it needs to be read back exactly.
func cell(value any) string {
	v, isFloat := value.(float64)
	switch size := math.Abs(v); {
	case !isFloat:
	case math.IsInf(v, 0):
		return strings.ToLower(strings.TrimPrefix(fmt.Sprint(v), "+"))
	case size == 0 || size >= 1e-6 && size < 1e21:
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	text := fmt.Sprint(value)
	if isFloat || plainText.MatchString(text) {
		return text
	}
	return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
}
