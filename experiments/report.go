package experiments

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/internal/output/chart"
	"github.com/hindsight/hindsight/internal/output/export"
	"github.com/hindsight/hindsight/internal/output/program"
	"github.com/hindsight/hindsight/internal/output/report"
	"github.com/hindsight/hindsight/internal/output/store"
)

// ReportOptions say which files [Report] writes. The zero ReportOptions asks for the page alone.
type ReportOptions struct {
	// Out is the HTML page. The default is report.html in the result folder.
	Out string
	// Plots lists formats, out of "svg" and "pdf". Each figure is also saved in these, in a folder named after the page.
	Plots []string
	// Titles gives plots, by the names of their files, a title of your own. The first plot's name is "finding".
	Titles map[string]string
	// NoTitles saves the plots without any, for a paper that has captions.
	NoTitles bool
	// CSV, if set, is a file for the summary.
	CSV string
	// Note is told where each file is, and whether the study is unfinished.
	Note func(string)
}

// Report draws a result folder, or the folder of a search for the worst case, as docs/report.md describes.
// It replaces files of the same name. The folder's problem need not be registered.
func Report(ctx context.Context, dir string, o ReportOptions) (err error) {
	o.Plots = slices.Compact(slices.Sorted(slices.Values(o.Plots)))
	studyDir, tracedDir := dir, dir
	var worst *report.Worst
	if isWorstFolder(dir) {
		worst, err = describeWorst(dir)
		if err != nil {
			return err
		}
		studyDir, tracedDir = filepath.Join(dir, worstResult), worst.Traced
	}
	if err := o.check(o.page(dir), studyDir, tracedDir); err != nil {
		return badInput(err)
	}
	result, err := Summarize(studyDir)
	if err != nil {
		return err
	}
	study, err := store.ReadStudy(studyDir)
	if err != nil {
		return badInput(err)
	}
	pictures, done := storedPictures(tracedDir, study.Problem)
	defer done()
	summary := reportSummary(study, result)
	summary.Command, summary.Pictures, summary.Worst = o.command(dir), pictures, worst
	drawn, err := report.New(ctx, studyDir, summary)
	if err == nil {
		err = drawn.Retitle(o.Titles)
	}
	if err != nil {
		return cmp.Or(ctx.Err(), badInput(err))
	}
	if result.Done < result.Total {
		o.note("Only %d of the %d replications are done", result.Done, result.Total)
	}
	return o.save(o.page(dir), drawn, result.Rows)
}

func (o ReportOptions) page(dir string) string {
	return cmp.Or(o.Out, filepath.Join(dir, "report.html"))
}

func (o ReportOptions) note(format string, args ...any) {
	if o.Note != nil {
		o.Note(fmt.Sprintf(format, args...))
	}
}

func (o ReportOptions) save(page string, drawn *report.Report, rows []Row) error {
	if err := store.WriteFile(page, drawn.WriteHTML); err != nil {
		return err
	}
	o.note("The report is in %s", page)
	if o.CSV != "" {
		if err := store.WriteFile(o.CSV, func(w io.Writer) error { return export.WriteCSV(w, rows) }); err != nil {
			return err
		}
		o.note("The summary is in %s", o.CSV)
	}
	if len(o.Plots) > 0 {
		folder := strings.TrimSuffix(page, filepath.Ext(page)) + "-plots"
		n, err := drawn.SavePlots(folder, o.Plots, !o.NoTitles)
		if err != nil {
			return err
		}
		o.note("%d plots are in %s", n, folder)
	}
	return nil
}

// command gives the words of the command that makes the same report.
func (o ReportOptions) command(dir string) []string {
	words := program.Command("report", report.Operand(dir))
	for _, flag := range [][]string{{"--out", o.Out}, {"--plots", strings.Join(o.Plots, ",")}, {"--csv", o.CSV}} {
		if flag[1] != "" {
			words = append(words, flag...)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(o.Titles)) {
		words = append(words, "--title", name+"="+o.Titles[name])
	}
	if o.NoTitles {
		words = append(words, "--no-title")
	}
	return words
}

func (o ReportOptions) check(page string, studies ...string) error {
	for _, format := range o.Plots {
		if !slices.Contains(chart.Formats, format) {
			return fmt.Errorf("--plots takes svg, pdf or svg,pdf, not %q", format)
		}
	}
	if o.NoTitles && (len(o.Plots) == 0 || len(o.Titles) > 0) {
		return errors.New("--no-title is for the files that --plots saves, and does not go with --title")
	}
	if o.CSV != "" && resolvedPath(page) == resolvedPath(o.CSV) {
		return fmt.Errorf("--csv names the same file as the page, %s", page)
	}
	for _, dir := range studies {
		if err := errors.Join(checkReportFile("--out", dir, page), checkReportFile("--csv", dir, o.CSV)); err != nil {
			return err
		}
	}
	return nil
}

// checkReportFile keeps a slip from replacing a device, or a part of the study.
func checkReportFile(flag, dir, path string) error {
	if path == "" {
		return nil
	}
	info, err := os.Lstat(path)
	if err == nil && !info.Mode().IsRegular() || os.IsPathSeparator(path[len(path)-1]) {
		return fmt.Errorf("%s must name an ordinary file, and %s is not one", flag, path)
	}
	inside, _ := filepath.Rel(resolvedPath(dir), resolvedPath(path)) // empty on another drive
	top, _, _ := strings.Cut(filepath.ToSlash(inside), "/")
	if slices.Contains([]string{"study.json", "summary.parquet", "inputs"}, top) || slices.Contains(store.Tables, top) {
		return fmt.Errorf("%s %s would write into the study's own files", flag, path)
	}
	return nil
}

// resolvedPath makes a path absolute, and follows the links in as much of it as exists.
func resolvedPath(path string) string {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return path
	}
	if resolved, err := filepath.EvalSymlinks(absolute); err == nil {
		return resolved
	}
	parent := filepath.Dir(absolute)
	if parent == absolute {
		return absolute
	}
	return filepath.Join(resolvedPath(parent), filepath.Base(absolute))
}

func reportSummary(study *store.Study, result *Result) report.Summary {
	s := report.Summary{Done: result.Done, Total: result.Total}
	if len(result.Rows) == 0 {
		return s
	}
	s.Table = result.columns()
	s.Notes = slices.Concat(result.legend(), result.Notes())
	if _, err := catalogue.Find(study.Problem); err != nil {
		s.UnknownProblem = true
	} else {
		s.Own = unregistered(study)
	}
	for _, row := range result.Rows {
		s.Rows = append(s.Rows, reportRow(row))
	}
	return s
}

func reportRow(row Row) report.Row {
	r := report.Row{Point: row.Point, Summary: row.Summary, Exact: row.Exact != nil && *row.Exact}
	for _, f := range row.Swept {
		r.Swept = append(r.Swept, f.Value)
	}
	for i, f := range row.Figures {
		r.Figures = append(r.Figures, report.Figure{Mean: f.Value.(float64), Low: row.FiguresLow[i], High: row.FiguresHigh[i]})
	}
	return r
}
