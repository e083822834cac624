package experiments

import (
	"path/filepath"
	"slices"
	"testing"
)

func TestPrepareShardsMakesTheFolderAndRunsNothing(t *testing.T) {
	settings := append(slices.Clone(zipfIID), "policies=ranking", "replications=6")
	o := Options{Out: filepath.Join(t.TempDir(), "out"), Shards: 3}
	expectPending := func(dryRun bool, want ...int) {
		t.Helper()
		pending, err := PrepareShards(t.Context(), scenario(settings...), o, dryRun)
		if err != nil || !slices.Equal(pending, want) {
			t.Fatalf("got the shards %v and %v, want %v", pending, err, want)
		}
	}
	expectPending(true, 0, 1, 2)
	if files := listing(o.Out); files != nil {
		t.Errorf("a dry run writes %q", files)
	}
	expectPending(false, 0, 1, 2)
	if !hasStudy(o.Out) || hasParts(o.Out, "runs") {
		t.Errorf("the folder has %q, want a study without runs", listing(o.Out))
	}
	run(t, Options{Out: o.Out, Shard: 1, Shards: 3}, settings...)
	expectPending(false, 0, 2)
}
