package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/hindsight/hindsight/internal/output/program"
	"github.com/hindsight/hindsight/internal/output/text"

	"github.com/spf13/cobra"

	"github.com/hindsight/hindsight/experiments"
)

func runCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "run [SCENARIO.toml | BUILT-IN]",
		Short: "Run a study, print its summary, and store its results",
		Long:  "Run a study, print its summary, and store its results.\nFlags override the scenario, and suffice without one.",
		Example: `  simulate run triangle
  simulate run --problem matching --set instance.family=zipf --arrivals iid --policy ranking,min-degree`,
		Args: cobra.MaximumNArgs(1),
	}
	load, readRun, execute := scenarioFlags(cmd), runFlags(cmd), studyFlags(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		scenario, err := load(args)
		if err != nil {
			return err
		}
		given, err := readRun()
		if err != nil {
			return err
		}
		return execute(append(args, "study")[0], func(o experiments.Options) (*experiments.Result, error) {
			o.Trace, o.Resume, o.Shard, o.Shards = given.Trace, given.Resume, given.Shard, given.Shards
			return experiments.Run(cmd.Context(), scenario, o)
		})
	}
	return cmd
}

// runFlags adds --exact, --trace, --resume and --shard, and returns what reads them.
func runFlags(cmd *cobra.Command) func() (experiments.Options, error) {
	exactFlag(cmd)
	trace := traceFlag(cmd)
	resume := cmd.Flags().Bool("resume", false, "continue or extend the study in --out")
	shard := cmd.Flags().String("shard", "", "run only share `I/N` of the study, from 0, into the common folder --out")
	return func() (o experiments.Options, err error) {
		o.Resume = *resume
		o.Trace, err = parseTrace(*trace)
		if err != nil {
			return o, err
		}
		o.Shard, o.Shards, err = parseShard(*shard)
		if err != nil {
			return o, err
		}
		if (o.Resume || o.Shards > 0) && !cmd.Flags().Changed("out") {
			return o, usageError("--resume and --shard need --out")
		}
		return o, nil
	}
}

type study = func(experiments.Options) (*experiments.Result, error)

// commonFlags are the flags of any command that runs or checks a study.
type commonFlags struct {
	cmd          *cobra.Command
	out          *string
	workers      *int
	asJSON       *bool
	withExternal func(study, experiments.Options) (*experiments.Result, error)
}

func addCommonFlags(cmd *cobra.Command) commonFlags {
	return commonFlags{
		cmd:          cmd,
		out:          cmd.Flags().String("out", "", "the result `folder` (default a new one under results/)"),
		workers:      cmd.Flags().Int("workers", 0, "the `number` of replications that run at once (default one for each core)"),
		asJSON:       jsonFlag(cmd),
		withExternal: externalFlags(cmd),
	}
}

// workerCount gives 0 for the default.
func (f commonFlags) workerCount() (int, error) {
	if f.cmd.Flags().Changed("workers") && *f.workers < 1 {
		return 0, usageError("--workers must be 1 or more, not %d", *f.workers)
	}
	return *f.workers, nil
}

// studyFlags adds the flags of any command that runs a study, and returns what runs and prints it.
func studyFlags(cmd *cobra.Command) func(name string, run study) error {
	flags := addCommonFlags(cmd)
	return func(name string, run study) error {
		workers, err := flags.workerCount()
		if err != nil {
			return err
		}
		status := newStatus(cmd)
		o := experiments.Options{Out: cmp.Or(*flags.out, newFolder(name)), Workers: workers, Note: status.note}
		shutdown := shutdownOf(cmd.Context())
		o.Progress = func(done, total int) {
			shutdown.hasResults.Store(true)
			status.progress(done, total)
		}
		result, err := flags.withExternal(run, o)
		shutdown.hasResults.Store(result != nil)
		status.finish(err)
		if result == nil || err != nil && cmd.Context().Err() == nil {
			return err
		}
		err = errors.Join(err, printResult(cmd, result, *flags.asJSON))
		fmt.Fprintln(cmd.ErrOrStderr(), "The results are in", text.Printable(o.Out, false))
		if cmd.Flags().Changed("shard") {
			fmt.Fprintln(cmd.ErrOrStderr(), "The table is of this shard alone. To merge all of them:", program.Hint("summary"), text.Printable(shellWords(o.Out), false))
		}
		if cmd.Context().Err() != nil && cmd.Name() == "run" {
			fmt.Fprintln(cmd.ErrOrStderr(), "To go on, give the same command with --resume --out", text.Printable(shellWords(o.Out), false))
		}
		return err
	}
}

func traceFlag(cmd *cobra.Command) *string {
	return cmd.Flags().String("trace", "10", "store the events of the first `N` replications, or of all, or none")
}

func parseShard(text string) (index, of int, err error) {
	if text == "" {
		return 0, 0, nil
	}
	_, err = fmt.Sscanf(text+"\n", "%d/%d\n", &index, &of)
	if err != nil || of < 1 || text != fmt.Sprintf("%d/%d", index, of) {
		return 0, 0, usageError("--shard %s: write it as I/N, such as 0/4", text)
	}
	return index, of, nil
}

func parseTrace(text string) (int, error) {
	n, err := strconv.Atoi(text)
	switch {
	case text == "all":
		return experiments.TraceAll, nil
	case text == "none":
		return 0, nil
	case err != nil || n < 0:
		return 0, usageError("--trace must be a number of replications, all or none, not %q", text)
	default:
		return n, nil
	}
}

func newFolder(name string) string {
	name = strings.TrimSuffix(filepath.Base(name), filepath.Ext(name))
	base := filepath.Join("results", name+time.Now().Format("-20060102-150405"))
	// The process id tells apart two runs that start in the same second.
	for n, dir := 2, fmt.Sprintf("%s-%d", base, os.Getpid()); ; n++ {
		if _, err := os.Lstat(dir); err != nil {
			return dir
		}
		dir = fmt.Sprintf("%s-%d-%d", base, os.Getpid(), n)
	}
}
