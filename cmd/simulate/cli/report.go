package cli

import (
	"fmt"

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
  simulate report results/triangle --plots svg,pdf --csv triangle.csv`,
		Args: cobra.ExactArgs(1),
	}
	var o experiments.ReportOptions
	cmd.Flags().StringVar(&o.Out, "out", "", "the HTML `file` (default DIR/report.html)")
	cmd.Flags().StringSliceVar(&o.Plots, "plots", nil, "also save each figure, as `svg,pdf` or one of them, in a folder beside the page")
	cmd.Flags().StringVar(&o.CSV, "csv", "", "also export the summary to a CSV `file`")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		o.Note = func(line string) { fmt.Fprintln(cmd.ErrOrStderr(), text.Printable(line, false)) }
		return experiments.Report(cmd.Context(), args[0], o)
	}
	return cmd
}
