package store

import (
	"crypto/rand"
	"errors"
	"io"
	"os"
	"path/filepath"
)

// A draft is a file that is written under a name that starts with a dot, which readers
// skip. It takes its real name only once it is whole and on the disk.
type draft struct {
	*os.File
	path string
}

func newDraft(path string) (*draft, error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return nil, err
	}
	f, err := createHidden(filepath.Dir(path), filepath.Base(path))
	return &draft{f, path}, err
}

func (d *draft) commit() error {
	if err := errors.Join(d.Sync(), d.Close()); err != nil {
		d.discard()
		return err
	}
	if err := rename(d.Name(), d.path); err != nil {
		d.discard()
		return err
	}
	// This makes the new name durable too. Not every system can sync a folder.
	if dir, err := os.Open(filepath.Dir(d.path)); err == nil {
		_ = dir.Sync()
		_ = dir.Close()
	}
	return nil
}

func (d *draft) discard() {
	_ = d.Close()
	_ = os.Remove(d.Name())
}

// WriteFile makes a file that is either whole or absent.
func WriteFile(path string, write func(io.Writer) error) error {
	d, err := newDraft(path)
	if err != nil {
		return err
	}
	if err := write(d); err != nil {
		d.discard()
		return err
	}
	return d.commit()
}

// createHidden is like os.CreateTemp, but leaves the permissions to the umask, since
// results are for sharing.
func createHidden(dir, name string) (*os.File, error) {
	return os.OpenFile(filepath.Join(dir, "."+name+"."+rand.Text()[:8]), os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
}
