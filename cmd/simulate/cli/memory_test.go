//go:build linux && !race

package cli

import (
	"regexp"
	"strings"
	"testing"
)

func TestTooLargeForMemory(t *testing.T) {
	const (
		zipf   = "--problem matching --policy greedy --set instance.family.name=zipf "
		family = " --set instance.family.name="
		n      = " --set instance.family.n="
	)
	for _, c := range []struct{ key, flags string }{
		{"arrivals.count", zipf + "--arrivals iid --set arrivals.count=4e8"},
		{"arrivals.count", zipf + "--arrivals poisson --set arrivals.count=4e8"},
		{"arrivals.count", zipf + "--arrivals iid --set 'sweep.arrivals.count=[10,4e8]'"},
		{"arrivals.profile", zipf + "--set arrivals.profile=profile.csv"},
		{"instance.count", zipf + "--set instance.count=4e6"},
		{"instance.count", zipf + "--arrivals iid --set instance.count=4e6"},
		{"instance.count", zipf + "--set instance.count=1e6 --set arrivals.groups.default.distribution=uniform"},
		{"instance.family.n", zipf + n + "5e7"},
		{"instance.family.nodes", zipf + "--set instance.family.nodes=5e7"},
		{"instance.family.n", "--problem matching --policy greedy" + family + "upper-triangular" + n + "30000"},
		{"instance.family.n", "--problem adwords --policy greedy" + family + "complete" + n + "10000"},
		{"instance.family.n", "--problem assignment --policy greedy" + family + "two-bids" + n + "10000"},
		{"instance.family.n", "--problem rewards --policy greedy" + family + "erdos-renyi" + n + "1e5 --set instance.family.p=0.04"},
		{"instance.family.n", "--problem failure-aware --policy greedy" + family + "left-regular" + n + "1e6 --set instance.family.degree=100"},
		{"instance.family.n", "--problem allocation --policy first-come" + family + "packing" + n + "1e6 --set instance.family.resources=400"},
		{"arrivals.adversary", "--problem matching --policy greedy --set arrivals.adversary=retire-least-loaded --set arrivals.capacity=5 --set arrivals.rounds=600"},
	} {
		p := launch(t, `printf 'time,type,rate\n0,1,4e8\n' > profile.csv; ulimit -v 4000000; exec simulate run --out out `+c.flags)
		p.exits(badUsage)
		oneLine := regexp.MustCompile(`^simulate: .*` + c.key + `: .*needs about [\d.]+ GB of memory, but .*\n$`)
		if !oneLine.MatchString(p.stderr.String()) || p.has("out") {
			t.Errorf("%s: want one line about %s, and no folder; got %s", c.flags, c.key, &p.stderr)
		}
	}
}

func TestFewerWorkersWhereAllWouldNotFit(t *testing.T) {
	// Each worker's buffers are reckoned at 24 MB.
	const study = "exec simulate run --out out --problem matching --policy greedy --set instance.family.name=zipf " +
		"--arrivals poisson --set arrivals.count=1e6 --replications 20 --trace none --json --workers "
	limited, alone := launch(t, "ulimit -d 400000; "+study+"20"), launch(t, study+"1")
	limited.exits(done)
	alone.exits(done)
	if !strings.Contains(limited.stderr.String(), "of the 20 workers") {
		t.Errorf("no note of fewer workers: %s", &limited.stderr)
	}
	if limited.stdout.String() != alone.stdout.String() {
		t.Errorf("got %s, but one worker gives %s", &limited.stdout, &alone.stdout)
	}
}
