"""The frames between this package and the program. internal/system/child is the other end."""

import json
import struct
from array import array
from collections.abc import Sequence
from typing import IO, Any

OUTPUT, PROGRESS, ROUND = b"o", b"p", b"r"

Message = dict[str, Any]

_HEADER = struct.Struct("<cI")
_COUNTS = struct.Struct("=8i")


def read_frame(stream: IO[bytes]) -> tuple[bytes, bytes] | None:
    """Give the next frame's kind and payload, or None once the program has ended."""
    header = stream.read(_HEADER.size)
    if len(header) < _HEADER.size:
        return None
    kind, length = _HEADER.unpack(header)
    payload = stream.read(length)
    return (kind, payload) if len(payload) == length else None


class Round:
    """What the lanes of a group say at once: messages first, and then picks.

    A lane has one run at a time. A pick is a request for which the policy takes one option or none.
    """

    def __init__(self, payload: bytes) -> None:
        self.group, picks, options, columns, states, released, _, _ = _COUNTS.unpack_from(payload)
        self._rest = memoryview(payload)[_COUNTS.size :]
        self.times = self._take(8 * picks).cast("d")
        self.columns = self._take(8 * columns).cast("d")
        self.states = self._take(8 * states).cast("d")
        self.lanes = self._take(4 * picks).cast("i")
        self.types = self._take(4 * picks).cast("i")
        self.ends = self._take(4 * picks).cast("i")
        self.options = self._take(4 * options).cast("i")
        self.released = self._take(4 * released).cast("i")
        self.messages: list[Message] = json.loads(bytes(self._rest)) if self._rest else []

    def _take(self, size: int) -> memoryview:
        taken, self._rest = self._rest[:size], self._rest[size:]
        return taken

    def per_pick(self, values: list[Any]) -> list[list[Any]]:
        """Cut a list that has an entry for each option into one for each pick."""
        ends = self.ends.tolist()
        return [values[start:end] for start, end in zip([0, *ends], ends, strict=False)]

    def column(self, index: int, of: int) -> list[list[float]]:
        """Give one of the options' columns, for each pick."""
        return self.per_pick(self.columns[index::of].tolist())

    def state(self) -> list[list[float]]:
        """Give each pick's numbers that belong to no option."""
        states: list[Any] = self.states.tolist()
        width = len(states) // len(self.lanes)
        return [states[pick * width : (pick + 1) * width] for pick in range(len(self.lanes))]


def pack_picks(picks: Sequence[int]) -> bytes:
    """Pack an option's id, or -1, for each pick."""
    return array("i", picks).tobytes()


def write_answer(stream: IO[bytes], picks: bytes, answers: list[Message]) -> None:
    """Answer a round: its picks, and each of its messages that has an id."""
    text = json.dumps(answers, default=_plain, allow_nan=False).encode() if answers else b""
    stream.write(struct.pack("<I", len(picks) + len(text)) + picks + text)
    stream.flush()


def _plain(value: Any) -> Any:
    """Let an answer hold NumPy's numbers and arrays."""
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"a decision cannot hold {value!r}")
