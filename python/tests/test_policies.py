"""Python policies against their built-in twins, run for run."""

import threading
import traceback

import numpy as np
import pytest

import hindsight_sim as hs

GRAPH = {"name": "erdos-renyi", "n": 25, "degree": 4}


def best(options, scores):
    pairs = [(score, -option) for option, score in zip(options, scores, strict=True) if score > 0]
    return -max(pairs)[1] if pairs else None


class First(hs.MatchingPolicy):
    def match(self, market, request):
        free = [v for v in request.neighbours if market.load[v] < market.capacities[v]]
        assert free == request.free
        return min(free, default=None)


class LargestGain(hs.WeightedMatchingPolicy):
    def match(self, market, request):
        return best(request.nodes, request.gains)


class PaysMost(hs.AdWordsPolicy):
    def award(self, market, request):
        return best(request.bidders, request.pays)


class HighestBid(hs.AdWordsPolicy):
    def award(self, market, request):
        return best(request.bidders, request.bids)


class LargestMargin(hs.AllocationPolicy):
    def choose(self, market, request):
        for option in request.options:
            for resource, amount in request.uses[option].items():
                assert request.used[resource] + amount <= market.capacities[resource] + 1e-9
        return best(request.options, np.subtract(request.values, request.costs))


class Largest(hs.BatchPolicy):
    def __init__(self, column):
        self.column = column

    def choose(self, market, requests):
        scores = requests[self.column] if self.column else np.ones(len(requests.option))
        return requests.least(np.where(scores > 0, -scores, np.inf))


BIDS = {"family": {**GRAPH, "max_bid": 1}, "budget": 1.5}


@pytest.mark.parametrize("redraw", [False, True])
@pytest.mark.parametrize(
    ("problem", "instance", "twin", "policy", "column"),
    [
        ("matching", {"family": GRAPH, "capacity": 2}, "greedy", First, None),
        ("weighted-matching", {"family": GRAPH}, "greedy", LargestGain, "gain"),
        ("weighted-matching", {"family": GRAPH, "disposal": True}, "greedy", LargestGain, "gain"),
        ("adwords", BIDS, "greedy:short=clip", PaysMost, "pays"),
        ("assignment", {**BIDS, "stock": 1}, "greedy", HighestBid, "bid"),
        ("assignment", {**BIDS, "fractional": True}, "greedy", HighestBid, "bid"),
        (
            "allocation",
            {"family": {"name": "packing", "n": 30}},
            "first-come",
            LargestMargin,
            "value",
        ),
    ],
)
def test_a_policy_equals_its_twin(problem, instance, twin, policy, column, redraw):
    study = hs.run(
        problem=problem,
        instance={**instance, "family": {**instance["family"], "redraw": redraw}},
        arrivals={"process": "poisson", "count": 60},
        policies=[twin, policy, Largest(column)],
        replications=25,
        benchmark="none",
    )
    values = study.runs.pivot(index="replication", columns="policy", values="value")
    assert values[twin].nunique() > 1
    for label in (policy.__name__, "Largest"):
        np.testing.assert_allclose(values[label], values[twin], rtol=1e-12)


class Careless(hs.MatchingPolicy):
    """It never resets its count, and keeps the market that it prepared with."""

    def prepare(self, market):
        self.count, self.market = 0, market

    def match(self, market, request):
        self.count += 1
        if request.free and self.count < 20:
            return self.market.random.choice(request.free)
        return None


class BatchRanking(hs.BatchPolicy):
    def prepare(self, market):
        self.rank = np.zeros((self.slots, len(market.weights)))

    def start(self, market, slot, random):
        self.rank[slot] = random.random(len(market.weights))

    def choose(self, market, requests):
        return requests.least(self.rank[requests.option_slot, requests.option])


def test_figures_depend_on_neither_workers_nor_batches():
    def values(**options):
        study = hs.run(
            problem="matching",
            instance={"family": GRAPH},
            arrivals={"process": "poisson"},
            policies=[Careless, BatchRanking],
            **options,
        )
        return study.runs.sort_values(["replication", "policy"])["value"].tolist()

    whole = values(replications=600, workers=1, trace=0)
    assert values(replications=600, workers=3, trace=77) == whole
    assert values(replications=1) == whole[:2]


def test_fewer_slots_change_nothing():
    class Narrow(BatchRanking):
        label, slots = "BatchRanking", 7

    assert run_small(Narrow).runs.equals(run_small(BatchRanking).runs)


def test_a_batch_policy_has_rankings_mean_on_the_triangle():
    triangle = {"family": {"name": "upper-triangular", "n": 4}}
    study = hs.run(
        problem="matching", instance=triangle, policies=[BatchRanking], replications=5000
    )
    row = study.summary.iloc[0]
    assert abs(row["value"] - 67 / 24) < 2 * (row["value_high"] - row["value"])


def test_a_trace_in_lockstep_equals_its_twins():
    study = hs.run(
        problem="matching",
        instance={"family": GRAPH},
        arrivals={"process": "iid"},
        policies=["greedy", First],
        replications=5,
    )
    ours, twins = (
        study.events[study.events["policy"] == label].drop(columns="policy").reset_index(drop=True)
        for label in ("First", "greedy")
    )
    assert len(ours) == 250
    assert ours.equals(twins)


def run_small(policy, problem="matching"):
    return hs.run(problem=problem, instance={"family": GRAPH}, policies=[policy], replications=30)


def test_an_exception_keeps_its_traceback():
    class Broken(hs.MatchingPolicy):
        def match(self, market, request):
            return 1 // 0

    with pytest.raises(ZeroDivisionError) as caught:
        run_small(Broken)
    assert traceback.extract_tb(caught.tb)[-1].name == "match"


@pytest.mark.parametrize(
    ("decision", "error", "words"),
    [
        (0.5, TypeError, "and not 0.5"),
        (2**40, TypeError, "must give the number"),
        (99, hs.SimulationError, "there is no node number 99"),
        (-2, hs.SimulationError, "there is no node number -2"),
    ],
)
def test_a_wrong_decision_is_named(decision, error, words):
    class Wrong(hs.MatchingPolicy):
        def match(self, market, request):
            return decision

    with pytest.raises(error, match=words):
        run_small(Wrong)


def test_a_policy_of_another_problem_is_refused():
    with pytest.raises(hs.InputError, match="First is a policy for matching, and not for adwords"):
        run_small(First, "adwords")


def test_what_is_shared_is_not_copied():
    class Locked(First):
        def prepare(self, market):
            self.lock = threading.Lock()

    class Sharing(First):
        def prepare(self, market):
            self.lock = market.shared["lock"] = threading.Lock()

    with pytest.raises(TypeError, match="market.shared"):
        run_small(Locked)
    assert run_small(Sharing).summary["value"].iloc[0] > 0
