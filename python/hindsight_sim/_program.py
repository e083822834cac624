"""Finding the program, and running one of its commands."""

import contextlib
import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from types import TracebackType
from typing import IO, cast

from . import _wire
from ._errors import InputError, SimulationError
from ._parameters import Readings
from ._policy import Policy
from ._serving import Server

BAD_INPUT = 2
"""The exit status for a mistake in the input."""


def executable() -> Path:
    """Give the program that came with the package, or the one that HINDSIGHT_SIMULATE names."""
    name = "simulate.exe" if sys.platform == "win32" else "simulate"
    return Path(os.environ.get("HINDSIGHT_SIMULATE") or Path(__file__).with_name("bin") / name)


@dataclass
class Ending:
    """How a command ended."""

    status: int
    output: str
    notes: list[str]
    error: str
    """The program's message, or "" if it succeeded."""
    said: str = ""
    """All of its standard error."""
    readings: Readings = field(default_factory=Readings)
    """The parameters that the user's policies got and read."""

    def check(self) -> None:
        """Raise the error, if there is one."""
        if self.status == BAD_INPUT:
            raise InputError(self.error)
        if self.status != 0:
            raise SimulationError(self.error or f"the program ended with status {self.status}")


class Command:
    """A running command. Leaving its `with` block stops it, and lets it store its results."""

    def __init__(
        self, args: Sequence[str], progress: Callable[[int, int], None] | None = None
    ) -> None:
        self._progress = progress
        self._output: list[bytes] = []
        self._stderr = tempfile.TemporaryFile()
        # In a session of its own, Ctrl-C reaches it only through us, and so only once.
        self._process = subprocess.Popen(
            [executable(), "--parent-process", *args],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._stderr,
            start_new_session=True,
        )
        self._to = cast(IO[bytes], self._process.stdin)
        self._from = cast(IO[bytes], self._process.stdout)
        self.ending = Ending(0, "", [], "")
        """It is filled in when the `with` block is left."""

    def rounds(self) -> Iterator[_wire.Round]:
        """Give each round that the program sends, until it ends. Each needs an answer."""
        while frame := _wire.read_frame(self._from):
            kind, payload = frame
            if kind == _wire.ROUND:
                yield _wire.Round(payload)
            elif kind == _wire.OUTPUT:
                self._output.append(payload)
            elif self._progress:
                self._progress(*json.loads(payload))

    def answer(self, picks: bytes, answers: list[_wire.Message]) -> None:
        """Answer the last round."""
        with contextlib.suppress(BrokenPipeError):  # its exit status says why it has gone
            _wire.write_answer(self._to, picks, answers)

    def __enter__(self) -> "Command":
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        try:
            with contextlib.suppress(OSError):
                self._to.close()  # that interrupts a program which is still at work
            self._from.read()
            self._process.wait()
        finally:
            self._process.kill()  # only a second interruption finds it still there
            self._process.wait()
            self._from.close()
            self._stderr.seek(0)
            said = self._stderr.read().decode(errors="replace")
            self._stderr.close()
            self.ending = _ending(self._process.returncode, b"".join(self._output), said)


def _ending(status: int, output: bytes, said: str) -> Ending:
    notes = [line.removeprefix("note: ") for line in said.splitlines() if line.startswith("note: ")]
    message = re.search(r"^simulate: (.*)", said, re.MULTILINE | re.DOTALL)
    error = (message[1] if message else said).strip() if status else ""
    return Ending(status, output.decode(), notes, error, said)


def call(
    args: Sequence[str],
    policies: Mapping[str, Policy] | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Ending:
    """Run a command to its end, and make the decisions of the given policies, by name.

    An exception in a policy, or an interruption, stops the command and then passes on.
    """
    policies = policies or {}
    external = [f"--external={name}=@parent:{p._lanes()}" for name, p in policies.items()]
    server = Server(policies)
    with Command([*args, *external], progress) as command:
        for round_ in command.rounds():
            command.answer(*server.serve(round_))
    command.ending.readings = server.readings
    return command.ending
