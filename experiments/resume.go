package experiments

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"reflect"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/hindsight/hindsight/internal/output/store"
)

// build tells one executable from another, which a version cannot for work in progress.
var build = sync.OnceValue(func() string {
	path, _ := os.Executable()
	hash, _ := store.Hash(path)
	return hash
})

// open locks the folder, and starts the study in it or checks that it holds the same one.
// The caller calls release, even after an error.
func (f *folder) open(ctx context.Context, o Options) (release func(), err error) {
	var held []io.Closer
	release = func() {
		for _, lock := range held {
			_ = lock.Close()
		}
	}
	take := func(name string, shared bool) error {
		lock, err := store.Lock(o.Out, name, shared)
		if err == nil {
			held = append(held, lock)
		} else if errors.Is(err, store.ErrLocked) {
			return badInput(err)
		}
		return err
	}
	if err := f.describeRun(o); err != nil {
		return release, err
	}
	// Shards start together, and one of them makes the folder. Each takes its other locks while it holds this one.
	setup, err := awaitLock(ctx, o.Out, "setup")
	if err != nil {
		return release, err
	}
	defer func() { _ = setup.Close() }()
	idle := isIdle(o.Out)
	if err := take("study", o.Shards > 0); err != nil {
		return release, err
	}
	if o.Shards > 0 {
		if err := take(fmt.Sprint("shard-", o.Shard), false); err != nil {
			return release, err
		}
	}
	if !hasStudy(o.Out) {
		return release, f.fill(o.Out)
	}
	reshard, err := f.joinStudy(o, idle)
	if err != nil {
		return release, badInput(err)
	}
	if reshard {
		return release, f.study.Write(o.Out)
	}
	return release, nil
}

func awaitLock(ctx context.Context, dir, name string) (io.Closer, error) {
	for {
		lock, err := store.Lock(dir, name, false)
		if !errors.Is(err, store.ErrLocked) {
			return lock, err
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(20 * time.Millisecond):
		}
	}
}

// isIdle reports whether no run is using a folder.
func isIdle(dir string) bool {
	lock, err := store.Lock(dir, "study", false)
	return err == nil && lock.Close() == nil
}

// describeRun adds to the study what only a folder needs.
func (f *folder) describeRun(o Options) error {
	f.study.Trace, f.study.Shards, f.study.Build = o.Trace, o.Shards, build()
	if err := f.describeInputs(); err != nil {
		return err
	}
	f.study.Stamp = stamp(f.study)
	return nil
}

// joinStudy checks that the folder's study can be continued as this one, and takes its stamp.
// An idle folder without runs may take a new number of shards, and reshard says that it must.
func (f *folder) joinStudy(o Options, idle bool) (reshard bool, err error) {
	if !o.continues() {
		return false, usedError(o.Out)
	}
	old, err := store.ReadStudy(o.Out)
	if err != nil {
		return false, err
	}
	reshard = o.Shards > 0 && o.Shards != old.Shards && idle && !hasParts(o.Out, "runs")
	if reshard {
		old.Shards = o.Shards
	}
	if list := differences(old, f.study); len(list) > 0 {
		return false, fmt.Errorf("cannot continue the study in %s: %s", o.Out, strings.Join(list, "; "))
	}
	f.study.Stamp = old.Stamp
	return reshard, nil
}

// extensible are the scenario's keys that a resume may change.
var extensible = []string{"replications", "precision"}

// stamp is a hash of all that a resume may not change. So it stays the same as a study is
// extended, and shards that ran in separate folders can be copied together.
func stamp(s *store.Study) string {
	scenario := settings(s.Scenario)
	for _, key := range extensible {
		delete(scenario, key)
	}
	inputs := map[string]string{}
	for _, in := range s.Inputs {
		inputs[in.Stored] = in.SHA256 + in.PathsSHA256
	}
	text, _ := json.Marshal([]any{s.Program, s.Build, s.Trace, s.First, s.ArrivalsOf, s.Swept, scenario, inputs}) // plain data, with keys sorted
	return fmt.Sprintf("%x", sha256.Sum256(text))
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
		if !slices.Contains(extensible, key) {
			differ(key, text(was), text(is))
		}
	}
	differ("the swept keys", old.Swept, now.Swept)
	for _, in := range now.Inputs {
		i := slices.IndexFunc(old.Inputs, func(o store.Input) bool { return o.Stored == in.Stored })
		if i >= 0 && (old.Inputs[i].SHA256 != in.SHA256 || old.Inputs[i].PathsSHA256 != in.PathsSHA256) {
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
