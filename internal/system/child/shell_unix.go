//go:build unix

package child

import (
	"os/exec"
	"syscall"
)

// shell gives the command a process group of its own.
func shell(command string) *exec.Cmd {
	cmd := exec.Command("/bin/sh", "-c", command)
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	return cmd
}

// startGroup starts a shell. killAll ends it and all that it has started, and must be called once.
func startGroup(cmd *exec.Cmd) (killAll func(), err error) {
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	return func() { _ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }, nil
}
