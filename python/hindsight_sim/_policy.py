"""What the policies of all problems share."""

import random
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

from ._wire import Message


@dataclass(frozen=True)
class Forecast:
    """What a policy may know of the arrivals beforehand, as in `market.forecast`.

    Attributes:
        count: The expected number of requests, or None if it is unknown.
        exact: Whether exactly `count` requests will come.
        horizon: The time by which all requests have come, or None if it is unknown.
        rates: The expected number of requests of each type. It is empty if those are unknown.
        types: A description of each expected type: in matching, the list of its neighbours.
            docs/external.md has the form for each problem.
    """

    count: float | None
    exact: bool
    horizon: float | None
    rates: list[float]
    types: list[Any]


class Market:
    """What a policy sees of one run. Each problem has a subclass, such as MatchingMarket.

    Do not change a market's lists, because the runs share them.

    Nodes are numbered from 0, in the order of the table `nodes`. Without that table, they are
    sorted by id if all ids are integers, and otherwise stand in order of first appearance.
    The same holds for types, bidders and resources.

    Attributes:
        forecast: What may be known of the arrivals beforehand, as a Forecast.
        parameters: A dict of the scenario's keys under `policy`. With
            `sweep={"policy.alpha": [0.1, 0.2]}`, it has "alpha". One that no policy reads
            gets a warning.
        shared: A dict in which `prepare` may put a large plan. The runs share it, uncopied.
        seed: A seed for a generator of your own, which differs from run to run.
    """

    def __init__(self, instance: Message) -> None:
        self.forecast = Forecast(**{"types": [], **instance["forecast"]})
        self.parameters: dict[str, Any] = instance["parameters"] or {}
        self.shared: dict[str, Any] = {}
        self.seed: int = instance["seed"]

    @cached_property
    def random(self) -> random.Random:
        """The policy's random numbers. Draw only these, and the seed fixes the results."""
        return random.Random(self.seed)

    def _for_run(self, seed: int) -> "Market":
        """Give the market at the start of a run."""
        market = object.__new__(type(self))
        market.__dict__.update(self.__dict__, seed=seed)
        market.__dict__.pop("random", None)
        return market


class Policy:
    """The base of all policies. Derive yours from its problem's class, such as MatchingPolicy.

    A study calls `prepare` once for an instance. Each run then gets a deep copy of the policy, and
    many runs are under way at once. So keep a run's state on `self`, never in a global.

    Attributes:
        label: The policy's name in the results. The default is the name of its class.
    """

    label: str | None = None

    _problems: ClassVar[tuple[str, ...]] = ()
    _market: ClassVar[type[Market]] = Market

    def prepare(self, market: Any) -> None:
        """Plan for an instance, before any run. By default it does nothing."""

    def reset(self, market: Any) -> None:
        """Set up the state of one run, before its first request. By default it does nothing."""

    def _lanes(self) -> int:
        """Give the most runs that are to be under way at once."""
        return 256

    def _hear(self, market: Any, message: Message) -> Message:
        """Answer a message of a run, for the problems whose requests come as messages."""
        raise NotImplementedError
