"""The program that plays the episodes of an environment, for as long as that lives."""

import os
import weakref
from collections.abc import Sequence
from typing import NoReturn

from ._errors import SimulationError
from ._program import Command
from ._scenario import Scenario
from ._wire import Message, Round


class _Episodes(Command):
    def __init__(self, scenario: Scenario) -> None:
        super().__init__(["episodes", *scenario.args])
        self._scenario = scenario
        self._owner = os.getpid()

    def stop(self) -> None:
        if os.getpid() != self._owner:  # a forked copy leaves the program to its owner
            return
        self._process.terminate()  # a forked copy may hold its input open
        self.__exit__(None, None, None)

    def explain(self) -> NoReturn:
        """Raise the reason why it has ended by itself."""
        self.__exit__(None, None, None)
        self.ending.error = self._scenario.explain(self.ending.error)
        self.ending.check()
        raise SimulationError("the program has ended")


class Link:
    """A program that waits for the answer to `round`. It ends when this is closed or collected."""

    def __init__(self, scenario: Scenario) -> None:
        self._command = _Episodes(scenario)
        self._rounds = self._command.rounds()
        self._stop = weakref.finalize(self, self._command.stop)
        self.round = self._read()

    def answer(self, picks: bytes = b"", answers: Sequence[Message] = ()) -> None:
        """Answer the round, and read the next. An empty answer drops the runs under way."""
        self._command.answer(picks, list(answers))
        self.round = self._read()

    def close(self) -> None:
        """End the program."""
        self._stop()

    def _read(self) -> Round:
        round_ = next(self._rounds, None)
        if round_ is None:
            self._stop.detach()
            self._command.explain()
        return round_
