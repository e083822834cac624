package cli

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/internal/output/program"
	"github.com/hindsight/hindsight/internal/output/text"
)

func worstCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "worst [SCENARIO.toml]",
		Short: "Search small instances for a policy's worst case",
		Long: "Search small instances and arrival orders for the one on which a policy does worst, and write a scenario that reruns it.\n" +
			"It exits with status 1 if that breaks the guarantee which is shown for the policy.",
		Example: `  simulate worst --problem matching --policy greedy --size 3 --effort 0.1
  simulate worst --problem routing --policy ignore --size 2 --space line --effort 0.1`,
		Args: cobra.MaximumNArgs(1),
	}
	load := scenarioFlags(cmd, "instance", "replications") // the search settles both
	flags, o := addCommonFlags(cmd), worstFlags(cmd)
	cmd.Flags().Lookup("out").Usage = "the `folder` for worst.toml and its tables (default a new one under results/)"
	cmd.Flags().Lookup("policy").Usage = "the `policy`; one with parameters is name:key=value"
	cmd.Flags().Lookup("workers").Usage = "the `number` of cores to use, which changes no result (default all)"
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		scenario, err := load(args)
		if err != nil {
			return err
		}
		o.Workers, err = flags.workerCount()
		if err != nil {
			return err
		}
		if !(o.Effort > 0) {
			return usageError("--effort must be above 0, not %v", o.Effort)
		}
		o.Out = cmp.Or(*flags.out, newFolder("worst"))
		found, err := searchWorst(cmd, flags, scenario, *o)
		if err != nil {
			return err
		}
		return printWorst(cmd, found, o.Out, *flags.asJSON)
	}
	return cmd
}

func worstFlags(cmd *cobra.Command) *experiments.WorstOptions {
	o, flags := new(experiments.WorstOptions), cmd.Flags()
	flags.IntVar(&o.Size, "size", 4, "the most requests, and the most nodes: `N`")
	flags.StringSliceVar(&o.Vary, "vary", nil, "optional numbers that are to vary too, as `weight,capacity`")
	flags.StringVar(&o.Space, "space", "", "where requests lie: `half-line`, line or plane (default the first of line, half-line and plane that suits the policy)")
	flags.StringVar(&o.Against, "against", "", "find where the policy loses most to this `rival`, or with the word guarantee, where it comes closest to its own")
	flags.Float64Var(&o.Optimum, "optimum", 0, "count only instances whose optimum is `V`; in matching, the size asks for a perfect matching")
	flags.Float64Var(&o.Effort, "effort", 1, "a `factor` on the number of candidates")
	return o
}

func searchWorst(cmd *cobra.Command, flags commonFlags, scenario *experiments.Scenario, o experiments.WorstOptions) (found *experiments.WorstCase, err error) {
	defer debug.SetGCPercent(debug.SetGCPercent(400)) // it loads many small instances, and keeps almost nothing
	status := newStatus(cmd)
	o.Note, o.Progress = status.note, status.progress
	_, err = flags.withExternal(func(given experiments.Options) (_ *experiments.Result, err error) {
		o.Policies = given.Policies
		found, err = experiments.Worst(cmd.Context(), scenario, o)
		return nil, err
	}, experiments.Options{})
	status.finish(err)
	return found, err
}

func printWorst(cmd *cobra.Command, found *experiments.WorstCase, dir string, asJSON bool) (err error) {
	if asJSON {
		for _, line := range found.Explanation() {
			fmt.Fprintln(cmd.ErrOrStderr(), text.Printable(line, true))
		}
		err = printJSON(cmd.OutOrStdout(), found.Rows)
	} else {
		err = found.WriteText(cmd.OutOrStdout())
	}
	again := program.Hint("run") + " " + shellWords(filepath.Join(dir, "worst.toml"))
	if cmd.Flags().Changed("external") {
		again += ", with the same --external"
	}
	fmt.Fprintln(cmd.ErrOrStderr(), "To run it again:", text.Printable(again, false))
	fmt.Fprintln(cmd.ErrOrStderr(), "To draw it:", text.Printable(program.Hint("report")+" "+shellWords(dir), false))
	if found.BreaksGuarantee {
		err = errors.Join(err, errors.New("the instance breaks the policy's guarantee"))
	}
	return err
}
