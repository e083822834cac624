package store

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// Locks is the folder of lock files. The system frees a lock when its process ends, however that happens.
const Locks = ".locks"

// ErrLocked says that another process holds a lock.
var ErrLocked = errors.New("another run is using it")

// Lock takes a named lock on a result folder, without waiting. Closing the file frees it.
func Lock(dir, name string, shared bool) (*os.File, error) {
	if err := os.MkdirAll(filepath.Join(dir, Locks), 0o777); err != nil {
		return nil, fmt.Errorf("cannot write the results: %w", err)
	}
	f, err := lockFile(filepath.Join(dir, Locks, name), shared)
	if err != nil {
		return nil, fmt.Errorf("cannot lock the folder %s: %w", dir, err)
	}
	return f, nil
}
