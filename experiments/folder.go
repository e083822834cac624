package experiments

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/table"
	"github.com/hindsight/hindsight/internal/output/store"
)

// A folder is a plan together with the result folder that it runs into.
type folder struct {
	*plan
	sources []string // where each of the study's inputs can be read
}

// refuseUsed leaves alone a folder that holds anything, unless that is a study which the run may continue.
func refuseUsed(o Options) error {
	if o.Out == "" {
		return nil
	}
	entries, err := os.ReadDir(o.Out)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("cannot use %s for the results: %w", o.Out, err)
	}
	if err := refuseOrphans(o.Out); err != nil {
		return err
	}
	isStudy := slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == "study.json" || e.Name() == store.Locks })
	if len(entries) > 0 && (!isStudy || !o.continues()) {
		return usedError(o.Out)
	}
	return nil
}

// refuseOrphans refuses a folder that has results but no study.json, since nothing then says what they are results of.
func refuseOrphans(dir string) error {
	for _, table := range store.Tables {
		// A shard writes study.json before its first part, so looking in this order is safe while one starts.
		if hasParts(dir, table) && !hasStudy(dir) {
			return fmt.Errorf("the folder %s has %s/ but no study.json, so its results may be of any study; put that file back, or choose another folder with --out", dir, table)
		}
	}
	return nil
}

// hasParts is also true of a table that cannot be listed.
func hasParts(dir, table string) bool {
	paths, err := store.PartsOf(dir, table)
	return len(paths) > 0 || err != nil
}

func hasStudy(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, "study.json"))
	return !errors.Is(err, fs.ErrNotExist)
}

func usedError(dir string) error {
	return fmt.Errorf("the folder %s is not empty; choose another with --out, or if it holds this study, add --resume", dir)
}

// describeInputs lists the inputs in the study, and gives it the scenario with paths that lead to their copies.
func (f *folder) describeInputs() (err error) {
	stored := map[*config.Node]string{}
	for _, input := range f.loader.Env.Inputs {
		i := slices.IndexFunc(f.study.Inputs, func(in store.Input) bool { return in.Original == input.Name })
		if i < 0 {
			in := store.Input{Original: input.Name, Stored: f.freeName(filepath.Base(input.Name))}
			if in.SHA256, in.PathsSHA256, err = hashInput(input.Path); err != nil {
				return err
			}
			i, f.study.Inputs, f.sources = len(f.study.Inputs), append(f.study.Inputs, in), append(f.sources, input.Path)
		}
		stored[input.Node] = f.study.Inputs[i].Stored
	}
	f.study.Scenario, err = f.sweep.root.Replace(stored).MarshalJSON()
	return err
}

// hashInput gives the hash of an input's content, and if it is a folder, that of the paths in it.
func hashInput(path string) (content, paths string, err error) {
	path, err = filepath.EvalSymlinks(path)
	if err != nil {
		return "", "", err
	}
	files, err := table.Parts(path)
	if err != nil {
		return "", "", err
	}
	var inside []byte
	for _, file := range files {
		inside = append(inside, filepath.ToSlash(strings.TrimPrefix(file, path))...)
	}
	if len(inside) > 0 {
		paths = fmt.Sprintf("%x", sha256.Sum256(inside))
	}
	content, err = store.Hash(files...)
	return content, paths, err
}

// fill copies the inputs, and writes study.json.
func (f *folder) fill(dir string) error {
	for i, in := range f.study.Inputs {
		if err := copyInput(f.sources[i], filepath.Join(dir, in.Stored)); err != nil {
			return fmt.Errorf("cannot copy %s to the results: %w", in.Original, err)
		}
	}
	return f.study.Write(dir)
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
func (f *folder) freeName(base string) string {
	name := path.Join("inputs", strings.TrimLeft(base, "."))
	for n := 2; slices.ContainsFunc(f.study.Inputs, func(in store.Input) bool { return strings.EqualFold(in.Stored, name) }); n++ {
		name = path.Join("inputs", fmt.Sprintf("%d-%s", n, base))
	}
	return name
}
