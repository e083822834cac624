package store

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
)

// Locks is the folder of lock files. The system frees a lock when its process ends, however that happens.
const Locks = ".locks"

// ErrLocked says that another process holds a lock.
var ErrLocked = errors.New("another run is using it")

// Lock takes a named lock on a result folder, without waiting. Closing the lock frees it.
func Lock(dir, name string, shared bool) (io.Closer, error) {
	if err := os.MkdirAll(filepath.Join(dir, Locks), 0o777); err != nil {
		return nil, fmt.Errorf("cannot write the results: %w", err)
	}
	// NFS gives an exclusive lock only on a file that is open for writing.
	lock := flock.New(filepath.Join(dir, Locks, name), flock.SetFlag(os.O_RDWR|os.O_CREATE), flock.SetPermissions(0o666))
	try := lock.TryLock
	if shared {
		try = lock.TryRLock
	}
	taken, err := try()
	if err == nil && !taken {
		err = ErrLocked
	}
	if err != nil {
		return nil, fmt.Errorf("cannot lock the folder %s: %w", dir, err)
	}
	return lock, nil
}
