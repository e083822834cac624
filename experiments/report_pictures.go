package experiments

import (
	"errors"
	"sync"

	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/internal/output/report"
	"github.com/hindsight/hindsight/internal/output/store"
	"github.com/hindsight/hindsight/sim/online"
)

// storedPictures loads a folder's instances again, from its inputs and its seed, for the report to draw.
// It gives nil if this program cannot draw the problem. The caller calls done.
func storedPictures(dir, problem string) (pictures report.Pictures, done func()) {
	entry, err := catalogue.Find(problem)
	if err != nil || entry.Problem.Picture == nil {
		return nil, func() {}
	}
	p := blankPlan(Options{})
	p.loader.Entry = entry
	open := sync.OnceValues(func() (*store.Study, error) {
		study, scenario, err := openStudy(dir)
		if err != nil {
			return nil, err
		}
		p.sweep, err = readSweep(scenario.root)
		return study, err
	})
	return func(point, replication int, policy string) (online.Picture, []string, error) {
		study, err := open()
		if err != nil {
			return online.Picture{}, nil, err
		}
		var generated []online.Generated
		if study.Points[point].Adaptive {
			generated, err = storedSequence(dir, store.Key{Point: point, Replication: replication}, policy)
		}
		if err != nil {
			return online.Picture{}, nil, err
		}
		return p.loader.Picture(p.sweep.scenarioOf(point), replication, generated)
	}, p.close
}

// storedSequence gives what an adversary made up against one policy in one replication.
func storedSequence(dir string, key store.Key, policy string) (generated []online.Generated, err error) {
	path, err := store.PartWith(dir, "sequences", key)
	if err == nil && path != "" {
		err = store.ReadSequences(path, func(point, replication int, label string, request online.Generated) {
			if (store.Key{Point: point, Replication: replication}) == key && label == policy {
				generated = append(generated, request)
			}
		})
	}
	if err == nil && generated == nil {
		err = errors.New("the adversary's requests are not in the folder")
	}
	return generated, err
}
