package cli

import (
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hindsight/hindsight/experiments"
)

// keyFlags are the flags that stand for one key of the scenario.
var keyFlags = []struct{ flag, key, usage string }{
	{"problem", "problem", "the `problem`, such as matching"},
	{"arrivals", "arrivals.process", "the arrival `process`, such as iid"},
	{"replications", "replications", "the `number` of replications (default 1000, or 1 if nothing is random)"},
	{"seed", "seed", "the `seed` of all random streams (default 1)"},
}

// scenarioFlags adds the flags that override a scenario, except those named, and returns what loads it.
func scenarioFlags(cmd *cobra.Command, except ...string) func(args []string) (*experiments.Scenario, error) {
	flags := cmd.Flags()
	for _, f := range keyFlags {
		if !slices.Contains(except, f.flag) {
			flags.String(f.flag, "", f.usage)
		}
	}
	var instance string
	if !slices.Contains(except, "instance") {
		flags.StringVar(&instance, "instance", "", "the `file` of the problem's main table")
	}
	policies := flags.StringSlice("policy", nil, "the policies, as `A,B`; one with parameters is name:key=value")
	sets := flags.StringArray("set", nil, "set any key of the scenario, as `KEY=VALUE`; may be repeated")
	unsets := flags.StringArray("unset", nil, "take a `KEY` out of the scenario; may be repeated")
	return func(args []string) (s *experiments.Scenario, err error) {
		s = new(experiments.Scenario)
		if len(args) > 0 {
			s, err = experiments.Load(args[0])
			if err != nil {
				return nil, err
			}
		}
		for _, key := range *unsets {
			s.Unset(strings.TrimSpace(key))
		}
		for _, set := range *sets {
			key, value, ok := strings.Cut(set, "=")
			if !ok || strings.TrimSpace(key) == "" {
				return nil, usageError("--set %s: write it as KEY=VALUE", set)
			}
			s.Set(strings.TrimSpace(key), strings.TrimSpace(value))
		}
		if process, _ := flags.GetString("arrivals"); strings.ContainsAny(process, `./\`) {
			return nil, usageError("--arrivals takes a process, such as iid; for a log, give --set arrivals.file=%s", process)
		}
		for _, f := range keyFlags {
			if flags.Changed(f.flag) {
				s.Set(f.key, flags.Lookup(f.flag).Value.String())
			}
		}
		if flags.Changed("exact") {
			s.Set("exact", flags.Lookup("exact").Value.String())
		}
		if flags.Changed("policy") {
			s.Set("policies", tomlList(*policies))
		}
		if flags.Changed("instance") {
			err = s.SetInstance(instance)
		}
		return s, err
	}
}

// exactFlag adds --exact, which scenarioFlags reads where a command has it.
func exactFlag(cmd *cobra.Command) {
	cmd.Flags().Bool("exact", false, "try every case, and give exact expectations in place of estimates")
}

func tomlList(items []string) string {
	var quoted []string
	for _, item := range items {
		item = strings.TrimSpace(item)
		if item != "" {
			quoted = append(quoted, strconv.Quote(item))
		}
	}
	return "[" + strings.Join(quoted, ", ") + "]"
}
