package cli

import (
	"fmt"
	"regexp"

	"github.com/hindsight/hindsight/internal/output/text"

	"github.com/spf13/cobra"

	"github.com/hindsight/hindsight/experiments"
)

func reportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "report DIR",
		Short: "Draw a stored study as one HTML page, which works offline",
		Example: `  simulate run triangle --out results/triangle
  simulate report results/triangle
  simulate report results/triangle --plots svg,pdf --csv triangle.csv
  simulate report results/triangle --plots pdf --title Triangles
  simulate report results/triangle --plots pdf --no-title`,
		Args: cobra.ExactArgs(1),
	}
	var o experiments.ReportOptions
	cmd.Flags().StringVar(&o.Out, "out", "", "the HTML `file` (default DIR/report.html)")
	cmd.Flags().StringSliceVar(&o.Plots, "plots", nil, "also save each figure, as `svg,pdf` or one of them, in a folder beside the page")
	cmd.Flags().StringVar(&o.CSV, "csv", "", "also export the summary to a CSV `file`")
	titles := cmd.Flags().StringArray("title", nil, "the first plot's title, or as `[PLOT=]TEXT` that of another; may be repeated")
	cmd.Flags().BoolVar(&o.NoTitles, "no-title", false, "save the plots without titles, for a paper that has captions")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		o.Titles = titlesByPlot(*titles)
		o.Note = func(line string) { fmt.Fprintln(cmd.ErrOrStderr(), text.Printable(line, false)) }
		return experiments.Report(cmd.Context(), args[0], o)
	}
	return cmd
}

// namedTitle starts with what looks like a plot's name, so that a title such as "n=100" stays whole.
var namedTitle = regexp.MustCompile(`(?s)^(finding|[a-z]+-[0-9][a-z0-9_-]*)=(.*)$`)

func titlesByPlot(given []string) map[string]string {
	titles := map[string]string{}
	for _, title := range given {
		if match := namedTitle.FindStringSubmatch(title); match != nil {
			titles[match[1]] = match[2]
		} else {
			titles["finding"] = title
		}
	}
	return titles
}
