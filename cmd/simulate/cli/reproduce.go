package cli

import (
	"fmt"
	"strings"

	"github.com/hindsight/hindsight/internal/output/text"

	"github.com/spf13/cobra"

	"github.com/hindsight/hindsight/experiments"
)

func reproduceCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "reproduce [SCENARIO.toml | BUILT-IN]...",
		Short: "Check the claims of a scenario, or those from the papers",
		Long: "Check the claims of the scenarios and built-in studies that are named, or of all built-in studies.\n" +
			"A claim fails if it is missed by more than 4 standard errors plus its allowance for finite size,\n" +
			"or if its rival, a policy that should fail it, passes too. A claim that says why it has no rival is listed as weak.",
		Example: "  simulate reproduce triangle balance-capacity",
	}
	asJSON := jsonFlag(cmd)
	withExternal := externalFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		out, failures := cmd.OutOrStdout(), 0
		show := func(v experiments.Verdict) {
			if !v.Pass {
				failures++
			}
			if !*asJSON {
				fmt.Fprint(out, verdictText(v))
			}
		}
		var verdicts []experiments.Verdict
		_, err := withExternal(func(o experiments.Options) (_ *experiments.Result, err error) {
			verdicts, err = experiments.ReproduceWith(cmd.Context(), args, o.Policies, show)
			return nil, err
		}, experiments.Options{})
		switch {
		case err != nil:
			return err
		case *asJSON:
			err = printJSON(out, verdicts)
		default:
			_, err = fmt.Fprintf(out, "%s\n%d of %d claims hold.\n", weakClaimsText(verdicts), len(verdicts)-failures, len(verdicts))
		}
		if failures > 0 {
			return fmt.Errorf("%d of %d claims failed", failures, len(verdicts))
		}
		return err
	}
	return cmd
}

func verdictText(v experiments.Verdict) string {
	word := "pass"
	if !v.Pass {
		word = "FAIL"
	}
	claimed := evidence(v.Measured, v.StdErr, v.Relation, v.Expected)
	if v.Allowance > 0 {
		claimed += fmt.Sprintf(" (allowance %.2g)", v.Allowance)
	}
	origin := "study " + v.Study
	if v.Source != "" {
		origin = v.Source + "; " + origin
	}
	lines := []string{word + "  " + v.Claim, origin, claimed}
	if v.Rival != "" {
		outcome := "fails, as it must"
		if v.RivalPass {
			outcome = "passes too, but must fail"
		}
		figures := evidence(*v.RivalMeasured, *v.RivalStdErr, v.Relation, *v.RivalExpected)
		lines = append(lines, fmt.Sprintf("rival %s %s: %s", v.Rival, outcome, figures))
	}
	if v.Rivals != v.Rival {
		lines = append(lines, "it comes closest of the rivals "+v.Rivals)
	}
	if v.Weak != "" {
		lines = append(lines, "weak: "+v.Weak)
	}
	return text.Printable(strings.Join(lines, "\n      "), true) + "\n"
}

func evidence(measured, stdErr float64, relation string, expected float64) string {
	text := fmt.Sprintf("measured %.5g", measured)
	if stdErr > 0 {
		text += fmt.Sprintf(" (standard error %.2g)", stdErr)
	}
	return text + fmt.Sprintf(", claimed %s %.5g", relation, expected)
}

// weakClaimsText lists the weak claims, and is empty if there are none.
func weakClaimsText(verdicts []experiments.Verdict) string {
	var list strings.Builder
	for _, v := range verdicts {
		if v.Weak != "" {
			fmt.Fprintf(&list, "  %s: %s\n", v.Study, v.Claim)
		}
	}
	if list.Len() == 0 {
		return ""
	}
	return "\nWeak claims, which a wrong policy may pass too:\n" + text.Printable(list.String(), true)
}
