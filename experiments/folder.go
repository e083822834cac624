package experiments

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/config"
	"github.com/hindsight/hindsight/internal/store"
)

func refuseUsed(dir string) error {
	if dir == "" {
		return nil
	}
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("cannot use %s for the results: %w", dir, err)
	}
	if len(entries) > 0 {
		return fmt.Errorf("the folder %s is not empty; choose another with --out", dir)
	}
	return nil
}

// createFolder copies the inputs, and writes study.json with paths that lead to the copies.
func (p *plan) createFolder(dir string) error {
	// Of two runs that start at once, only one can make this folder.
	if err := errors.Join(os.MkdirAll(dir, 0o777), os.Mkdir(filepath.Join(dir, "inputs"), 0o777)); errors.Is(err, fs.ErrExist) {
		return badInput(fmt.Errorf("the folder %s is not empty; choose another with --out", dir))
	} else if err != nil {
		return fmt.Errorf("cannot write the results: %w", err)
	}
	stored := map[*config.Node]string{}
	for _, input := range p.env.Inputs {
		i := slices.IndexFunc(p.study.Inputs, func(in store.Input) bool { return in.Original == input.Path })
		if i < 0 {
			in := store.Input{Original: input.Path, Stored: p.freeName(filepath.Base(input.Path))}
			if err := store.WriteFile(filepath.Join(dir, in.Stored), func(w io.Writer) (err error) {
				in.SHA256, err = store.Hash(input.Path, w)
				return err
			}); err != nil {
				return fmt.Errorf("cannot copy %s to the results: %w", input.Path, err)
			}
			i, p.study.Inputs = len(p.study.Inputs), append(p.study.Inputs, in)
		}
		stored[input.Node] = p.study.Inputs[i].Stored
	}
	var err error
	if p.study.Scenario, err = p.root.Replace(stored).MarshalJSON(); err != nil {
		return err
	}
	return p.study.Write(dir)
}

// freeName gives a name under inputs/ that differs from the others in more than case.
func (p *plan) freeName(base string) string {
	name := path.Join("inputs", strings.TrimLeft(base, "."))
	for n := 2; slices.ContainsFunc(p.study.Inputs, func(in store.Input) bool { return strings.EqualFold(in.Stored, name) }); n++ {
		name = path.Join("inputs", fmt.Sprintf("%d-%s", n, base))
	}
	return name
}
