package experiments

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/hindsight/hindsight/internal/store"
)

// build tells one executable from another, which a version cannot for work in progress.
var build = sync.OnceValue(func() string {
	path, _ := os.Executable()
	hash, _ := store.Hash(path)
	return hash
})

// occupy locks the folder, and starts the study in it or checks that it holds the same one.
func (p *plan) occupy(ctx context.Context, o Options) (release func(), err error) {
	var held []*os.File
	release = func() {
		for _, f := range held {
			f.Close()
		}
	}
	lock := func(name string, shared bool) error {
		f, err := store.Lock(o.Out, name, shared)
		if err == nil {
			held = append(held, f)
		} else if errors.Is(err, store.ErrLocked) {
			return badInput(err)
		}
		return err
	}
	p.study.Trace, p.study.Shards, p.study.Build = o.Trace, o.Shards, build()
	if err = p.describeInputs(); err == nil {
		err = lock("study", o.Shards > 0)
	}
	if err == nil && o.Shards > 0 {
		err = lock(fmt.Sprint("shard-", o.Shard), false)
	}
	if err != nil {
		return release, err
	}
	// Shards start together, and one of them makes the folder.
	setup, err := store.Lock(o.Out, "setup", false)
	for ; errors.Is(err, store.ErrLocked); setup, err = store.Lock(o.Out, "setup", false) {
		if time.Sleep(20 * time.Millisecond); ctx.Err() != nil {
			return release, ctx.Err()
		}
	}
	if err != nil {
		return release, err
	}
	defer setup.Close()
	if _, err := os.Stat(filepath.Join(o.Out, "study.json")); errors.Is(err, fs.ErrNotExist) {
		return release, p.fillFolder(o.Out)
	} else if !o.continues() {
		return release, badInput(usedError(o.Out))
	}
	old, err := store.ReadStudy(o.Out)
	if err != nil {
		return release, badInput(err)
	}
	if differences := differences(old, p.study); len(differences) > 0 {
		return release, badInput(fmt.Errorf("cannot continue the study in %s: %s", o.Out, strings.Join(differences, "; ")))
	}
	return release, nil
}

// differences lists what keeps a stored study from being continued as another.
func differences(old, now *store.Study) (list []string) {
	differ := func(what string, was, is any) {
		if !reflect.DeepEqual(was, is) {
			list = append(list, fmt.Sprintf("%s was %v, and is now %v", what, was, is))
		}
	}
	differ("the program", fmt.Sprintf("%s (build %.12s)", old.Program, old.Build), fmt.Sprintf("%s (build %.12s)", now.Program, now.Build))
	differ("--trace", old.Trace, now.Trace)
	if old.First != now.First || old.ArrivalsOf != now.ArrivalsOf {
		list = append(list, "it is a replay")
	}
	was, is := settings(old.Scenario), settings(now.Scenario)
	keys := slices.AppendSeq(slices.Collect(maps.Keys(was)), maps.Keys(is))
	slices.Sort(keys)
	for _, key := range slices.Compact(keys) {
		text := func(of map[string]string) string {
			if v, set := of[key]; set {
				return v
			}
			return "not set"
		}
		if key != "replications" && key != "precision" {
			differ(key, text(was), text(is))
		}
	}
	differ("the swept keys", old.Swept, now.Swept)
	for _, in := range now.Inputs {
		if i := slices.IndexFunc(old.Inputs, func(o store.Input) bool { return o.Stored == in.Stored }); i >= 0 && old.Inputs[i].SHA256 != in.SHA256 {
			list = append(list, "the file "+in.Original+" has changed")
		}
	}
	if now.Shards > 0 && old.Shards != now.Shards {
		list = append(list, fmt.Sprintf("it has %d shards, not %d (--resume continues it without any)", old.Shards, now.Shards))
	}
	for i := 0; len(list) == 0 && i < min(len(old.Points), len(now.Points)); i++ {
		a, b := old.Points[i], now.Points[i]
		if b.Replications < a.Replications || now.Shards > 0 {
			differ("replications, which only --resume can change, and only raise,", a.Replications, b.Replications)
		}
		if b.Precision > a.Precision {
			differ("precision, which can only be tightened,", a.Precision, b.Precision)
		}
	}
	return list
}

// settings flattens a stored scenario into dotted keys.
func settings(scenario json.RawMessage) map[string]string {
	flat := map[string]string{}
	var walk func(prefix string, value json.RawMessage)
	walk = func(prefix string, value json.RawMessage) {
		var table map[string]json.RawMessage
		if json.Unmarshal(value, &table) != nil {
			text, _ := json.Marshal(value) // this compacts it
			flat[strings.TrimPrefix(prefix, ".")] = string(text)
		}
		for key, member := range table {
			walk(prefix+"."+key, member)
		}
	}
	walk("", scenario)
	return flat
}

// pending gives the spans of each point that this run must compute, and the tally of those that the folder has.
func (p *plan) pending(o Options) ([][]store.Span, *tallies, error) {
	share, tally := p.study.Share(o.Shard, max(o.Shards, 1)), newTallies(p.study)
	if o.continues() {
		ours := func(k store.Key) bool {
			return o.Shards == 0 || k.Point >= 0 && k.Point < len(share) && k.Replication >= share[k.Point].Start && k.Replication < share[k.Point].End
		}
		last, err := tally.read(o.Out, ours)
		if err != nil {
			return nil, nil, badInput(err)
		}
		if err := p.study.Recover(o.Out, ours, last); err != nil {
			return nil, nil, err
		}
	}
	spans := make([][]store.Span, len(share))
	for i := range share {
		if spans[i] = tally.gaps(i, share[i]); p.study.Points[i].Precision > 0 && len(spans[i]) > 1 {
			return nil, nil, badInput(fmt.Errorf("%s lacks replication %d of point %d; with a precision, delete the later parts too", o.Out, spans[i][0].Start, i))
		}
	}
	if o.Resume && o.Shards == 0 { // the study may have grown, so that its summary is out of date
		if err := os.Remove(filepath.Join(o.Out, "summary.parquet")); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, nil, err
		}
		return spans, tally, p.study.Write(o.Out)
	}
	return spans, tally, nil
}
