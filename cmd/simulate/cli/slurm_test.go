//go:build integration && unix

package cli

import (
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

func await(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !done(); time.Sleep(100 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting for ", what)
		}
	}
}

// startSlurm runs a cluster of two nodes on loopback, until the test ends.
func startSlurm(t *testing.T) {
	host, _ := os.Hostname()
	addresses, _ := net.LookupIP(host)
	if os.Getuid() != 0 || len(addresses) == 0 || slices.ContainsFunc(addresses, func(a net.IP) bool { return !a.IsLoopback() }) {
		t.Skip("the daemons need root, and a host name that resolves to loopback, since they listen there")
	}
	dir, err := os.MkdirTemp("", "slurm") //nolint:usetesting // munge needs a short path, with other permissions
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	template, err := os.ReadFile("testdata/slurm.conf")
	if err != nil || os.Chmod(dir, 0o755) != nil || os.WriteFile(dir+"/slurm.conf", []byte(strings.ReplaceAll(string(template), "$DIR", dir)), 0o644) != nil {
		t.Fatal("cannot write slurm.conf: ", err)
	}
	t.Setenv("SLURM_CONF", dir+"/slurm.conf")
	t.Setenv("PATH", os.Getenv("PATH")+":/usr/sbin")
	daemon := func(name string, args ...string) {
		cmd := exec.Command(name, args...)
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() {
			defer time.AfterFunc(5*time.Second, func() { _ = cmd.Process.Kill() }).Stop()
			_ = cmd.Process.Signal(syscall.SIGTERM)
			_ = cmd.Wait()
		})
	}
	mustRun(t, "mungekey", "--create", "--keyfile="+dir+"/key")
	daemon("munged", "--foreground", "--key-file="+dir+"/key", "--socket="+dir+"/munge", "--pid-file="+dir+"/munged.pid", "--seed-file="+dir+"/seed", "--origin=127.0.0.1")
	await(t, "munge", func() bool { _, err := os.Stat(dir + "/munge"); return err == nil })
	daemon("slurmctld", "-D", "-c")
	daemon("slurmd", "-D", "-N", "n1")
	daemon("slurmd", "-D", "-N", "n2")
	await(t, "two idle nodes", func() bool {
		out, _ := exec.Command("sinfo", "-h", "-o", "%D %t").Output()
		return string(out) == "2 idle\n"
	})
}

func TestSubmitSurvivesARequeueAndACancel(t *testing.T) {
	startSlurm(t)
	dir := t.TempDir()
	program, out, gate := built(t, dir), filepath.Join(dir, `it's "5%j" $HOME`), filepath.Join(dir, "gate")
	script, _ := filepath.Abs("../../../experiments/examples/greedy.py")
	// The gate holds each task in its policy, so that it is still running when it is hit.
	study := []string{"triangle", "--replications=30", "--external-timeout=5m", "--external", `it's mine=while [ ! -e '` + gate + `' ]; do sleep 0.1; done; exec python3 '` + script + `'`}
	submit := slices.Concat([]string{"submit", "--tasks=3", "--out", out}, study)
	// The check before submitting starts the policy too.
	open := func() { mustRun(t, "touch", gate) }
	open()
	mustRun(t, program, append(slices.Clone(submit), "--", "--hold")...)
	mustRun(t, "rm", gate)
	queue := func(args ...string) []string {
		return strings.Fields(mustRun(t, "squeue", append([]string{"-h", "-r", "-o", "%i"}, args...)...))
	}
	mustRun(t, "scontrol", "release", strings.Join(queue(), ","))
	await(t, "three running tasks", func() bool { return len(queue("-t", "RUNNING")) == 3 })
	job, _, _ := strings.Cut(queue("-t", "RUNNING")[0], "_")
	mustRun(t, "scontrol", "requeue", job+"_0")
	mustRun(t, "scancel", job+"_1")
	await(t, "the two to end", func() bool { return len(queue("-t", "RUNNING,COMPLETING")) == 1 })
	open()
	await(t, "an empty queue", func() bool { return len(queue()) == 0 })
	if log, err := os.ReadFile(filepath.Join(out, "logs", "summary.log")); !strings.HasSuffix(string(log), "unfinished: 1\n") {
		t.Fatalf("the summary job says %s (%v)", log, err)
	}

	again, err := exec.Command(program, append(submit, "--wait")...).CombinedOutput()
	if err != nil || !strings.Contains(string(again), "runs the shards 1.") {
		t.Fatalf("%v: %s", err, again)
	}
	want := mustRun(t, program, slices.Concat([]string{"run", "--json", "--out", filepath.Join(dir, "one")}, study)...)
	if got := mustRun(t, program, "summary", "--json", out); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestSubmitAgainWithFewerTasksAndAThrottle(t *testing.T) {
	startSlurm(t)
	program := built(t, t.TempDir())
	submit := []string{"submit", "triangle", "--replications=2000", "--out", t.TempDir()}
	if out, err := exec.Command(program, append(submit, "--tasks=1500", "--", "--hold")...).CombinedOutput(); err == nil {
		t.Fatalf("Slurm took more tasks than its limit: %s", out)
	}
	t.Setenv("SBATCH_ARRAY_INX", "0-3")
	mustRun(t, program, append(submit, "--tasks=1000", "--throttle=2", "--", "--hold")...)
	queue := strings.Fields(mustRun(t, "squeue", "-h", "-o", "%K"))
	slices.Sort(queue)
	if want := []string{"0-999%2", "N/A"}; !slices.Equal(queue, want) {
		t.Errorf("the queue has the indices %q, want %q", queue, want)
	}
}

func TestManualSubmits(t *testing.T) {
	startSlurm(t)
	bin := t.TempDir()
	program, ran := built(t, bin), 0
	t.Setenv("PATH", bin+":"+os.Getenv("PATH"))
	for line := range strings.Lines(strings.Join(manual(t, "sh")["long-studies.md"], "") + submitCommand().Example) {
		if words := strings.Fields(line); words[1] == "submit" && !slices.Contains(words, "--dry-run") {
			dir := t.TempDir()
			shell(t, dir, line)
			await(t, "an empty queue", func() bool { return mustRun(t, "squeue", "-h") == "" })
			mustRun(t, program, "summary", filepath.Join(dir, words[slices.Index(words, "--out")+1])) // it fails if a shard is missing
			ran++
		}
	}
	if ran < 2 {
		t.Errorf("only %d commands were found", ran)
	}
}
