package cli

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/hindsight/hindsight/internal/output/program"

	"github.com/spf13/cobra"

	"github.com/hindsight/hindsight/experiments"
)

func submitCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "submit [SCENARIO.toml | BUILT-IN] --tasks N --out DIR [-- SBATCH-FLAGS]",
		Short:   "Run a study on Slurm, as a job array and a job for the summary",
		Long:    "Run a study on Slurm, as a job array and a job for the summary.\nSubmitting again runs only what is missing.",
		Example: "  simulate submit triangle --replications 100000 --tasks 2 --out results/big -- --time=10",
	}
	load, withExternal := scenarioFlags(cmd), externalFlags(cmd)
	exactFlag(cmd)
	trace := traceFlag(cmd)
	s := slurm{cmd: cmd}
	cmd.Flags().IntVar(&s.tasks, "tasks", 0, "the `number` of tasks, each of which runs one shard")
	cmd.Flags().IntVar(&s.throttle, "throttle", 0, "run at most this `number` of tasks at once")
	cmd.Flags().BoolVar(&s.wait, "wait", false, "wait for the jobs, and print the summary")
	cmd.Flags().BoolVar(&s.dryRun, "dry-run", false, "check the study, and print what would be submitted; write nothing")
	out := cmd.Flags().String("out", "", "the result `folder`, which every node must see")
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		if dash := cmd.ArgsLenAtDash(); dash >= 0 {
			args, s.userFlags = args[:dash:dash], args[dash:]
		}
		s.dir, err = filepath.Abs(*out)
		if err != nil || len(args) > 1 || s.tasks < 1 || *out == "" {
			return usageError("give at most one scenario, and --tasks N and --out DIR; flags for sbatch go after --")
		}
		if err := s.check(); err != nil {
			return err
		}
		scenario, err := load(args)
		if err != nil {
			return err
		}
		status := newStatus(cmd)
		o := experiments.Options{Out: s.dir, Shards: s.tasks, Note: status.note}
		o.Trace, err = parseTrace(*trace)
		if err != nil {
			return err
		}
		var pending []int
		_, err = withExternal(func(o experiments.Options) (_ *experiments.Result, err error) {
			pending, err = experiments.PrepareShards(cmd.Context(), scenario, o, s.dryRun)
			return nil, err
		}, o)
		status.finish(err)
		switch {
		case err != nil:
			return err
		case len(pending) == 0 && s.dryRun:
			fmt.Fprintln(cmd.ErrOrStderr(), "Every shard is finished, so nothing would be submitted.")
			return nil
		case len(pending) == 0:
			return printSummary(cmd, s.dir, false)
		}
		err = s.submit(slices.Concat(givenFlags(cmd), []string{"--"}, args), pending)
		if err != nil || !s.wait || s.dryRun {
			return err
		}
		return printSummary(cmd, s.dir, false)
	}
	return cmd
}

// check refuses what Slurm could not do, before anything is written or queued.
func (s slurm) check() error {
	if program.Temporary() {
		return usageError("the jobs cannot use a program that 'go run' made, since Go may delete it before they start; make it with 'go build', where every node sees it")
	}
	if s.cmd.Flags().Changed("throttle") && s.throttle < 1 {
		return usageError("--throttle must be 1 or more, not %d", s.throttle)
	}
	if strings.Contains(s.dir, `\`) {
		return usageError("Slurm cannot write logs to a path with a backslash, such as %s", s.dir)
	}
	if err := checkSbatchFlags(s.userFlags); err != nil {
		return err
	}
	if _, err := exec.LookPath("sbatch"); err != nil && !s.dryRun {
		return fmt.Errorf("sbatch is not on the PATH; for another batch system, use '%s'", program.Hint("run --shard"))
	}
	return nil
}

// givenFlags repeats the flags that a task needs.
func givenFlags(cmd *cobra.Command) (words []string) {
	names := []string{"instance", "policy", "set", "exact", "trace", "external", "external-timeout"}
	for _, f := range keyFlags {
		names = append(names, f.flag)
	}
	for _, name := range names {
		if f := cmd.Flags().Lookup(name); f.Changed {
			values := []string{f.Value.String()}
			if many, ok := f.Value.(interface{ GetSlice() []string }); ok {
				values = many.GetSlice()
			}
			for _, v := range values {
				words = append(words, "--"+name+"="+v)
			}
		}
	}
	return words
}

func shellWords(words ...string) string {
	var quoted []string
	for _, word := range words {
		quoted = append(quoted, "'"+strings.ReplaceAll(word, "'", `'\''`)+"'")
	}
	return strings.Join(quoted, " ")
}

// ranges writes rising numbers as 0-3,7.
func ranges(numbers []int) string {
	var parts []string
	for i, first := 0, 0; i < len(numbers); i++ {
		if i+1 < len(numbers) && numbers[i+1] == numbers[i]+1 {
			continue
		}
		parts = append(parts, strconv.Itoa(numbers[first]))
		if i > first {
			parts[len(parts)-1] += "-" + strconv.Itoa(numbers[i])
		}
		first = i + 1
	}
	return strings.Join(parts, ",")
}
