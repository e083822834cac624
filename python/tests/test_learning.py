"""The environments against hs.run, run for run, and against Gymnasium's own checks."""

import gc
import subprocess
import sys
import warnings

import numpy as np
import pandas as pd
import pytest

import hindsight_sim as hs

gymnasium = pytest.importorskip("gymnasium")

GRAPH = {"name": "erdos-renyi", "n": 12, "nodes": 7, "degree": 3}
PACKING = {"name": "packing", "n": 12, "resources": 3, "options": 2, "extra_cost": 0.3}
POISSON = {"process": "poisson"}


def scenario(problem, family, arrivals=POISSON, **instance):
    return {"problem": problem, "instance": {"family": family, **instance}, "arrivals": arrivals}


SCENARIOS = {
    "matching": scenario("matching", {**GRAPH, "weighted": True}),
    "redrawn": scenario("matching", {**GRAPH, "weighted": True, "redraw": True}),
    "weighted": scenario("weighted-matching", GRAPH),
    "disposal": scenario("weighted-matching", GRAPH, disposal=True),
    "adwords": scenario("adwords", {**GRAPH, "max_bid": 0.7}),
    "assignment": scenario("assignment", {**GRAPH, "max_bid": 0.7, "usage_spread": 2}),
    "fractional": scenario("assignment", {**GRAPH, "max_bid": 0.7}, fractional=True),
    "allocation": scenario("allocation", PACKING),
    "allocation redrawn": scenario("allocation", {**PACKING, "redraw": True}),
    "often empty": scenario("matching", GRAPH, {"process": "poisson", "count": 0.8}),
}
MATCHING = SCENARIOS["matching"]
each_scenario = pytest.mark.parametrize("keys", SCENARIOS.values(), ids=SCENARIOS)


class First(hs.BatchPolicy):
    def choose(self, market, requests):
        return requests.least(requests.option)


def first(seen):
    """The same rule, since the action that rejects comes last."""
    return seen["action_mask"].argmax(-1)


def play(env, seed=None):
    """Give an episode's observations, rewards and last info."""
    seen, info = env.reset(seed=seed)
    observations, rewards, terminated = [seen], [], False
    while not terminated:
        assert (info["action_mask"] == seen["action_mask"]).all()
        seen, reward, terminated, truncated, info = env.step(first(seen))
        assert not truncated and not info["invalid_action"]
        assert ("benchmark" in info) == terminated
        observations.append(seen)
        rewards.append(reward)
    assert all(seen in env.observation_space for seen in observations)
    return observations, rewards, info


def runs_of(keys, seed, replications):
    study = hs.run(**keys, policies=[First], seed=seed, replications=replications)
    return study.runs.set_index("replication")


@each_scenario
def test_episodes_are_the_replications_of_a_study(keys):
    with hs.make_env(**keys) as env:
        for seed in (5, 6):
            for replication, run in runs_of(keys, seed, 8).iterrows():
                _, rewards, info = play(env, None if replication else seed)
                assert info["replication"] == replication
                assert (info["value"], info["benchmark_kind"]) == (run.value, run.benchmark_kind)
                assert info["benchmark"] == pytest.approx(run.benchmark, rel=1e-9)
                assert sum(rewards) == pytest.approx(run.value, abs=1e-9)
                if not keys["instance"].get("fractional"):
                    assert len(rewards) == max(run.arrivals, 1)


def test_an_episode_has_the_events_of_its_replication():
    events = hs.run(**MATCHING, policies=[First], seed=3, replications=3).events
    with hs.make_env(**MATCHING, seed=3) as env:
        for _, run in events.groupby("replication"):
            observations, rewards, _ = play(env)
            arrivals, decisions = run[run.kind == "arrive"], run[run.kind != "arrive"]
            assert [seen["time"][0] for seen in observations[:-1]] == list(arrivals.time)
            assert [str(seen["type"]) for seen in observations[:-1]] == list(arrivals.type)
            assert rewards == list(decisions.value.fillna(0))


@each_scenario
def test_each_lane_plays_every_third_replication_as_one_environment_does(keys):
    with hs.make_env(**keys) as env:
        alone = [play(env, None if replication else 4) for replication in range(15)]
    assert len({len(rewards) for _, rewards, _ in alone}) > 1
    scripts = [
        [
            (seen, reward, info if step == len(rewards) else None)
            for observations, rewards, info in alone[lane::3]
            for step, (seen, reward) in enumerate(zip(observations, [0, *rewards], strict=True))
        ]
        for lane in range(3)
    ]
    envs = hs.make_vector_env(3, **keys)
    assert envs.metadata["autoreset_mode"] == gymnasium.vector.AutoresetMode.NEXT_STEP
    (seen, info), rewards, terminated = envs.reset(seed=4), [0] * 3, [False] * 3
    for expected in zip(*scripts, strict=False):
        assert seen in envs.observation_space
        for lane, (its_own, reward, end) in enumerate(expected):
            np.testing.assert_equal({name: rows[lane] for name, rows in seen.items()}, its_own)
            assert (rewards[lane], terminated[lane]) == (reward, end is not None)
            if end:
                assert info["_benchmark"][lane]
                assert info["benchmark"][lane] == pytest.approx(end["benchmark"], rel=1e-9)
                for key in ("value", "replication", "benchmark_kind"):
                    assert info[key][lane] == end[key]
        seen, rewards, terminated, _, info = envs.step(first(seen))
    envs.close()


def test_a_run_without_arrivals_has_one_step():
    keys = SCENARIOS["often empty"]
    empty = runs_of(keys, 1, 8).arrivals == 0
    assert empty.any()
    with hs.make_env(**keys) as env:
        for is_empty in empty:
            observations, rewards, info = play(env)
            if is_empty:
                assert (rewards, info["benchmark"]) == ([0], 0)
                assert not observations[0]["action_mask"][:-1].any()


@each_scenario
def test_gymnasium_finds_no_fault(keys):
    from gymnasium.utils.env_checker import check_env

    with hs.make_env(**keys) as env, warnings.catch_warnings():
        warnings.simplefilter("error")
        check_env(env)


def test_a_bidder_who_is_short_pays_what_is_left():
    edges = pd.DataFrame({"type": ["a", "a", "b"], "node": ["x", "y", "x"], "bid": [3, 1, 4]})
    nodes = pd.DataFrame({"node": ["x", "y"], "budget": [5, 2]})
    with hs.make_env(problem="adwords", instance={"edges": edges, "nodes": nodes}) as env:
        observations, rewards, info = play(env)
    assert [list(seen["left"]) for seen in observations] == [[5, 2], [2, 2], [0, 2]]
    assert [list(seen["bid"]) for seen in observations] == [[3, 1], [4, 0], [0, 0]]
    assert [list(seen["pays"]) for seen in observations] == [[3, 1], [2, 0], [0, 0]]
    assert (rewards, info["value"]) == ([3, 2], 5)


def test_a_sale_at_a_loss_and_a_type_that_only_the_log_names():
    options = pd.DataFrame({"type": ["a", "a", "b"], "value": [3, 2, 5], "seat": [1, 0, 2]})
    resources = pd.DataFrame({"resource": "seat", "capacity": [1, np.inf], "cost": [0, 4]})
    keys = {"problem": "allocation", "instance": {"options": options, "resources": resources}}
    with pytest.warns(hs.Note, match="does not know"):
        env = hs.make_env(**keys, arrivals={"file": pd.DataFrame({"type": ["a", "c", "b"]})})
    with env:
        observations, rewards, info = play(env)
    assert [seen["used"][0] for seen in observations] == [0, 1, 1, 3]
    assert [list(seen["uses"][:, 0]) for seen in observations] == [[1, 0], [0, 0], [2, 0], [0, 0]]
    assert (rewards, info["value"], info["benchmark"]) == ([3, 0, -3], 0, 3)


@pytest.mark.parametrize("name", ["redrawn", "weighted", "allocation", "allocation redrawn"])
def test_what_is_left_agrees_with_the_mask(name):
    with hs.make_env(**SCENARIOS[name]) as env:
        observations = [seen for _ in range(5) for seen in play(env)[0][:-1]]
    assert any((seen["left"] < seen["capacity"]).any() for seen in observations)
    for seen in observations:
        legal = seen["action_mask"][:-1] == 1
        if "uses" in seen:
            assert (legal == (seen["uses"] <= seen["left"]).all(1)).all()
        else:
            assert (seen["left"][legal] > 0).all()


def test_an_action_outside_the_mask_rejects():
    with hs.make_env(**scenario("matching", {"name": "complete", "n": 5}, {})) as env:
        env.reset()
        steps = [env.step(action) for action in (0, 0, 5, -1, 2**32 + 1)]
    assert [step[1] for step in steps] == [1, 0, 0, 0, 0]
    assert [step[4]["invalid_action"] for step in steps] == [False, True, False, True, True]
    assert (steps[-1][4]["value"], steps[-1][4]["benchmark"]) == (1, 5)


def test_the_mask_serves_sampling():
    with hs.make_env(**MATCHING) as env:
        (_, info), terminated = env.reset(), False
        while not terminated:
            _, _, terminated, _, info = env.step(env.action_space.sample(info["action_mask"]))
            assert not info["invalid_action"]


@pytest.mark.parametrize("name", ["matching", "allocation redrawn"])
def test_a_reset_in_mid_episode_takes_the_next_replication(name):
    runs = runs_of(SCENARIOS[name], 9, 2)
    with hs.make_env(**SCENARIOS[name]) as env:
        env.step(first(env.reset(seed=9)[0]))
        assert play(env)[2]["value"] == runs.value[1]
        env.step(first(env.reset()[0]))
        assert play(env, seed=9)[2]["value"] == runs.value[0]
    envs = hs.make_vector_env(3, **SCENARIOS[name])
    envs.step(first(envs.reset()[0]))
    assert list(envs.reset()[1]["replication"]) == [3, 4, 5]
    envs.close()


def test_misuse_is_refused_and_does_no_harm():
    with hs.make_env(**MATCHING) as env:
        with pytest.raises(gymnasium.error.ResetNeeded):
            env.step(0)
        with pytest.raises(hs.InputError, match="seed"):
            env.reset(seed=2**63)
        env.reset()
        with pytest.raises(hs.InputError, match="integer"):
            env.step(0.5)
        play(env)
        with pytest.raises(gymnasium.error.ResetNeeded):
            env.step(0)
    with pytest.raises(hs.InputError, match="number of environments"):
        hs.make_vector_env(0, **MATCHING)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({**MATCHING, "sweep": {"seed": [1, 2]}}, "give one value for seed"),
        ({"problem": "routing", "instance": {"family": "uniform"}}, 'no environment for "routing"'),
        ({"problem": "adwords", "arrivals": {"adversary": "big-last-bid"}}, "an adversary"),
        ({**MATCHING, "arrivals": {"proces": "iid"}}, "proces"),
    ],
)
def test_scenarios_that_are_refused(keys, message):
    with pytest.raises(hs.InputError, match=message):
        hs.make_env(**keys)


def test_a_built_in_study_loses_its_policies():
    with hs.make_env("triangle", instance={"family": {"n": 6}}) as env:
        assert play(env)[2]["benchmark"] == 6


@pytest.mark.parametrize("ending", ["close", "collect"])
@pytest.mark.parametrize("lanes", [None, 2])
def test_no_process_is_left(monkeypatch, ending, lanes):
    started, popen = [], subprocess.Popen

    def record(*args, **keys):
        started.append(popen(*args, **keys))
        return started[-1]

    monkeypatch.setattr(subprocess, "Popen", record)
    env = hs.make_vector_env(lanes, **MATCHING) if lanes else hs.make_env(**MATCHING)
    for seed in range(3):
        env.reset(seed=seed)
    (process,) = started
    assert process.poll() is None
    if ending == "close":
        env.close()
    else:
        del env
        gc.collect()
    assert process.returncode is not None


def test_gymnasium_is_optional():
    code = "import sys; sys.modules['gymnasium'] = None; import hindsight_sim as hs; hs.make_env()"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)
    assert "pip install gymnasium" in done.stderr.splitlines()[-1]
