"""The policies of the problems in which a request takes one of some options, or none."""

from collections.abc import Iterable
from itertools import repeat
from typing import Any, NamedTuple, TypeVar, cast

from ._policy import Market, Policy
from ._wire import Message, Round

T = TypeVar("T")


def _rows(kind: type[T], *fields: Iterable[Any]) -> Iterable[T]:
    """Make a named tuple of each row, without the cost of its constructor."""
    new: Any = tuple.__new__
    return cast(Iterable[T], map(new, repeat(kind), zip(*fields, strict=True)))


class PickingPolicy(Policy):
    """A policy whose requests come as picks."""

    _method: str
    """The name of the method that decides."""

    @staticmethod
    def _requests(round_: Round, definitions: Iterable[Any]) -> Iterable[Any]:
        """Give a round's requests. Each definition says what never changes about the type."""
        raise NotImplementedError


class NodeMarket(Market):
    """A market of nodes, which count from 0."""

    def __init__(self, instance: Message) -> None:
        super().__init__(instance)
        self.capacities: list[int] = instance["capacities"]
        """The number of requests that each node takes."""
        self.load = [0] * len(self.capacities)
        """The number of requests that each node has been given in this run."""

    def _for_run(self, seed: int) -> Market:
        market = cast(NodeMarket, super()._for_run(seed))
        market.load = self.load.copy()
        return market


class MatchingMarket(NodeMarket):
    """The market of `matching`."""

    def __init__(self, instance: Message) -> None:
        super().__init__(instance)
        self.weights: list[float] = instance["weights"]
        """What each node earns for a request."""


class MatchingRequest(NamedTuple):
    """An arrival in `matching`."""

    type: int
    time: float
    free: list[int]
    """The neighbours that have capacity left, by rising number."""
    neighbours: tuple[int, ...]
    """All its neighbours, free or not."""


class MatchingPolicy(PickingPolicy):
    """A policy for `matching`. Define `match`."""

    _problems, _market, _method = ("matching",), MatchingMarket, "match"

    def match(self, market: MatchingMarket, request: MatchingRequest) -> int | None:
        """Give one of `request.free`, or None to reject the request."""
        raise NotImplementedError(f"{type(self).__name__} must define match")

    @staticmethod
    def _requests(round_: Round, definitions: Iterable[Any]) -> Iterable[MatchingRequest]:
        free = round_.per_pick(round_.options.tolist())
        return _rows(MatchingRequest, round_.types, round_.times, free, definitions)


class WeightedMarket(NodeMarket):
    """The market of `weighted-matching`."""

    def __init__(self, instance: Message) -> None:
        super().__init__(instance)
        self.disposal: bool = instance["disposal"]
        """Whether a full node may drop its least valuable request for a better one."""


class WeightedRequest(NamedTuple):
    """An arrival in `weighted-matching`. Its three lists go together."""

    type: int
    time: float
    nodes: list[int]
    """The neighbours that may take it: the free ones, or with disposal all."""
    values: list[float]
    gains: list[float]
    """What each would add to the run's value. At a free node that is the whole value."""


class WeightedMatchingPolicy(PickingPolicy):
    """A policy for `weighted-matching`. Define `match`."""

    _problems, _market, _method = ("weighted-matching",), WeightedMarket, "match"

    def match(self, market: WeightedMarket, request: WeightedRequest) -> int | None:
        """Give one of `request.nodes`, or None to reject the request."""
        raise NotImplementedError(f"{type(self).__name__} must define match")

    @staticmethod
    def _requests(round_: Round, definitions: Iterable[Any]) -> Iterable[WeightedRequest]:
        nodes = round_.per_pick(round_.options.tolist())
        values, gains = round_.column(0, of=2), round_.column(1, of=2)
        return _rows(WeightedRequest, round_.types, round_.times, nodes, values, gains)


class AdWordsMarket(Market):
    """The market of `adwords` and `assignment`, whose bidders count from 0."""

    def __init__(self, instance: Message) -> None:
        super().__init__(instance)
        self.budgets = [float("inf") if b is None else float(b) for b in instance["budgets"]]
        """Each bidder's whole budget."""
        self.fractional: bool = instance["fractional"]
        """Whether a request may be split. What is left of one is then offered again."""


class AdWordsRequest(NamedTuple):
    """An arrival in `adwords` or `assignment`. Its five lists go together."""

    type: int
    time: float
    bidders: list[int]
    """Those who can pay something for it, by rising number."""
    bids: list[float]
    left: list[float]
    """What each has not spent."""
    pays: list[float]
    """What each would pay. A bidder who is short in `adwords` pays what is left."""
    usages: list[float]
    """What each bid would take of the type's stock."""
    stock: float
    """What is left of that stock."""


class AdWordsPolicy(PickingPolicy):
    """A policy for `adwords` or `assignment`. Define `award`."""

    _problems, _market, _method = ("adwords", "assignment"), AdWordsMarket, "award"

    def award(self, market: AdWordsMarket, request: AdWordsRequest) -> int | None:
        """Give one of `request.bidders`, or None to reject the request."""
        raise NotImplementedError(f"{type(self).__name__} must define award")

    @staticmethod
    def _requests(round_: Round, definitions: Iterable[Any]) -> Iterable[AdWordsRequest]:
        bidders = round_.per_pick(round_.options.tolist())
        columns = [round_.column(index, of=4) for index in range(4)]
        return _rows(AdWordsRequest, round_.types, round_.times, bidders, *columns, round_.states)


class AllocationMarket(Market):
    """The market of `allocation`, whose resources count from 0."""

    def __init__(self, instance: Message) -> None:
        super().__init__(instance)
        self.tiers: list[list[tuple[float, float]]] = [
            [(float("inf") if t["capacity"] is None else t["capacity"], t["cost"]) for t in tiers]
            for tiers in instance["resources"]
        ]
        """For each resource, the capacity and the cost of each of its tiers."""
        self.capacities = [sum(capacity for capacity, _ in tiers) for tiers in self.tiers]
        """Each resource's capacity, over all its tiers."""


class AllocationRequest(NamedTuple):
    """A customer in `allocation`. Its first three lists go together."""

    type: int
    time: float
    options: list[int]
    """The numbers of its options that still fit."""
    values: list[float]
    costs: list[float]
    """What the resources of each would cost now."""
    uses: tuple[dict[int, float], ...]
    """For each option by its number, fitting or not, the amount of each resource that it takes."""
    used: list[float]
    """How much of each resource is gone."""


class AllocationPolicy(PickingPolicy):
    """A policy for `allocation`. Define `choose`."""

    _problems, _market, _method = ("allocation",), AllocationMarket, "choose"

    def choose(self, market: AllocationMarket, request: AllocationRequest) -> int | None:
        """Give one of `request.options`, or None to turn the customer away."""
        raise NotImplementedError(f"{type(self).__name__} must define choose")

    @staticmethod
    def _requests(round_: Round, definitions: Iterable[Any]) -> Iterable[AllocationRequest]:
        options = round_.per_pick(round_.options.tolist())
        values, costs = round_.column(0, of=2), round_.column(1, of=2)
        fields = options, values, costs, definitions, round_.state()
        return _rows(AllocationRequest, round_.types, round_.times, *fields)


def read_definition(problem: str, definition: list[Any]) -> tuple[Any, ...]:
    """Give what never changes about a type: its neighbours, or what each of its options uses."""
    if problem == "allocation":
        return tuple({u["resource"]: u["amount"] for u in option["uses"]} for option in definition)
    return tuple(definition)


PICKING: dict[str, type[PickingPolicy]] = {
    problem: base
    for base in (MatchingPolicy, WeightedMatchingPolicy, AdWordsPolicy, AllocationPolicy)
    for problem in base._problems
}
