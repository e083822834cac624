package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/internal/output/export"
)

// addCompletion teaches the shell the names that the commands take. Call it once they are all added.
func addCompletion(root *cobra.Command) {
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "run", "check", "submit", "reproduce":
			cmd.ValidArgsFunction = func(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
				studies, _ := names("studies", "study")(cmd, args, typed)
				return studies, cobra.ShellCompDirectiveDefault // or a scenario's file
			}
		case "replay", "summary", "report":
			cmd.ValidArgsFunction = cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs)
		}
		for flag, complete := range map[string]cobra.CompletionFunc{
			"problem": names("problems", "problem"), "policy": completePolicy, "arrivals": names("arrivals", "process"),
			"plots":   cobra.FixedCompletions([]string{"svg", "pdf", "svg,pdf"}, cobra.ShellCompDirectiveNoFileComp),
			"against": completePolicy, "space": cobra.FixedCompletions([]string{"half-line", "line", "plane"}, cobra.ShellCompDirectiveNoFileComp),
			"format": cobra.FixedCompletions(export.Formats, cobra.ShellCompDirectiveNoFileComp),
			"trace":  cobra.FixedCompletions([]string{"all", "none"}, cobra.ShellCompDirectiveNoFileComp),
		} {
			_ = cmd.RegisterFlagCompletionFunc(flag, complete) // it fails where the command has no such flag
		}
	}
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "help":
			cmd.Example = "  simulate help run"
		case "completion":
			cmd.Example = "  simulate completion bash"
			for _, shell := range cmd.Commands() {
				shell.Example = "  simulate completion " + shell.Name()
			}
		}
	}
}

// completePolicy completes a policy's name, or after a colon, one of its parameters.
func completePolicy(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	label := typed[strings.LastIndex(typed, ",")+1:]
	name, _, hasParameters := strings.Cut(label, ":")
	if !hasParameters {
		return names("policies", "policy")(cmd, args, typed)
	}
	items, _ := experiments.List("policies") // the topic is ours
	earlier := typed[:strings.LastIndex(typed, ":")+1]
	var found []string
	for _, item := range items {
		if item.Name != name || !suitsProblem(cmd, item) {
			continue
		}
		for _, p := range item.Parameters {
			word := earlier + p.Name + "="
			if strings.HasPrefix(word, typed) && !slices.Contains(found, word) {
				found = append(found, word)
			}
		}
	}
	return found, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
}

// suitsProblem reports whether an item goes with the problem that --problem names, if it names one.
func suitsProblem(cmd *cobra.Command, item experiments.Item) bool {
	problem, _ := cmd.Flags().GetString("problem") // empty where the command has no such flag
	return problem == "" || item.Problem == "" || item.Problem == problem
}

// names completes the last of a list of names, out of those that suit the problem, if one is chosen.
func names(topic, kind string) cobra.CompletionFunc {
	return func(cmd *cobra.Command, _ []string, typed string) (found []string, _ cobra.ShellCompDirective) {
		items, _ := experiments.List(topic) // the topics are ours
		earlier := typed[:strings.LastIndex(typed, ",")+1]
		for _, item := range items {
			name := earlier + item.Name
			if item.Kind == kind && strings.HasPrefix(name, typed) && suitsProblem(cmd, item) &&
				!slices.ContainsFunc(found, func(s string) bool { return strings.HasPrefix(s, name+"\t") }) {
				found = append(found, cobra.CompletionWithDesc(name, item.About))
			}
		}
		return found, cobra.ShellCompDirectiveNoFileComp
	}
}
