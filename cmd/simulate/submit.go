package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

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
	trace := traceFlag(cmd)
	tasks := cmd.Flags().Int("tasks", 0, "the `number` of tasks, each of which runs one shard")
	out := cmd.Flags().String("out", "", "the result `folder`, which every node must see")
	wait := cmd.Flags().Bool("wait", false, "wait for the jobs, and print the summary")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		var theirs []string
		if dash := cmd.ArgsLenAtDash(); dash >= 0 {
			args, theirs = args[:dash:dash], args[dash:]
		}
		dir, err := filepath.Abs(*out)
		if err != nil || len(args) > 1 || *tasks < 1 || *out == "" {
			return usageError("give at most one scenario, and --tasks N and --out DIR; flags for sbatch go after --")
		} else if strings.Contains(dir, `\`) {
			return usageError("Slurm cannot write logs to a path with a backslash, such as %s", dir)
		} else if _, err := exec.LookPath("sbatch"); err != nil {
			return errors.New("sbatch is not on the PATH; for another batch system, use 'simulate run --shard'")
		}
		scenario, err := load(args)
		if err != nil {
			return err
		}
		o := experiments.Options{Out: dir, Shards: *tasks, Note: newStatus(cmd.ErrOrStderr()).note}
		if o.Trace, err = parseTrace(*trace); err != nil {
			return err
		}
		// A run that is cancelled from the start checks everything and makes the folder, but computes nothing.
		cancelled, cancel := context.WithCancel(cmd.Context())
		cancel()
		if _, err := withExternal(func(o experiments.Options) (*experiments.Result, error) {
			return experiments.Run(cancelled, scenario, o)
		}, o); err != nil && !errors.Is(err, context.Canceled) {
			return err
		}
		result, err := experiments.Summarize(dir)
		if err != nil {
			return err
		}
		if len(result.MissingShards) > 0 {
			s := slurm{cmd: cmd, dir: dir, theirs: theirs}
			if err := s.submit(slices.Concat(givenFlags(cmd), []string{"--"}, args), result.MissingShards, *tasks, *wait); err != nil || !*wait {
				return err
			}
		}
		return printSummary(cmd, dir, false)
	}
	return cmd
}

// givenFlags repeats the flags that a task needs.
func givenFlags(cmd *cobra.Command) (words []string) {
	names := []string{"instance", "policy", "set", "trace", "external", "external-timeout"}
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

type slurm struct {
	cmd    *cobra.Command
	dir    string
	theirs []string // the user's flags for sbatch
}

func (s slurm) submit(run []string, shards []int, of int, wait bool) error {
	program, err := os.Executable()
	here, wdErr := os.Getwd()
	if err := errors.Join(err, wdErr, os.MkdirAll(filepath.Join(s.dir, "logs"), 0o777)); err != nil {
		return err
	}
	task := fmt.Sprintf(`cd %s && exec %s --shard "$SLURM_ARRAY_TASK_ID/%d" --workers "${SLURM_CPUS_PER_TASK:-1}" %s`,
		shellWords(here), shellWords(program, "run", "--out", s.dir), of, shellWords(run...))
	array, err := s.sbatch(task, "task-%a.log", "--array="+ranges(shards))
	if err != nil {
		return err
	}
	fmt.Fprintf(s.cmd.ErrOrStderr(), "Job %s runs the shards %s. Their logs, and then the summary, go to %s\n", array, ranges(shards), printable(filepath.Join(s.dir, "logs"), false))
	// afterany, since after a cancelled task the summary must still run, to name it.
	flags := []string{"--dependency=afterany:" + array}
	if wait {
		flags = append(flags, "--wait")
	}
	if id, err := s.sbatch("exec "+shellWords(program, "summary", s.dir), "summary.log", flags...); id == "" || s.cmd.Context().Err() != nil {
		return errors.Join(s.cmd.Context().Err(), err)
	}
	return nil // if the job failed, the caller's summary says why
}

// sbatch submits a command, and gives the job's id. Later flags win, so the user's stand between our defaults and our needs.
func (s slurm) sbatch(command, log string, flags ...string) (string, error) {
	output := filepath.Join(strings.ReplaceAll(s.dir, "%", "%%"), "logs", log)
	defaults := []string{"--job-name=hindsight", "--requeue", "--open-mode=append", "--output=" + output}
	sbatch := exec.CommandContext(s.cmd.Context(), "sbatch", slices.Concat(defaults, s.theirs, []string{"--parsable"}, flags)...)
	sbatch.Stdin, sbatch.Stderr = strings.NewReader("#!/bin/sh\n"+command+"\n"), s.cmd.ErrOrStderr()
	answer, err := sbatch.Output()
	id, _, _ := strings.Cut(strings.TrimSpace(string(answer)), ";") // a cluster's name may follow
	if _, notID := strconv.Atoi(id); notID != nil {
		return "", fmt.Errorf("sbatch gave no job: %w", errors.Join(err, fmt.Errorf("it printed %q", answer)))
	}
	return id, err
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
		if parts = append(parts, strconv.Itoa(numbers[first])); i > first {
			parts[len(parts)-1] += "-" + strconv.Itoa(numbers[i])
		}
		first = i + 1
	}
	return strings.Join(parts, ",")
}
