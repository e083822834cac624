package cli

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/output/export"
	"github.com/hindsight/hindsight/internal/output/program"
)

func summaryCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "summary DIR",
		Short: "Print a study's summary again, or as a table for a paper",
		Example: `  simulate run triangle --out results/triangle
  simulate summary results/triangle --json
  simulate summary results/triangle --format latex`,
		Args: cobra.ExactArgs(1),
	}
	asJSON := jsonFlag(cmd)
	format := cmd.Flags().String("format", "", "print only the table, as `latex`, markdown or csv")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch {
		case !cmd.Flags().Changed("format"):
			return printSummary(cmd, args[0], *asJSON)
		case *asJSON:
			return usageError("--format and --json each say how to print the summary; give only one")
		case !slices.Contains(export.Formats, *format):
			return usageError("--format: %w", config.Unknown("format", *format, export.Formats))
		}
		return summarize(args[0], func(r *experiments.Result) error {
			noteUnfinished(cmd, r)
			printNotes(cmd, r)
			return r.Export(cmd.OutOrStdout(), *format)
		})
	}
	return cmd
}

func printSummary(cmd *cobra.Command, dir string, asJSON bool) error {
	return summarize(dir, func(r *experiments.Result) error { return printResult(cmd, r, asJSON) })
}

// summarize shows what a folder has so far, and then fails if that is not the whole study.
func summarize(dir string, show func(*experiments.Result) error) error {
	result, err := experiments.Summarize(dir)
	if err != nil {
		return err
	}
	err = show(result)
	if err != nil || result.Done == result.Total {
		return err
	}
	if len(result.MissingShards) > 0 {
		return fmt.Errorf("the study is not complete: these shards are missing or unfinished: %s", ranges(result.MissingShards))
	}
	return fmt.Errorf("the study is not complete; '%s' continues it", program.Hint("run --resume"))
}
