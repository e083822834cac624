package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/hindsight/hindsight/experiments"
)

func checkCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "check [SCENARIO.toml | BUILT-IN]",
		Short: "Show how a scenario and its files are understood, and run nothing",
		Long: "Show how a scenario and its files are understood: formats, columns, first rows, counts, times and notes.\n" +
			"It takes the flags of run, but runs no policy and leaves the folder --out alone.",
		Example: `  simulate check wogi
  simulate check --problem matching --set instance.family=zipf --arrivals iid --json`,
		Args: cobra.MaximumNArgs(1),
	}
	load, readRun, flags := scenarioFlags(cmd), runFlags(cmd), addCommonFlags(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		scenario, err := load(args)
		if err != nil {
			return err
		}
		o, err := readRun()
		if err != nil {
			return err
		}
		o.Workers, err = flags.workerCount()
		if err != nil {
			return err
		}
		var found *experiments.Inspection
		_, err = flags.withExternal(func(o experiments.Options) (_ *experiments.Result, err error) {
			found, err = experiments.Check(cmd.Context(), scenario, o)
			return nil, err
		}, o)
		if found == nil {
			return err
		}
		if *flags.asJSON {
			return errors.Join(err, printJSON(cmd.OutOrStdout(), []*experiments.Inspection{found}))
		}
		return errors.Join(err, found.WriteText(cmd.OutOrStdout()))
	}
	return cmd
}
