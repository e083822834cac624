package cli

import (
	"context"
	"io"
	"os"
	"slices"

	"github.com/hindsight/hindsight/internal/system/child"
)

// parentFlag, as the first argument, says that the Python package has started the program. It is no part of the
// command line: both ends are built together. Standard input and output then carry the frames of package child.
const parentFlag = "--parent-process"

// connectParent gives the context, arguments and standard output with which the command is to run.
func connectParent(ctx context.Context, args []string) (context.Context, []string, io.Writer) {
	if !slices.Equal(args[:min(1, len(args))], []string{parentFlag}) {
		return ctx, args, os.Stdout
	}
	parent, ctx := child.NewParent(ctx, os.Stdin, os.Stdout)
	return child.WithParent(ctx, parent), args[1:], parent
}
