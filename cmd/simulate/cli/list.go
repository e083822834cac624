package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hindsight/hindsight/experiments"
)

func listCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "list [problems|policies|arrivals|families|studies] [PROBLEM]",
		Short:   "List what a scenario can name, for all problems or for one",
		Example: "  simulate list policies\n  simulate list policies dispatch\n  simulate list families --json",
		Args:    cobra.MaximumNArgs(2),
		ValidArgsFunction: func(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
			var words []string
			switch len(args) {
			case 0:
				words = []string{"problems", "policies", "arrivals", "families", "studies"}
			case 1:
				return names("problems", "problem")(cmd, args, typed)
			}
			return slices.DeleteFunc(words, func(word string) bool { return !strings.HasPrefix(word, typed) }), cobra.ShellCompDirectiveNoFileComp
		},
	}
	asJSON := jsonFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		items, err := listed(args)
		if err != nil {
			return err
		}
		if *asJSON {
			return printJSON(cmd.OutOrStdout(), items)
		}
		_, err = fmt.Fprint(cmd.OutOrStdout(), listing(items))
		return err
	}
	return cmd
}

// listed takes no topic, a topic, or a topic and a problem.
func listed(args []string) ([]experiments.Item, error) {
	if len(args) == 2 {
		return experiments.ListFor(args[0], args[1])
	}
	return experiments.List(strings.Join(args, ""))
}

var plurals = map[string]string{
	"problem": "Problems", "policy": "Policies", "process": "Arrival processes",
	"adversary": "Adaptive adversaries", "family": "Families", "study": "Built-in studies",
}

func listing(items []experiments.Item) string {
	var b strings.Builder
	width, last := 0, ""
	for _, item := range items {
		width = max(width, len(item.Name))
	}
	for _, item := range items {
		heading := plurals[item.Kind]
		if item.Problem != "" && item.Kind != "study" {
			heading += " for " + item.Problem
		}
		if heading != last {
			fmt.Fprintf(&b, "\n%s\n", heading)
			last = heading
		}
		fmt.Fprintf(&b, "  %-*s  %s\n", width, item.Name, item.About)
		var parameters []string
		for _, p := range item.Parameters {
			if p.Default != nil {
				p.Name += fmt.Sprint("=", p.Default)
			}
			parameters = append(parameters, p.Name)
		}
		for _, detail := range [][2]string{{"takes", strings.Join(parameters, ", ")}, {"source", item.Source}, {"guarantee", item.Guarantee}} {
			if detail[1] != "" {
				fmt.Fprintf(&b, "  %*s    %s: %s\n", width, "", detail[0], detail[1])
			}
		}
	}
	return strings.TrimPrefix(b.String(), "\n")
}
