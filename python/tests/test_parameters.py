"""What a policy is told: its parameters, its seed, and the numbers of the user's nodes."""

import copy
import warnings

import pandas as pd
import pytest

import hindsight_sim as hs

TRIANGLE = {"problem": "matching", "instance": {"family": {"name": "upper-triangular", "n": 3}}}


class First(hs.MatchingPolicy):
    def match(self, market, request):
        return min(request.free, default=None)


class Mixed(First):
    def reset(self, market):
        self.mix = market.parameters.get("mix", 0)


def test_a_misspelt_parameter_gets_a_note():
    note = r"policy\.mx has no effect on Mixed.*did you mean 'mix'"
    with pytest.warns(hs.Note, match=note) as caught:
        hs.run(**TRIANGLE, policies=[Mixed], sweep={"policy.mx": [0, 10]}, replications=2)
    assert [warning.filename for warning in caught] == [__file__]
    with pytest.warns(hs.Note, match=note):
        hs.worst(problem="matching", policies=[Mixed], policy={"mx": 1}, size=2, effort=0.02)


@pytest.mark.parametrize(
    "read",
    [
        lambda given: given["mix"],
        lambda given: given.get("mix"),
        lambda given: (lambda mix: mix)(**given),
        lambda given: dict(given)["mix"],
        lambda given: given.copy()["mix"],
        lambda given: ({"mix": 0} | given)["mix"],
        lambda given: copy.deepcopy(given)["mix"],
        lambda given: next(iter(given.items()))[1],
        lambda given: next(iter(given.values())),
    ],
)
def test_any_reading_by_any_policy_counts(read):
    class Reader(First):
        def match(self, market, request):
            assert read(market.parameters) == 7
            assert type(market.parameters).get is dict.get  # later readings cost nothing more

    with warnings.catch_warnings():
        warnings.simplefilter("error", hs.Note)
        hs.run(**TRIANGLE, policies=[First, Reader], policy={"mix": 7}, replications=2)


def test_a_parameter_may_be_for_a_built_in_policy():
    scenario = {**TRIANGLE, "arrivals": {"process": "iid"}, "policy": {"samples": 5}}
    with warnings.catch_warnings():
        warnings.simplefilter("error", hs.Note)
        hs.run(**scenario, policies=[First, "manshadi"], replications=2)
    with pytest.warns(hs.Note, match="policy.samples"):
        hs.run(**scenario, policies=[First, "greedy"], replications=2)


@pytest.mark.parametrize(
    ("ids", "listed", "first"),
    [([10, 2], None, "2"), (["y", "x"], None, "y"), ([2, 10], [10, 2], "10")],
)
def test_which_node_has_the_number_0(ids, listed, first):
    instance = {"edges": pd.DataFrame({"type": ["a", "a"], "node": ids})}
    if listed:
        instance["nodes"] = pd.DataFrame({"node": listed})
    events = hs.run(problem="matching", instance=instance, policies=[First], replications=1).events
    assert events["target"].dropna().tolist() == [first]


def test_a_policys_random_numbers_follow_its_label():
    class Drawing(hs.MatchingPolicy):
        def __init__(self, label):
            self.label = label

        def match(self, market, request):
            return market.random.choice(request.free) if request.free else None

    def values(*labels):
        runs = hs.run(**TRIANGLE, policies=list(map(Drawing, labels)), replications=100).runs
        return {label: rows["value"].tolist() for label, rows in runs.groupby("policy")}

    first = values("a", "b")
    assert first == values("b", "a") and first["a"] != first["b"]
