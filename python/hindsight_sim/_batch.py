"""Policies that decide for many runs at once, on NumPy arrays."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._picking import PICKING
from ._policy import Policy
from ._wire import Round

Integers = NDArray[np.int32]
Floats = NDArray[np.float64]

_COLUMNS = {
    "matching": (),
    "weighted-matching": ("value", "gain"),
    "adwords": ("bid", "left", "pays", "usage"),
    "assignment": ("bid", "left", "pays", "usage"),
    "allocation": ("value", "cost"),
}


class Requests:
    """One request from each of some runs. Their options lie end to end, request after request.

    An option is a free node, a bidder who can pay, or a customer's option that fits.
    `requests["bid"]` gives a number for each option: `value` and `gain` in weighted matching;
    `bid`, `left`, `pays` and `usage` in AdWords; `value` and `cost` in allocation.
    """

    def __init__(self, problem: str, round_: Round, rows: slice = slice(None)) -> None:
        ends = np.frombuffer(round_.ends, np.int32)
        first = int(ends[rows.start - 1]) if rows.start else 0
        self.run: Integers = np.frombuffer(round_.lanes, np.int32)[rows]
        """Each request's slot, below `BatchPolicy.slots`. No two requests have the same."""
        self.type: Integers = np.frombuffer(round_.types, np.int32)[rows]
        self.time: Floats = np.asarray(round_.times)[rows]
        self.end: Integers = ends[rows] - np.int32(first)
        """Where each request's options end."""
        self._options = slice(first, first + int(self.end[-1]))
        self.option: Integers = np.frombuffer(round_.options, np.int32)[self._options]
        """The number of each option's node or bidder, or of the customer's option."""
        self.count: Integers = self.end.copy()
        """The number of each request's options."""
        self.count[1:] -= self.end[:-1]
        self._names, self._round, self._rows = _COLUMNS[problem], round_, rows

    def __len__(self) -> int:
        return len(self.run)

    def __getitem__(self, name: str) -> Floats:
        if name not in self._names:
            raise KeyError(f"the options have {list(self._names)}, and no {name!r}")
        columns = np.asarray(self._round.columns)
        return columns[self._names.index(name) :: len(self._names)][self._options]

    @property
    def option_run(self) -> Integers:
        """Each option's slot, as in `self.rank[requests.option_run, requests.option]`."""
        return self.run.repeat(self.count)

    @property
    def state(self) -> Floats:
        """A row for each request: its stock in AdWords, or each resource's use in allocation."""
        states = np.asarray(self._round.states)
        return states.reshape(len(self._round.lanes), -1)[self._rows]

    def least(self, scores: ArrayLike) -> Integers:
        """Give each request's option of least score, the first among equals.

        It is -1 for a request that has none, or whose scores are all +inf or NaN.
        """
        scores = np.asarray(scores)
        if scores.shape != self.option.shape:
            raise ValueError(f"there are {len(self.option)} options, but {scores.shape} scores")
        chosen = np.full(len(self), -1, np.int32)
        if len(scores) == 0:
            return chosen
        (rows,) = self.count.nonzero()
        count = self.count[rows]
        starts = self.end[rows] - count
        lowest = np.fmin.reduceat(scores, starts)
        (positions,) = (scores == lowest.repeat(count)).nonzero()
        scored = lowest < np.inf
        chosen[rows[scored]] = self.option[positions[positions.searchsorted(starts[scored])]]
        return chosen


class BatchPolicy(Policy):
    """A policy that decides for many runs at once. Define `choose`.

    It suits matching, weighted matching, AdWords, assignment and allocation. One object serves all
    the runs of a batch, and each run has a slot. Keep a row for each slot, and let no row depend on
    another: then the figures do not depend on how the runs are batched.
    """

    slots = 1024
    """The most runs in a batch. Lower it on your class if a row takes much memory."""

    _problems = tuple(PICKING)

    def _lanes(self) -> int:
        return max(1, int(self.slots))

    def start(self, market: Any, slot: int, random: np.random.Generator) -> None:
        """Start a run in a slot, which an earlier run may have used. Draw only from `random`."""

    def choose(self, market: Any, requests: Requests) -> ArrayLike:
        """Give each request's option, or -1 to reject it."""
        raise NotImplementedError(f"{type(self).__name__} must define choose")
