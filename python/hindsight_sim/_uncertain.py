"""The policies of the problems in which a match succeeds by chance."""

import operator
from collections.abc import Iterable
from typing import NamedTuple

from ._policy import Market, Policy
from ._wire import Message


class RewardsMarket(Market):
    """What a RewardsPolicy sees of the nodes, which are numbered from 0.

    Market describes `forecast`, `parameters`, `shared`, `seed` and `random`.

    Attributes:
        nodes: The number of nodes.
    """

    def __init__(self, instance: Message) -> None:
        super().__init__(instance)
        self.nodes: int = instance["nodes"]


class RewardsRequest(NamedTuple):
    """A request that a RewardsPolicy must match or reject.

    Attributes:
        type: The number of the request's type, from 0.
        time: When it arrives.
        nodes: The neighbours that have not succeeded yet, by rising number.
        probabilities: For each of `nodes`, the probability that the match succeeds.
        loads: For each of `nodes`, the sum of the probabilities of its matches so far.
    """

    type: int
    time: float
    nodes: list[int]
    probabilities: list[float]
    loads: list[float]


class RewardsPolicy(Policy):
    """A policy for the problem `rewards`. Define `match`, and `learn` to hear each outcome.

    >>> import hindsight_sim as hs
    >>> class LeastLoad(hs.RewardsPolicy):
    ...     def match(self, market, request):
    ...         load = dict(zip(request.nodes, request.loads))
    ...         return min(load, key=load.get, default=None)
    """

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
    """What a FailureAwarePolicy sees of the nodes, which are numbered from 0.

    Market describes `forecast`, `parameters`, `shared`, `seed` and `random`.

    Attributes:
        capacities: For each node, the most acceptances that count.
        picks: The number of nodes that a request may be given.
    """

    def __init__(self, instance: Message) -> None:
        super().__init__(instance)
        self.capacities: list[int] = instance["capacities"]
        self.picks: int = instance["picks"]


class FailureAwareRequest(NamedTuple):
    """A request to which a FailureAwarePolicy offers some nodes.

    Attributes:
        type: The number of the request's type, from 0.
        time: When it arrives.
        nodes: Its neighbours, by rising number.
        probabilities: For each of `nodes`, the probability that the request accepts it.
        rooms: For each of `nodes`, the probability that it is still below its capacity. Picking
            a node adds its probability times its room to the expected value.
    """

    type: int
    time: float
    nodes: list[int]
    probabilities: list[float]
    rooms: list[float]


class FailureAwarePolicy(Policy):
    """A policy for the problem `failure-aware`. Define `choose`.

    >>> import hindsight_sim as hs
    >>> class FirstFew(hs.FailureAwarePolicy):
    ...     def choose(self, market, request):
    ...         return request.nodes[: market.picks]
    """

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
