package report

import (
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/output/store"
)

// findingPlot is the name of the plot that the page opens with.
const findingPlot = "finding"

// plots lists all, the finding's first.
func (r *Report) plots() (all []*plot) {
	if r.finding.plot != nil {
		all = append(all, r.finding.plot)
	}
	all = append(all, r.sweeps...)
	for _, p := range r.points {
		all = append(all, p.plots...)
		for _, c := range p.comparisons {
			all = append(all, c.panels...)
		}
	}
	return all
}

// Retitle gives plots, by their names, a title of the user's.
func (r *Report) Retitle(titles map[string]string) error {
	var names []string
	all := r.plots()
	for _, c := range all {
		names = append(names, c.Name)
	}
	for _, name := range slices.Sorted(maps.Keys(titles)) {
		at := slices.Index(names, name)
		if at < 0 {
			return fmt.Errorf("--title: this report has no plot %q; it has %s", name, strings.Join(names, ", "))
		}
		all[at].Title = titles[name]
	}
	return nil
}

// SavePlots writes each plot into a folder, in each format, and gives the number of files.
func (r *Report) SavePlots(dir string, formats []string, withTitles bool) (int, error) {
	all := r.plots()
	for _, c := range all {
		for _, format := range formats {
			err := store.WriteFile(filepath.Join(dir, c.Name+"."+format), func(w io.Writer) error { return c.Write(w, format, withTitles) })
			if err != nil {
				return 0, err
			}
		}
	}
	return len(all) * len(formats), nil
}
