package experiments

// A guaranteeSearch is a `simulate worst` that tries to break a guarantee.
type guaranteeSearch struct {
	problem, policy string
	size            int
	flags           string
}

// Flags that many searches share.
const (
	closest   = " --against guarantee"
	lp        = " --set benchmark=lp" + closest
	iid       = " --arrivals iid"
	poisson   = " --arrivals poisson"
	shuffled  = " --arrivals permutation"
	budgetOf2 = " --set instance.budget=2"
	fractions = " --set instance.fractional=true"
	disposal  = " --set instance.disposal=true"
	penalties = " --vary penalty"
	plane     = " --space plane"
	hundred   = iid + " --set arrivals.count=100 --set instance.capacity=50"
	realTime  = " --set instance.real_time=true"
)

// guaranteeSearches are the rows of docs/guarantees.md. A policy's first row is its quick test too.
var guaranteeSearches = []guaranteeSearch{
	{"matching", "greedy", 4, "--vary weight,capacity"},
	{"matching", "greedy", 4, "--vary capacity" + shuffled},
	{"matching", "greedy", 3, "--vary rate" + iid},
	{"matching", "random", 4, "--vary capacity"},
	{"matching", "ranking", 4, "--vary capacity"},
	{"matching", "ranking", 3, "--vary weight,capacity"},
	{"matching", "ranking", 4, shuffled},
	{"matching", "ranking", 3, "--vary rate" + iid},
	{"matching", "balance", 4, "--vary capacity" + closest},
	{"matching", "balance", 6, "--set instance.capacity=2"},
	{"matching", "balance-swor", 4, "--vary capacity"},
	{"matching", "balance-ocs", 4, "--vary capacity"},
	{"matching", "min-degree", 4, "--vary capacity"},
	{"matching", "min-predicted-degree", 4, "--vary rate"},
	{"matching", "jaillet-lu", 3, "--vary capacity" + iid},
	{"matching", "jaillet-lu", 3, "--vary capacity" + poisson},
	{"matching", "jaillet-lu-weighted", 2, "--vary weight" + iid + closest},
	{"matching", "jaillet-lu-weighted", 3, "--vary weight,capacity" + poisson},
	{"matching", "jaillet-lu-weighted:modified=false", 2, "--vary weight" + poisson},
	{"matching", "brubach", 2, "--vary weight" + iid + closest},
	{"matching", "brubach", 2, "--vary weight" + poisson},
	{"matching", "feldman", 4, iid},
	{"matching", "feldman", 3, "--vary capacity" + poisson},
	{"matching", "bahmani-kapralov", 4, iid},
	{"matching", "bahmani-kapralov", 3, "--vary capacity" + poisson},
	{"matching", "correlated:plan=natural", 2, "--vary rate" + iid},
	{"matching", "correlated:plan=natural", 3, poisson},
	{"matching", "top-half:plan=natural", 3, "--vary rate" + iid},
	{"matching", "top-half:plan=natural", 3, poisson},
	{"matching", "swor:plan=natural", 3, "--vary rate" + iid},
	{"matching", "poisson-ocs:samples=1000", 3, iid},
	{"matching", "regularized-greedy:plan=natural", 3, "--vary rate" + iid},

	// With small budgets the guarantees are 0, so most of these fix the budget.
	{"adwords", "greedy:short=clip", 3, lp},
	{"adwords", "greedy:short=skip", 5, budgetOf2},
	{"adwords", "greedy:short=fake", 5, budgetOf2},
	{"adwords", "msvv:short=skip", 5, budgetOf2},
	{"adwords", "msvv:short=clip", 5, budgetOf2},
	{"adwords", "msvv:short=fake", 5, budgetOf2},
	{"adwords", "advised:short=skip", 5, "--vary rate" + budgetOf2},
	{"adwords", "advised:short=clip:alpha=1.2", 5, "--vary rate" + budgetOf2},
	{"adwords", "advised:short=fake:alpha=6", 5, "--vary rate" + budgetOf2},
	{"adwords", "primal-dual:short=skip", 5, budgetOf2},
	{"adwords", "primal-dual:short=clip", 5, budgetOf2},
	{"adwords", "primal-dual:short=fake", 5, budgetOf2},
	{"adwords", "ranking", 4, "--set instance.bid=1" + budgetOf2},

	{"assignment", "greedy", 3, "--vary stock" + fractions},
	{"assignment", "greedy", 5, budgetOf2},
	{"assignment", "greedy:rescale=true", 6, "--vary usage --set instance.bid=1 --set instance.budget=3" + lp},
	{"assignment", "greedy:rescale=true", 3, "--vary usage,stock" + fractions + closest},
	{"assignment", "primal-dual", 3, "--vary stock" + fractions},
	{"assignment", "primal-dual", 5, "--set instance.budget=3"},
	{"assignment", "primal-dual:rescale=true", 6, "--set instance.usage=1 --set instance.bid=0.5 --set instance.budget=1.5"},
	{"assignment", "primal-dual:rescale=true", 3, "--vary usage,stock" + fractions + closest},

	{"rewards", "greedy", 4, "--set instance.probability=1"},
	{"rewards", "greedy", 4, "--set instance.probability=0.5"},
	{"rewards", "ranking", 4, "--set instance.probability=0.5"},
	{"rewards", "ranking", 4, "--set instance.probability=0.9 --set instance.benchmark=s-opt"},
	{"rewards", "balance", 4, "--set instance.probability=0.9"},

	{"failure-aware", "greedy", 3, "--vary capacity"},
	{"failure-aware", "greedy", 3, "--vary capacity" + lp},
	{"failure-aware", "greedy", 4, "--set instance.picks=2"},
	{"failure-aware", "random", 2, "--vary capacity"},
	{"failure-aware", "ranking", 4, "--set instance.probability=1"},
	{"failure-aware", "ranking", 4, "--set instance.probability=0.7 --set instance.capacity=2"},

	{"routing", "wogi", 4, penalties},
	{"routing", "wogi", 4, penalties + plane},
	{"routing", "wogi", 4, "--vary penalty,prize --set instance.quota=1.5"},
	{"routing", "wogi", 4, "--vary penalty --set instance.servers=2" + plane},
	{"routing", "wogi", 4, "--vary penalty,prize --set instance.quota=2 --set instance.servers=2"},
	{"routing", "wogi-apx", 4, penalties},
	{"routing", "wogi-apx", 4, penalties + plane},
	{"routing", "emrin", 3, penalties},
	{"routing", "emrin", 4, penalties + realTime},
	{"routing", "reopt", 4, penalties},
	{"routing", "reopt", 4, penalties + realTime},
	{"routing", "sqrt-log", 4, "--vary penalty --set instance.release=0" + plane},
	{"routing", "replan", 4, ""},
	{"routing", "replan", 4, plane + realTime},
	{"routing", "ignore", 3, ""},
	{"routing", "ignore", 3, plane},
	{"routing", "plan-at-home", 3, ""},
	{"routing", "plan-at-home", 3, plane},
	{"routing", "smart-start", 3, ""},
	{"routing", "smart-start", 3, plane},
	{"routing", "smart-start:theta=1.3", 3, "--space half-line"},
	{"routing", "smart-start:theta=2.3", 4, ""},
	{"routing", "smart-start:theta=4", 3, plane},

	{"weighted-matching", "greedy", 3, "--vary capacity" + disposal},
	{"weighted-matching", "exponential", 3, "--vary capacity" + disposal + closest},
	{"weighted-matching", "exponential", 5, "--set instance.capacity=2" + disposal},
	{"weighted-matching", "secretary", 4, shuffled + closest},
	{"weighted-matching", "secretary", 3, iid + closest},
	{"weighted-matching", "suggested", 3, "--vary rate,capacity" + iid},
	{"weighted-matching", "suggested", 2, poisson},
	{"weighted-matching", "fixed-prices:samples=1000", 2, iid},
}

// longSearches are for the guarantees that are shown from 100 arrivals on. They are too slow for a quick test.
var longSearches = []guaranteeSearch{
	{"matching", "jaillet-lu-general", 2, hundred},
	{"matching", "jaillet-lu-weighted", 2, "--vary weight" + hundred},
	{"weighted-matching", "haeupler", 2, hundred},
}

// An unsearchable guarantee is one that no small instance shows.
type unsearchable struct {
	problems, policies []string
	why                string
}

var unsearchables = []unsearchable{
	{
		[]string{"adwords", "assignment", "allocation"}, []string{"ola", "dpa", "dpad"},
		"The guarantee needs capacities that are thousands of times what one request uses, so a few requests could never fill them.",
	},
	{[]string{"allocation"}, []string{"ola-heterogeneous", "fia"}, "As for `ola`."},
}
