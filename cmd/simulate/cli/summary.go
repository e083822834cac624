package cli

import (
	"fmt"

	"github.com/hindsight/hindsight/internal/output/program"

	"github.com/spf13/cobra"

	"github.com/hindsight/hindsight/experiments"
)

func summaryCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "summary DIR",
		Short:   "Print a study's summary again, from its stored runs",
		Example: "  simulate run triangle --out results/triangle\n  simulate summary results/triangle --json",
		Args:    cobra.ExactArgs(1),
	}
	asJSON := jsonFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error { return printSummary(cmd, args[0], *asJSON) }
	return cmd
}

func printSummary(cmd *cobra.Command, dir string, asJSON bool) error {
	result, err := experiments.Summarize(dir)
	if err != nil {
		return err
	}
	err = printResult(cmd, result, asJSON)
	if err != nil || result.Done == result.Total {
		return err
	}
	if len(result.MissingShards) > 0 {
		return fmt.Errorf("the study is not complete: these shards are missing or unfinished: %s", ranges(result.MissingShards))
	}
	return fmt.Errorf("the study is not complete; '%s' continues it", program.Hint("run --resume"))
}
