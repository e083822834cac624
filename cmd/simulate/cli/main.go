// Package cli is the command line of simulate. A program that registers its own problems and policies calls [Main],
// and has every command for them.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"runtime/debug"
	"strings"

	"github.com/hindsight/hindsight/internal/output/program"
	"github.com/hindsight/hindsight/internal/output/text"

	"github.com/spf13/cobra"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/system/child"
	"github.com/hindsight/hindsight/internal/system/memory"
)

// The exit statuses.
const (
	done        = 0
	failed      = 1
	badUsage    = 2
	interrupted = 130
)

// Main runs the command that os.Args names, and exits with its status.
func Main() {
	program.Identify()
	ctx := watchSignals(os.Stderr)
	limitHeap()
	ctx, args, stdout := connectParent(ctx, os.Args[1:])
	os.Exit(simulate(ctx, args, stdout, os.Stderr))
}

// limitHeap has garbage collected before it fills the memory. Go would otherwise let the heap double.
func limitHeap() {
	bytes := 0.8 * memory.Available().Bytes
	if os.Getenv("GOMEMLIMIT") == "" && bytes < math.MaxInt64 {
		debug.SetMemoryLimit(int64(bytes))
	}
}

func rootCommand(stdout, stderr io.Writer) *cobra.Command {
	root := &cobra.Command{
		Use:   program.Name(),
		Short: "Simulate online algorithms, and score them against the best decisions in hindsight",
		Example: `  simulate run triangle
  simulate list policies`,
		Annotations:   map[string]string{cobra.CommandDisplayNameAnnotation: strings.Join(program.Command(), " ")},
		Version:       experiments.Version(),
		SilenceUsage:  true,
		SilenceErrors: true,

		DisableSuggestions: true, // withSpelling makes them
	}
	root.SetOut(stdout)
	root.SetErr(stderr)
	root.AddCommand(runCommand(), worstCommand(), checkCommand(), submitCommand(), replayCommand(), summaryCommand(), reportCommand(), listCommand(), reproduceCommand())
	addCompletion(root)
	nameProgram(root)
	return root
}

// nameProgram puts the running program in the place of simulate, in the examples of a command and of those under it.
func nameProgram(cmd *cobra.Command) {
	cmd.Example = strings.ReplaceAll(cmd.Example, "  simulate ", "  "+program.Hint(""))
	for _, sub := range cmd.Commands() {
		nameProgram(sub)
	}
}

// simulate is the whole program, and returns its exit status.
func simulate(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root, started := rootCommand(stdout, stderr), false
	root.PersistentPreRun = func(*cobra.Command, []string) { started = true }
	if child.ParentOf(ctx) != nil {
		root.AddCommand(episodesCommand())
	}
	root.SetArgs(args)
	cmd, err := root.ExecuteContextC(ctx)
	_, input := errors.AsType[*experiments.InputError](err)
	switch {
	case err == nil:
		return done
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(stderr, program.Name()+": interrupted")
		return interrupted
	case !started:
		fmt.Fprintf(stderr, "%s: %v\nSee '%s --help'.\n", program.Name(), withSpelling(root, err), cmd.CommandPath())
		return badUsage
	}
	fmt.Fprintln(stderr, program.Name()+":", text.Printable(err.Error(), true))
	if input {
		return badUsage
	}
	return failed
}

// withSpelling words an unknown command as any other unknown name. Cobra would suggest list for test.
func withSpelling(root *cobra.Command, err error) error {
	var typed, parent string
	_, _ = fmt.Sscanf(err.Error(), "unknown command %q for %q", &typed, &parent) // any other error leaves them empty
	if parent != root.CommandPath() {
		return err
	}
	var commands []string
	for _, cmd := range root.Commands() {
		if cmd.IsAvailableCommand() {
			commands = append(commands, cmd.Name())
		}
	}
	return config.Unknown("command", typed, commands)
}

func usageError(format string, args ...any) error {
	return &experiments.InputError{Err: fmt.Errorf(format, args...)}
}
