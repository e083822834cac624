package cli

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/hindsight/hindsight/internal/output/program"
	"github.com/hindsight/hindsight/internal/output/text"

	"github.com/spf13/cobra"
)

// slurm submits a study's jobs.
type slurm struct {
	cmd       *cobra.Command
	dir       string
	userFlags []string // the user's flags for sbatch
	tasks     int
	throttle  int // the most tasks that run at once, or 0
	wait      bool
	dryRun    bool
}

// submit queues a job array that runs some shards, and a job for the summary. run is the arguments of 'simulate run'.
func (s slurm) submit(run []string, shards []int) error {
	executable, err := os.Executable()
	if err != nil {
		return err
	}
	here, err := os.Getwd()
	if err != nil {
		return err
	}
	task := fmt.Sprintf(`cd %s && exec %s --shard "$SLURM_ARRAY_TASK_ID/%d" --workers "${SLURM_CPUS_PER_TASK:-1}" %s`,
		shellWords(here), shellWords(executable, "run", "--out", s.dir), s.tasks, shellWords(run...))
	indices := ranges(shards)
	if s.throttle > 0 {
		indices += fmt.Sprint("%", s.throttle)
	}
	array, err := s.sbatch(task, "task-%a.log", "--array="+indices)
	if err != nil {
		return err
	}
	if !s.dryRun {
		fmt.Fprintf(s.cmd.ErrOrStderr(), "Job %s runs the shards %s. Their logs, and then the summary, go to %s\n", array, ranges(shards), text.Printable(filepath.Join(s.dir, "logs"), false))
	}
	// afterany, since after a cancelled task the summary must still run, to name it.
	flags := []string{"--dependency=afterany:" + array}
	if s.wait {
		flags = append(flags, "--wait")
	}
	id, err := s.sbatch("exec "+shellWords(executable, "summary", s.dir), "summary.log", flags...)
	if cancelled := s.cmd.Context().Err(); cancelled != nil {
		return cancelled
	}
	if id == "" {
		return fmt.Errorf("job %s is queued, but the job for its summary is not; run '%s' when it ends: %w", array, program.Hint("summary"), err)
	}
	return nil // if the job failed, the caller's summary says why
}

// sbatch submits a command, and gives the job's id. Later flags win, so the user's stand between our defaults and our needs.
func (s slurm) sbatch(command, log string, flags ...string) (string, error) {
	output := filepath.Join(strings.ReplaceAll(s.dir, "%", "%%"), "logs", log)
	defaults := []string{"--job-name=hindsight", "--requeue", "--open-mode=append", "--output=" + output}
	args := slices.Concat(defaults, s.userFlags, []string{"--parsable"}, flags)
	script := "#!/bin/sh\n" + command + "\n"
	if s.dryRun {
		_, err := fmt.Fprint(s.cmd.OutOrStdout(), text.Printable("sbatch "+shellWords(args...)+" <<'END'\n"+script+"END\n", true))
		return "ARRAY_JOB_ID", err
	}
	if err := os.MkdirAll(filepath.Join(s.dir, "logs"), 0o777); err != nil {
		return "", err
	}
	sbatch := exec.CommandContext(s.cmd.Context(), "sbatch", args...)
	sbatch.Stdin, sbatch.Stderr = strings.NewReader(script), s.cmd.ErrOrStderr()
	// These variables stand for two of the refused flags.
	sbatch.Env = slices.DeleteFunc(os.Environ(), func(v string) bool {
		return strings.HasPrefix(v, "SBATCH_ARRAY_INX=") || strings.HasPrefix(v, "SBATCH_WAIT=")
	})
	answer, err := sbatch.Output()
	id, _, _ := strings.Cut(strings.TrimSpace(string(answer)), ";") // a cluster's name may follow
	if _, notID := strconv.Atoi(id); notID != nil {
		return "", fmt.Errorf("sbatch gave no job: %w", errors.Join(err, fmt.Errorf("it printed %q", answer)))
	}
	return id, err
}

// refusedFlags are those of sbatch that would break the two jobs, or the link between them.
var refusedFlags = []struct{ long, short, why string }{
	{"array", "a", "submit makes the array; before --, give --tasks N, and --throttle N to limit how many run at once"},
	{"quiet", "Q", "it hides the job's id, which the summary's job needs"},
	{"wait", "W", "give --wait before --"},
	{"test-only", "", "it submits no job; give --dry-run before --"},
	{"wrap", "", "submit writes the script"},
	{"help", "h", "it submits no job"},
	{"usage", "", "it submits no job"},
	{"version", "V", "it submits no job"},
}

// checkSbatchFlags reads flags as sbatch does: a long one may be cut short, and short ones may be joined.
func checkSbatchFlags(words []string) error {
	const takeNoValue = "HOsv" // of the short flags that are allowed
	mayBeValue := false
	for _, word := range words {
		var long, short string
		switch {
		case word == "--" || !strings.HasPrefix(word, "-") && !mayBeValue:
			return usageError("%q after -- is not a flag for sbatch; the scenario goes before --", word)
		case strings.HasPrefix(word, "--"):
			long, _, _ = strings.Cut(word[2:], "=")
			mayBeValue = !strings.Contains(word, "=")
		case strings.HasPrefix(word, "-"):
			short = strings.TrimLeft(word[1:], takeNoValue)
			mayBeValue = len(short) == 1
		default:
			mayBeValue = false
		}
		for _, f := range refusedFlags {
			if long != "" && strings.HasPrefix(f.long, long) || f.short != "" && strings.HasPrefix(short, f.short) {
				return usageError("sbatch's --%s cannot be used: %s", f.long, f.why)
			}
		}
	}
	return nil
}
