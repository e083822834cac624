"""What the policies of all problems share."""

import random
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

from ._wire import Message


@dataclass(frozen=True)
class Forecast:
    """What a policy may know of the arrivals beforehand. None stands for what it may not."""

    count: float | None
    """The expected number of requests."""
    exact: bool
    """Whether that number is certain."""
    horizon: float | None
    """The time by which all have come."""
    rates: list[float]
    """The expected requests of each type. It is empty if those are unknown."""
    types: list[Any]
    """What each expected type looks like, as in the messages for external policies."""


class Market:
    """What a policy sees of one run. Treat its lists as read-only: the runs share them."""

    def __init__(self, instance: Message) -> None:
        self.forecast = Forecast(**{"types": [], **instance["forecast"]})
        """What may be known of the arrivals."""
        self.parameters: dict[str, Any] = instance["parameters"] or {}
        """The policy's keys under `policy`, which a sweep can set."""
        self.shared: dict[str, Any] = {}
        """A place for a large plan from `prepare`, which the runs then share, and do not copy."""
        self.seed: int = instance["seed"]
        """The seed of this run, or of the preparation."""

    @cached_property
    def random(self) -> random.Random:
        """The policy's own generator. With it, the figures depend on the scenario's seed alone."""
        return random.Random(self.seed)

    def _for_run(self, seed: int) -> "Market":
        """Give the market at the start of a run."""
        market = object.__new__(type(self))
        market.__dict__.update(self.__dict__, seed=seed)
        market.__dict__.pop("random", None)
        return market


class Policy:
    """The root of all policies. Derive yours from the class of its problem, such as MatchingPolicy.

    A study prepares your policy once for an instance. Each run then gets a deep copy of it, and
    many runs are under way at once. So keep a run's state on `self`, never in a global.
    """

    label: str | None = None
    """The policy's name in the results. The default is the name of its class."""

    _problems: ClassVar[tuple[str, ...]] = ()
    _market: ClassVar[type[Market]] = Market

    def prepare(self, market: Any) -> None:
        """Plan for an instance, before any run."""

    def reset(self, market: Any) -> None:
        """Start a run."""

    def _lanes(self) -> int:
        """Give the most runs that are to be under way at once."""
        return 256

    def _hear(self, market: Any, message: Message) -> Message:
        """Answer a message of a run, for the problems whose requests come as messages."""
        raise NotImplementedError
