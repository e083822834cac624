"""The policies of the problems in which a match succeeds by chance."""

import operator
from collections.abc import Iterable
from typing import NamedTuple

from ._policy import Market, Policy
from ._wire import Message


class RewardsMarket(Market):
    """The market of `rewards`, whose nodes count from 0."""

    def __init__(self, instance: Message) -> None:
        super().__init__(instance)
        self.nodes: int = instance["nodes"]
        """The number of nodes."""


class RewardsRequest(NamedTuple):
    """An arrival in `rewards`. Its three lists go together."""

    type: int
    time: float
    nodes: list[int]
    """The neighbours that have not succeeded yet, by rising number."""
    probabilities: list[float]
    """The chance that a match with each succeeds."""
    loads: list[float]
    """The sum of the probabilities of each one's matches so far."""


class RewardsPolicy(Policy):
    """A policy for `rewards`. Define `match`, and perhaps `learn`."""

    _problems, _market = ("rewards",), RewardsMarket

    def match(self, market: RewardsMarket, request: RewardsRequest) -> int | None:
        """Give one of `request.nodes`, or None to reject the request."""
        raise NotImplementedError(f"{type(self).__name__} must define match")

    def learn(self, market: RewardsMarket, node: int, succeeded: bool) -> None:
        """Hear how the last match went, before the next request."""

    def _hear(self, market: RewardsMarket, message: Message) -> Message:
        if message["event"] == "learn":
            self.learn(market, message["node"], message["succeeded"])
            return {}
        free = [edge for edge in message["edges"] if edge["free"]]
        request = RewardsRequest(
            message["type"],
            float(message["time"]),
            nodes=[edge["node"] for edge in free],
            probabilities=[float(edge["probability"]) for edge in free],
            loads=[float(edge["load"]) for edge in free],
        )
        node = self.match(market, request)
        try:
            return {"node": None if node is None else operator.index(node)}
        except TypeError:
            name = type(self).__name__
            raise TypeError(
                f"{name}.match must give the number of a node, or None, and not {node!r}"
            ) from None


class FailureAwareMarket(Market):
    """The market of `failure-aware`, whose nodes count from 0."""

    def __init__(self, instance: Message) -> None:
        super().__init__(instance)
        self.capacities: list[int] = instance["capacities"]
        """The number of acceptances that count at each node."""
        self.picks: int = instance["picks"]
        """The number of nodes that a request is given."""


class FailureAwareRequest(NamedTuple):
    """An arrival in `failure-aware`. Its three lists go together."""

    type: int
    time: float
    nodes: list[int]
    """Its neighbours, by rising number."""
    probabilities: list[float]
    """The chance that it accepts each."""
    rooms: list[float]
    """The chance that each is below its capacity. A node adds its probability times its room."""


class FailureAwarePolicy(Policy):
    """A policy for `failure-aware`. Define `choose`."""

    _problems, _market = ("failure-aware",), FailureAwareMarket

    def choose(self, market: FailureAwareMarket, request: FailureAwareRequest) -> Iterable[int]:
        """Give up to `market.picks` different ones of `request.nodes`."""
        raise NotImplementedError(f"{type(self).__name__} must define choose")

    def _hear(self, market: FailureAwareMarket, message: Message) -> Message:
        edges = message["edges"]
        request = FailureAwareRequest(
            message["type"],
            float(message["time"]),
            nodes=[edge["node"] for edge in edges],
            probabilities=[float(edge["probability"]) for edge in edges],
            rooms=[float(edge["room"]) for edge in edges],
        )
        chosen = self.choose(market, request)
        # A generator runs the user's code, whose own errors must not be caught below.
        nodes = list(chosen) if isinstance(chosen, Iterable) else chosen
        try:
            return {"nodes": [operator.index(node) for node in nodes]}
        except TypeError:
            name = type(self).__name__
            raise TypeError(
                f"{name}.choose must give a list of the numbers of nodes, and not {nodes!r}"
            ) from None
