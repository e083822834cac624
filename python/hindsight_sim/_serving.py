"""Answering the program's rounds with the user's policies."""

import copy
import operator
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ._batch import BatchPolicy, RequestBatch
from ._errors import InputError
from ._parameters import Readings
from ._picking import PICKING, PickingPolicy, read_definition
from ._policy import Market, Policy
from ._wire import Message, Round, pack_picks


@dataclass
class _Prepared:
    """A policy that has been prepared for an instance."""

    problem: str
    policy: Policy
    market: Market
    definitions: dict[int, Any] = field(default_factory=dict)


class _Run:
    """A run in a lane, with its own copy of the policy."""

    __slots__ = ("decide", "definitions", "load", "market", "policy")

    def __init__(self, prepared: _Prepared, seed: int) -> None:
        self.market = prepared.market._for_run(seed)
        self.policy = _copy(prepared, self.market)
        self.definitions = prepared.definitions
        self.load: list[int] | None = getattr(self.market, "load", None)
        self.decide: Any = getattr(self.policy, getattr(self.policy, "_method", "_hear"))
        self.policy.reset(self.market)


def _copy(prepared: _Prepared, market: Market) -> Policy:
    """Copy a policy for a run. What it has kept of its market becomes the run's own."""
    old = prepared.market
    same = {id(part): getattr(market, name) for name, part in vars(old).items() if name != "seed"}
    same.update({id(part): part for part in old.shared.values()})
    try:
        return copy.deepcopy(prepared.policy, {**same, id(old): market})
    except TypeError as error:
        name = type(prepared.policy).__name__
        raise TypeError(
            f"each run needs a copy of {name}; keep what cannot be copied in market.shared"
        ) from error


class _Group:
    """The lanes of one policy that play in lockstep."""

    def __init__(self, policies: Mapping[str, Policy], readings: Readings) -> None:
        self._policies = policies
        self._readings = readings
        self._prepared: dict[int, _Prepared] = {}  # by lane; lanes that are absent share lane 0's
        self._runs: dict[int, _Run] = {}

    def _of(self, lane: int) -> _Prepared:
        return self._prepared.get(lane) or self._prepared[0]

    def hear(self, message: Message) -> Message:
        """Carry out a message, and give the answer."""
        lane, event = message["lane"], message["event"]
        if event == "prepare":
            label = message["policy"]
            self._readings.problem = message["problem"]
            message["parameters"] = self._readings.watch(label, message["parameters"])
            self._prepared[lane] = _prepare(self._policies[label], message)
            return {}
        prepared = self._of(lane)
        if event == "type":
            definition = read_definition(prepared.problem, message["definition"])
            prepared.definitions[message["type"]] = definition
        elif event == "reset" and isinstance(prepared.policy, BatchPolicy):
            random = np.random.default_rng(message["seed"])
            prepared.policy.start(prepared.market, lane, random)
        elif event == "reset":
            self._runs[lane] = _Run(prepared, message["seed"])
        else:
            run = self._runs[lane]
            return run.policy._hear(run.market, message)
        return {}

    def pick(self, round_: Round) -> bytes:
        """Decide on a round's picks."""
        policy = self._of(round_.lanes[0]).policy
        if isinstance(policy, PickingPolicy):
            return self._pick_each(policy, round_)
        if len(self._prepared) == 1:
            return _pick_batch(self._prepared[0], round_, slice(None))
        # Each lane has an instance of its own, and so a policy of its own.
        return b"".join(
            _pick_batch(self._of(lane), round_, slice(row, row + 1))
            for row, lane in enumerate(round_.lanes)
        )

    def _pick_each(self, policy: PickingPolicy, round_: Round) -> bytes:
        runs = [self._runs[lane] for lane in round_.lanes]
        definitions = [run.definitions.get(t) for run, t in zip(runs, round_.types, strict=True)]
        requests = policy._requests(round_, definitions)
        decisions = [r.decide(r.market, request) for r, request in zip(runs, requests, strict=True)]
        picks = [-1 if decision is None else decision for decision in decisions]
        try:
            packed = pack_picks(picks)
        except (TypeError, OverflowError):
            raise _no_option(policy, picks) from None
        for run, node in zip(runs, picks, strict=True):
            if run.load is not None and 0 <= node < len(run.load):  # the program refuses any other
                run.load[node] += 1
        return packed


def _no_option(policy: PickingPolicy, picks: list[Any]) -> TypeError:
    def is_option(pick: Any) -> bool:
        return hasattr(pick, "__index__") and abs(operator.index(pick)) < 2**31

    wrong = next(pick for pick in picks if not is_option(pick))
    name = f"{type(policy).__name__}.{policy._method}"
    return TypeError(f"{name} must give the number of an option, or None, and not {wrong!r}")


def _pick_batch(prepared: _Prepared, round_: Round, rows: slice) -> bytes:
    policy, requests = prepared.policy, RequestBatch(prepared.problem, round_, rows)
    assert isinstance(policy, BatchPolicy)
    picks = np.asarray(policy.choose(prepared.market, requests))
    whole = picks.dtype.kind in "iu" and picks.shape == (len(requests),)
    if not whole or (picks.dtype != np.int32 and np.abs(picks).max() >= 2**31):
        raise TypeError(
            f"{type(policy).__name__}.choose must give an option's number for each of "
            f"{len(requests)} requests, and not {picks.dtype} of the shape {picks.shape}"
        )
    return picks.astype(np.int32, copy=False).tobytes()


def _prepare(given: Policy, message: Message) -> _Prepared:
    problem = message["problem"]
    if problem not in given._problems:
        suits = " or ".join(given._problems) or "no problem"
        raise InputError(f"{type(given).__name__} is a policy for {suits}, and not for {problem}")
    policy = copy.deepcopy(given)
    market = (PICKING[problem] if isinstance(policy, BatchPolicy) else policy)._market(message)
    policy.prepare(market)
    return _Prepared(problem, policy, market)


class Server:
    """Makes the decisions of some policies, by name."""

    def __init__(self, policies: Mapping[str, Policy]) -> None:
        self._policies = policies
        self._groups: dict[int, _Group] = {}
        self.readings = Readings()

    def serve(self, round_: Round) -> tuple[bytes, list[Message]]:
        """Give a round's picks, and the answers to those of its messages that ask."""
        for released in round_.released:
            self._groups.pop(released, None)
        if round_.group not in self._groups:
            self._groups[round_.group] = _Group(self._policies, self.readings)
        group, answers = self._groups[round_.group], []
        for message in round_.messages:
            answer = group.hear(message)
            if "id" in message:
                answers.append({"id": message["id"], **answer})
        return group.pick(round_) if round_.lanes else b"", answers
