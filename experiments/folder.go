package experiments

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/config"
	"github.com/hindsight/hindsight/internal/store"
	"github.com/hindsight/hindsight/internal/table"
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

// describeInputs lists the inputs in the study, and gives it the scenario with paths that lead to their copies.
func (p *plan) describeInputs() (err error) {
	stored := map[*config.Node]string{}
	for _, input := range p.env.Inputs {
		i := slices.IndexFunc(p.study.Inputs, func(in store.Input) bool { return in.Original == input.Name })
		if i < 0 {
			in := store.Input{Original: input.Name, Stored: p.freeName(filepath.Base(input.Name))}
			if in.SHA256, err = hashInput(input.Path); err != nil {
				return err
			}
			i, p.study.Inputs, p.sources = len(p.study.Inputs), append(p.study.Inputs, in), append(p.sources, input.Path)
		}
		stored[input.Node] = p.study.Inputs[i].Stored
	}
	p.study.Scenario, err = p.root.Replace(stored).MarshalJSON()
	return err
}

func hashInput(path string) (string, error) {
	files, err := table.Parts(path)
	if err != nil {
		return "", err
	}
	return store.Hash(files...)
}

// createFolder copies the inputs, and writes study.json.
func (p *plan) createFolder(dir string) error {
	if err := p.describeInputs(); err != nil {
		return err
	}
	// Of two runs that start at once, only one can make this folder.
	if err := errors.Join(os.MkdirAll(dir, 0o777), os.Mkdir(filepath.Join(dir, "inputs"), 0o777)); errors.Is(err, fs.ErrExist) {
		return badInput(fmt.Errorf("the folder %s is not empty; choose another with --out", dir))
	} else if err != nil {
		return fmt.Errorf("cannot write the results: %w", err)
	}
	return p.fillFolder(dir)
}

func (p *plan) fillFolder(dir string) error {
	for i, in := range p.study.Inputs {
		if err := copyInput(p.sources[i], filepath.Join(dir, in.Stored)); err != nil {
			return fmt.Errorf("cannot copy %s to the results: %w", in.Original, err)
		}
	}
	return p.study.Write(dir)
}

// copyInput copies a file, or a folder of parts.
func copyInput(from, to string) error {
	from, err := filepath.EvalSymlinks(from)
	files, partsErr := table.Parts(from)
	for _, file := range files {
		err = cmp.Or(err, store.Copy(file, filepath.Join(to, strings.TrimPrefix(file, from))))
	}
	return cmp.Or(err, partsErr)
}

// freeName gives a name under inputs/ that differs from the others in more than case.
func (p *plan) freeName(base string) string {
	name := path.Join("inputs", strings.TrimLeft(base, "."))
	for n := 2; slices.ContainsFunc(p.study.Inputs, func(in store.Input) bool { return strings.EqualFold(in.Stored, name) }); n++ {
		name = path.Join("inputs", fmt.Sprintf("%d-%s", n, base))
	}
	return name
}
