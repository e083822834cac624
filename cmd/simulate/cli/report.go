package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/internal/output/report"
	"github.com/hindsight/hindsight/internal/output/store"
)

func reportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "report DIR",
		Short: "Draw a stored study as one HTML page, which works offline",
		Example: `  simulate run triangle --out results/triangle
  simulate report results/triangle
  simulate report results/triangle --plots svg,pdf --csv triangle.csv`,
		Args: cobra.ExactArgs(1),
	}
	out := cmd.Flags().String("out", "", "the HTML `file` (default DIR/report.html)")
	formats := cmd.Flags().StringSlice("plots", nil, "also save each figure, as `svg,pdf` or one of them, in a folder beside the page")
	csv := cmd.Flags().String("csv", "", "also export the summary to a CSV `file`")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		dir := args[0]
		page := cmp.Or(*out, filepath.Join(dir, "report.html"))
		*formats = slices.Compact(slices.Sorted(slices.Values(*formats)))
		if err := checkReportFlags(dir, page, *csv, *formats); err != nil {
			return err
		}
		result, err := experiments.Summarize(dir)
		if err != nil {
			return err
		}
		summary := reportSummary(result)
		summary.Command = []string{"simulate", "report", report.Operand(dir)}
		for _, flag := range [][]string{{"--out", *out}, {"--plots", strings.Join(*formats, ",")}, {"--csv", *csv}} {
			if flag[1] != "" {
				summary.Command = append(summary.Command, flag...)
			}
		}
		r, err := report.New(cmd.Context(), dir, summary)
		if err != nil {
			return &experiments.InputError{Err: err}
		}
		noteUnfinished(cmd, result)
		tell := func(what, path string) { fmt.Fprintln(cmd.ErrOrStderr(), what, printable(path, false)) }
		if err := store.WriteFile(page, r.WriteHTML); err != nil {
			return err
		}
		tell("The report is in", page)
		if *csv != "" {
			if err := store.WriteFile(*csv, func(w io.Writer) error { return report.WriteCSV(w, result.Rows) }); err != nil {
				return err
			}
			tell("The summary is in", *csv)
		}
		if len(*formats) > 0 {
			folder := strings.TrimSuffix(page, filepath.Ext(page)) + "-plots"
			n, err := r.SavePlots(folder, *formats)
			if err != nil {
				return err
			}
			tell(fmt.Sprintf("%d plots are in", n), folder)
		}
		return nil
	}
	return cmd
}

func checkReportFlags(dir, page, csv string, formats []string) error {
	for _, format := range formats {
		if !slices.Contains(report.Formats, format) {
			return usageError("--plots takes svg, pdf or svg,pdf, not %q", format)
		}
	}
	if absolute(page) == absolute(csv) {
		return usageError("--csv names the same file as the page, %s", page)
	}
	return errors.Join(checkReportFile("--out", dir, page), checkReportFile("--csv", dir, csv))
}

// checkReportFile keeps a slip from replacing a device, or a part of the study.
func checkReportFile(flag, dir, path string) error {
	if path == "" {
		return nil
	}
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() || os.IsPathSeparator(path[len(path)-1]) {
		return usageError("%s must name an ordinary file, and %s is not one", flag, path)
	}
	inside, _ := filepath.Rel(absolute(dir), absolute(path)) // empty on another drive
	top, _, _ := strings.Cut(filepath.ToSlash(inside), "/")
	if slices.Contains(append([]string{"study.json", "summary.parquet", "inputs"}, store.Tables...), top) {
		return usageError("%s %s would write into the study's own files", flag, path)
	}
	return nil
}

func absolute(path string) string {
	if abs, err := filepath.Abs(path); err == nil && path != "" {
		return abs
	}
	return path
}

func reportSummary(result *experiments.Result) report.Summary {
	s := report.Summary{Done: result.Done, Total: result.Total}
	if len(result.Rows) == 0 {
		return s
	}
	s.Notes = slices.Concat(legend(result), facts(result))
	for _, c := range resultColumns(result) {
		s.Table = append(s.Table, report.Column{Title: c.title, Right: c.right, Cells: c.cells})
	}
	builtIn, _ := experiments.List("policies") // the topic is ours
	for _, row := range result.Rows {
		name, _, _ := strings.Cut(row.Policy, ":")
		if !slices.Contains(s.Own, name) && !slices.ContainsFunc(builtIn, func(p experiments.Item) bool { return p.Problem == result.Problem && p.Name == name }) {
			s.Own = append(s.Own, name)
		}
		var swept []any
		for _, f := range row.Swept {
			swept = append(swept, f.Value)
		}
		s.Rows = append(s.Rows, report.Row{Point: row.Point, Swept: swept, Summary: row.Summary})
	}
	return s
}
