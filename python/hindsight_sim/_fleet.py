"""What the fleets of routing and dispatch share."""

import math
from typing import Any

from ._policy import Market
from ._wire import Message

_METHODS = {"request": "release", "wake": "wake"}


def or_nan(coordinate: float | None) -> float:
    """Give NaN for a coordinate that is unknown."""
    return math.nan if coordinate is None else float(coordinate)


class Fleet(Market):
    """The market of a policy that gives orders.

    The orders are carried out when `release` or `wake` returns. Until then the fleet shows
    the state at the start of that call.
    """

    def __init__(self, instance: Message) -> None:
        super().__init__(instance)
        self.now = 0.0
        self._message: Message | None = None  # the one that is being answered
        self._orders: Message = {}

    def wake_at(self, time: float) -> None:
        """Have `wake` called at a later time. This replaces any time that was asked for before."""
        self._during("wake_at")
        if not math.isfinite(time):
            raise ValueError(f"fleet.wake_at needs a finite time, and not {time}")
        self._orders["wake_at"] = float(time)

    def _open(self, message: Message) -> None:
        """Start on the answer to a message."""
        self.now, self._message, self._orders = float(message["time"]), message, {}

    def _close(self) -> Message:
        """Give the answer."""
        self._message = None
        return self._orders

    def _during(self, name: str, event: str | None = None) -> Message:
        """Give the message in hand, and refuse the use of `name` if that is not the right event."""
        if self._message is None or event not in (None, self._message["event"]):
            method = _METHODS[event] if event else "release and wake"
            raise RuntimeError(f"fleet.{name} can be used only in {method}")
        return self._message

    def _order(self, kind: str, order: Any) -> None:
        self._during(kind)
        self._orders.setdefault(kind, []).append(order)
