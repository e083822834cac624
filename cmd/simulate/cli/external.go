package cli

import (
	"context"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/hindsight/hindsight/experiments"
)

// externalFlags adds --external, the only way to name a command, and returns what adds those policies to a study.
func externalFlags(cmd *cobra.Command) func(study, experiments.Options) (*experiments.Result, error) {
	given := cmd.Flags().StringArray("external", nil, "run your own policy, in any language, as `NAME=COMMAND`; may be repeated")
	timeout := cmd.Flags().Duration("external-timeout", 30*time.Second, "the `time` that an external policy has for each answer")
	return func(run study, o experiments.Options) (*experiments.Result, error) {
		if *timeout <= 0 {
			return nil, usageError("--external-timeout must be above 0, not %v", *timeout)
		}
		ctx, cancel := context.WithCancel(cmd.Context())
		defer cancel()
		for _, text := range *given {
			name, command, _ := strings.Cut(text, "=")
			if strings.TrimSpace(command) == "" {
				return nil, usageError("--external %s: write it as NAME=COMMAND", text)
			}
			policy, stop := experiments.External(ctx, strings.TrimSpace(name), command, *timeout)
			defer stop()
			shutdownOf(ctx).beforeExit(stop)
			o.Policies = append(o.Policies, policy)
		}
		return run(o)
	}
}
