package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/hindsight/hindsight/experiments"
)

func reproduceCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "reproduce [NAME]...",
		Short: "Check claims from the papers against built-in studies",
		Long: "Check claims from the papers against built-in studies: those named, or all.\n" +
			"A claim fails if it is missed by more than 4 standard errors plus its allowance for finite size.",
		Example: "  simulate reproduce triangle balance-capacity",
	}
	asJSON := jsonFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		out, failures := cmd.OutOrStdout(), 0
		verdicts, err := experiments.Reproduce(cmd.Context(), args, func(v experiments.Verdict) {
			word := "pass"
			if !v.Pass {
				word, failures = "FAIL", failures+1
			}
			if !*asJSON {
				fmt.Fprintf(out, "%s  %s\n      %s; study %s\n      %s\n", word, v.Claim, v.Source, v.Study, evidence(v))
			}
		})
		switch {
		case err != nil:
			return err
		case *asJSON:
			err = printJSON(out, verdicts)
		default:
			_, err = fmt.Fprintf(out, "\n%d of %d claims hold.\n", len(verdicts)-failures, len(verdicts))
		}
		if failures > 0 {
			return fmt.Errorf("%d of %d claims failed", failures, len(verdicts))
		}
		return err
	}
	return cmd
}

func evidence(v experiments.Verdict) string {
	text := fmt.Sprintf("measured %.5g", v.Measured)
	if v.StdErr > 0 {
		text += fmt.Sprintf(" (standard error %.2g)", v.StdErr)
	}
	text += fmt.Sprintf(", claimed %s %.5g", v.Relation, v.Expected)
	if v.Allowance > 0 {
		text += fmt.Sprintf(" (allowance %.2g)", v.Allowance)
	}
	return text
}
