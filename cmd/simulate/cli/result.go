package cli

import (
	"fmt"

	"github.com/hindsight/hindsight/internal/output/text"

	"github.com/spf13/cobra"

	"github.com/hindsight/hindsight/experiments"
)

func noteUnfinished(cmd *cobra.Command, r *experiments.Result) {
	if r.Done < r.Total {
		fmt.Fprintf(cmd.ErrOrStderr(), "note: only %d of the %d replications are done\n", r.Done, r.Total)
	}
}

// printNotes is for output that has no place for them.
func printNotes(cmd *cobra.Command, r *experiments.Result) {
	for _, fact := range r.Notes() {
		fmt.Fprintln(cmd.ErrOrStderr(), "note:", text.Printable(fact, false))
	}
}

func printResult(cmd *cobra.Command, r *experiments.Result, asJSON bool) error {
	noteUnfinished(cmd, r)
	if asJSON {
		printNotes(cmd, r)
		return printJSON(cmd.OutOrStdout(), r.Rows)
	}
	return r.WriteTable(cmd.OutOrStdout())
}
