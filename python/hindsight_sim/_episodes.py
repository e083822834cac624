"""Episodes in lockstep, without Gymnasium. experiments/episodes.go is the other end."""

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._batch import Floats, RequestBatch
from ._errors import InputError, Note
from ._link import Link
from ._picking import PICKING
from ._policy import Market
from ._scenario import Scenario
from ._views import View, new_view
from ._wire import Message

_SIZES = {"types", "options"}
"""What the program tells of an instance that must not change with the seed."""


class Episodes:
    """Some lanes, each with a run under way. Of n lanes, lane i plays replications i, i + n, ..."""

    view: View
    market: Market
    """That of the first lane."""

    def __init__(self, scenario: Scenario, lanes: int) -> None:
        self.lanes = lanes
        self.replications = np.arange(lanes)
        self.terminated = np.zeros(lanes, bool)
        """The lanes whose episodes ended at the last step. The next step starts their next ones."""
        self.ends: dict[int, Message] = {}
        """How each finished run has ended, by lane. One without arrivals ends before its step."""
        self.loaded: Message = {}
        self.started = False
        """Whether it has been reset, and can take a step."""
        self._scenario = scenario
        self._link: Link | None = None
        self._notes: set[str] = set()
        self._is_new = True
        try:
            self._start(None)
        except BaseException:
            self.close()
            raise

    def reset(self, seed: int | None) -> None:
        """Start each lane's next replication, or with a seed its first."""
        if seed is not None and not (isinstance(seed, int) and 0 <= seed < 2**63):
            raise InputError(f"the seed must be one int from 0 to 2**63 - 1, not {seed!r}")
        was_new, self._is_new = self._is_new, False
        try:
            if seed is not None:
                self.replications = np.arange(self.lanes)
                self._start(seed)
            elif self._link and self.terminated.all():
                self._advance(np.full(self.lanes, -1))
            elif not (was_new and self._link):
                self.replications += 0 if was_new else self.lanes
                self._start(self.loaded["seed"])
        except BaseException:  # the two ends may now be out of step
            self.close()
            raise
        self.started = True

    def step(self, actions: ArrayLike) -> tuple[Floats, NDArray[np.bool_]]:
        """Act in each lane. Give the rewards, and which actions lay outside the mask."""
        chosen, mask = np.asarray(actions), self.view.mask
        if chosen.dtype.kind not in "iu" or chosen.shape != (self.lanes,):
            raise InputError(f"each environment needs one integer as its action, not {actions!r}")
        is_option = (chosen >= 0) & (chosen < self.view.options)
        options = np.where(is_option, chosen, 0).astype(np.int32)
        taken = is_option & (mask[np.arange(self.lanes), options] == 1)
        invalid = ~taken & (chosen != self.view.options) & ~self.terminated
        (lanes,) = taken.nonzero()
        rewards = np.zeros(self.lanes)
        try:
            rewards[lanes] = self.view.take(lanes, options[lanes])
            self._advance(np.where(taken, options, -1))
        except BaseException:  # the two ends may now be out of step
            self.close()
            raise
        return rewards, invalid

    def observe(self) -> dict[str, NDArray[Any]]:
        """Give a copy of what each lane sees."""
        arrays: dict[str, NDArray[Any]] = dict(self.view.arrays)
        arrays.update(type=self.view.types, action_mask=self.view.mask)
        return {name: array.copy() for name, array in arrays.items()}

    def close(self) -> None:
        """End the program. A reset starts another."""
        link, self._link, self.started = self._link, None, False
        if link:
            link.close()

    def _start(self, seed: int | None) -> None:
        """Drop any runs, and start `replications`. None stands for the scenario's seed."""
        if self._link:
            self._link.answer()
        else:
            self._link = Link(self._scenario)
        self._link.answer(answers=[{"seed": seed, "replications": self.replications}])
        (loaded,) = self._link.round.messages
        if any(loaded.get(key) != self.loaded.get(key) for key in self.loaded.keys() & _SIZES):
            raise InputError(f"seed {seed} gives an instance of another size, but spaces are fixed")
        self.loaded = loaded
        for note in loaded["notes"]:
            if note not in self._notes:
                self._notes.add(note)
                warnings.warn(self._scenario.explain(note), Note, stacklevel=4)
        self._link.answer(answers=[{}])
        self._read(self._link)
        self.terminated = np.zeros(self.lanes, bool)

    def _advance(self, picks: NDArray[np.integer[Any]]) -> None:
        """Give each lane's pick, and start the next replication in those that have terminated."""
        link, restarted = self._link, self.terminated
        assert link is not None
        asked = np.frombuffer(link.round.lanes, np.int32)
        answers = [{"next": bool(restarted[lane])} for lane in self.ends]
        link.answer(picks[asked].astype(np.int32).tobytes(), answers)
        self._read(link)
        self.replications[restarted] += self.lanes
        self.terminated = np.zeros(self.lanes, bool)
        for lane in self.ends:
            self.terminated[lane] = not restarted[lane]

    def _read(self, link: Link) -> None:
        self.ends, starting = {}, []
        for message in link.round.messages:
            lane, event = message["lane"], message["event"]
            if event == "end":
                self.ends[lane] = message
            elif event == "reset":
                starting.append(lane)
            elif event == "prepare":
                self._prepare(message)
            else:
                self.view.define(slice(lane, lane + 1), message)
        if starting:
            self.view.start(np.array(starting))
        self.view.clear()
        if link.round.lanes:
            self.view.show(RequestBatch(self.loaded["problem"], link.round))

    def _prepare(self, message: Message) -> None:
        lane, market = message["lane"], PICKING[self.loaded["problem"]]._market(message)
        if not hasattr(self, "view"):
            self.view = new_view(self.lanes, market, self.loaded)
        if lane == 0:
            self.market = market
        self.view.prepare(slice(lane, lane + 1 if message["own_instance"] else None), market)
