package store

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"syscall"
	"time"
)

// readerPatience is how long a checkpoint waits for a reader to close the file that it replaces.
const readerPatience = time.Minute

// rename replaces a file. Windows refuses that while a reader or a virus scanner has the file open, so there it waits.
func rename(from, to string) error {
	return retry(func() error { return os.Rename(from, to) }, heldByReader, readerPatience)
}

func heldByReader(err error) bool {
	const accessDenied, sharingViolation = syscall.Errno(5), syscall.Errno(32)
	return runtime.GOOS == "windows" && (errors.Is(err, accessDenied) || errors.Is(err, sharingViolation))
}

// retry repeats an action for as long as it finds the file busy, up to a limit.
func retry(action func() error, busy func(error) bool, limit time.Duration) error {
	deadline := time.Now().Add(limit)
	for {
		err := action()
		if err == nil || !busy(err) {
			return err
		}
		if time.Now().After(deadline) {
			return fmt.Errorf("%w (tried for %v; does another program have it open?)", err, limit)
		}
		time.Sleep(20 * time.Millisecond)
	}
}
