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


class RequestBatch:
    """One request from each of many runs, as NumPy arrays, for `BatchPolicy.choose`.

    An option is a free node, a bidder that can pay, or a customer's option that fits. The options
    of all the requests lie end to end. If two requests have the free nodes [4, 7] and [2], then
    `option` is [4, 7, 2], `count` is [2, 1], and `end` is [2, 3].

    `requests["bid"]` gives a number for each option. The names are `value` and `gain` in weighted
    matching; `bid`, `left`, `pays` and `usage` in AdWords; and `value` and `cost` in allocation.

    Attributes:
        slot: For each request, the slot of its run. No two requests have the same slot.
        type: For each request, the number of its type.
        time: For each request, when it arrives.
        count: For each request, how many options it has.
        end: For each request, the index in `option` after its last option.
        option: For each option, the number of the node, the bidder or the customer's option.
    """

    def __init__(self, problem: str, round_: Round, rows: slice = slice(None)) -> None:
        ends = np.frombuffer(round_.ends, np.int32)
        first = int(ends[rows.start - 1]) if rows.start else 0
        self.slot: Integers = np.frombuffer(round_.lanes, np.int32)[rows]
        self.type: Integers = np.frombuffer(round_.types, np.int32)[rows]
        self.time: Floats = np.asarray(round_.times)[rows]
        self.end: Integers = ends[rows] - np.int32(first)
        self._options = slice(first, first + int(self.end[-1]))
        self.option: Integers = np.frombuffer(round_.options, np.int32)[self._options]
        self.count: Integers = self.end.copy()
        self.count[1:] -= self.end[:-1]
        self._names, self._round, self._rows = _COLUMNS[problem], round_, rows

    def __len__(self) -> int:
        return len(self.slot)

    def __getitem__(self, name: str) -> Floats:
        if name not in self._names:
            raise KeyError(f"the options have {list(self._names)}, and no {name!r}")
        columns = np.asarray(self._round.columns)
        return columns[self._names.index(name) :: len(self._names)][self._options]

    @property
    def option_slot(self) -> Integers:
        """Each option's slot, as in `self.rank[requests.option_slot, requests.option]`."""
        return self.slot.repeat(self.count)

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
    """A policy that decides for many runs at once, on NumPy arrays. Define `choose`.

    It suits matching, weighted matching, AdWords, assignment and allocation. One object serves all
    the runs of a batch, and `start` is called in place of `reset`. Each run has a slot, which is a
    number below `slots`. Keep a row of state for each slot, and let no row depend on another: then
    the figures do not depend on how the runs are batched. The market is the one before any run,
    so its `load` stays 0.

    >>> import hindsight_sim as hs
    >>> import numpy as np
    >>> class Heaviest(hs.BatchPolicy):
    ...     def prepare(self, market):
    ...         self.weights = np.array(market.weights)
    ...
    ...     def choose(self, market, requests):
    ...         return requests.least(-self.weights[requests.option])

    Attributes:
        slots: The most runs in a batch. Lower it on your class if a row takes much memory.
    """

    slots = 1024

    _problems = tuple(PICKING)

    def _lanes(self) -> int:
        return max(1, int(self.slots))

    def start(self, market: Any, slot: int, random: np.random.Generator) -> None:
        """Start a run in a slot, which an earlier run may have used. Draw only from `random`."""

    def choose(self, market: Any, requests: RequestBatch) -> ArrayLike:
        """Give each request's option, or -1 to reject it."""
        raise NotImplementedError(f"{type(self).__name__} must define choose")
