package cli

import (
	"github.com/spf13/cobra"

	"github.com/hindsight/hindsight/experiments"
)

func replayCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "replay DIR",
		Short: "Run a stored study again, on the same arrivals, perhaps with other policies",
		Example: `  simulate run triangle --out results/first
  simulate replay results/first --policy balance --replication 500`,
		Args: cobra.ExactArgs(1),
	}
	var r experiments.ReplayOptions
	cmd.Flags().StringSliceVar(&r.Labels, "policy", nil, "other policies, as `A,B`, to meet the recorded arrivals")
	cmd.Flags().StringVar(&r.ArrivalsOf, "arrivals-of", "", "with an adaptive adversary, the `label` of the policy whose sequences to use")
	replication := cmd.Flags().Int("replication", 0, "replay and trace only replication `N`, and write out its instance if that was redrawn")
	execute := studyFlags(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if cmd.Flags().Changed("replication") {
			r.Replication = replication
		}
		return execute("replay", func(o experiments.Options) (*experiments.Result, error) {
			r.Options = o
			return experiments.Replay(cmd.Context(), args[0], r)
		})
	}
	return cmd
}
