package cli

import (
	"github.com/spf13/cobra"

	"github.com/hindsight/hindsight/internal/point"
)

// episodesCommand plays the environments of the Python package. It exists only under parentFlag.
func episodesCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "episodes [SCENARIO.toml | BUILT-IN]", Hidden: true, Args: cobra.MaximumNArgs(1)}
	load := scenarioFlags(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		scenario, err := load(args)
		if err != nil {
			return err
		}
		return point.ServeEpisodes(cmd.Context(), scenario)
	}
	return cmd
}
