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
    """A market of nodes that have capacities."""

    def __init__(self, instance: Message) -> None:
        super().__init__(instance)
        self.capacities: list[int] = instance["capacities"]
        self.load = [0] * len(self.capacities)

    def _for_run(self, seed: int) -> Market:
        market = cast(NodeMarket, super()._for_run(seed))
        market.load = self.load.copy()
        return market


class MatchingMarket(NodeMarket):
    """What a MatchingPolicy sees of the nodes, which are numbered from 0.

    Market describes `forecast`, `parameters`, `shared`, `seed` and `random`.

    Attributes:
        weights: What each node earns for a request.
        capacities: The number of requests that each node can take.
        load: The number of requests that each node has been given so far in this run.
    """

    def __init__(self, instance: Message) -> None:
        super().__init__(instance)
        self.weights: list[float] = instance["weights"]


class MatchingRequest(NamedTuple):
    """A request that a MatchingPolicy must match or reject.

    Attributes:
        type: The number of the request's type, from 0.
        time: When it arrives.
        free: The neighbours that have capacity left, by rising number.
        neighbours: All its neighbours, free or not.
    """

    type: int
    time: float
    free: list[int]
    neighbours: tuple[int, ...]


class MatchingPolicy(PickingPolicy):
    """A policy for the problem `matching`. Define `match`.

    >>> import hindsight_sim as hs
    >>> class First(hs.MatchingPolicy):
    ...     def match(self, market, request):
    ...         return min(request.free, default=None)
    >>> triangle = {"family": "upper-triangular"}
    >>> study = hs.run(problem="matching", instance=triangle, policies=[First])
    >>> print(study.summary["ratio"][0])
    0.5
    """

    _problems, _market, _method = ("matching",), MatchingMarket, "match"

    def match(self, market: MatchingMarket, request: MatchingRequest) -> int | None:
        """Give one of `request.free`, or None to reject the request."""
        raise NotImplementedError(f"{type(self).__name__} must define match")

    @staticmethod
    def _requests(round_: Round, definitions: Iterable[Any]) -> Iterable[MatchingRequest]:
        free = round_.per_pick(round_.options.tolist())
        return _rows(MatchingRequest, round_.types, round_.times, free, definitions)


class WeightedMatchingMarket(NodeMarket):
    """What a WeightedMatchingPolicy sees of the nodes, which are numbered from 0.

    Market describes `forecast`, `parameters`, `shared`, `seed` and `random`.

    Attributes:
        capacities: The number of requests that each node can hold.
        load: The number of requests that each node has been given so far in this run.
        disposal: Whether a full node may drop its least valuable request for a better one.
    """

    def __init__(self, instance: Message) -> None:
        super().__init__(instance)
        self.disposal: bool = instance["disposal"]


class WeightedMatchingRequest(NamedTuple):
    """A request that a WeightedMatchingPolicy must match or reject.

    Attributes:
        type: The number of the request's type, from 0.
        time: When it arrives.
        nodes: The neighbours that may take it: the free ones, or with disposal all.
        values: For each of `nodes`, the value of the edge.
        gains: For each of `nodes`, what the match would add to the run's value. That is the
            edge's value, less that of any request which the node would drop.
    """

    type: int
    time: float
    nodes: list[int]
    values: list[float]
    gains: list[float]


class WeightedMatchingPolicy(PickingPolicy):
    """A policy for the problem `weighted-matching`. Define `match`.

    >>> import hindsight_sim as hs
    >>> class LargestGain(hs.WeightedMatchingPolicy):
    ...     def match(self, market, request):
    ...         gain = dict(zip(request.nodes, request.gains))
    ...         return max(gain, key=gain.get, default=None)
    """

    _problems, _market, _method = ("weighted-matching",), WeightedMatchingMarket, "match"

    def match(self, market: WeightedMatchingMarket, request: WeightedMatchingRequest) -> int | None:
        """Give one of `request.nodes`, or None to reject the request."""
        raise NotImplementedError(f"{type(self).__name__} must define match")

    @staticmethod
    def _requests(round_: Round, definitions: Iterable[Any]) -> Iterable[WeightedMatchingRequest]:
        nodes = round_.per_pick(round_.options.tolist())
        values, gains = round_.column(0, of=2), round_.column(1, of=2)
        return _rows(WeightedMatchingRequest, round_.types, round_.times, nodes, values, gains)


class AdWordsMarket(Market):
    """What an AdWordsPolicy sees of the bidders, which are numbered from 0.

    Market describes `forecast`, `parameters`, `shared`, `seed` and `random`.

    Attributes:
        budgets: Each bidder's whole budget, which may be infinite.
        fractional: Whether a request may be split. What is left of one is then offered again.
    """

    def __init__(self, instance: Message) -> None:
        super().__init__(instance)
        self.budgets = [float("inf") if b is None else float(b) for b in instance["budgets"]]
        self.fractional: bool = instance["fractional"]


class AdWordsRequest(NamedTuple):
    """A request that an AdWordsPolicy must award or reject.

    Attributes:
        type: The number of the request's type, from 0.
        time: When it arrives.
        bidders: The bidders that can pay something for it, by rising number.
        bids: For each of `bidders`, its bid.
        left: For each of `bidders`, what is left of its budget.
        pays: For each of `bidders`, what it would pay. In `adwords`, a bidder that cannot
            afford its bid pays what is left.
        usages: For each of `bidders`, how much of the type's stock its bid would use.
        stock: What is left of that stock. Only `assignment` has stocks.
    """

    type: int
    time: float
    bidders: list[int]
    bids: list[float]
    left: list[float]
    pays: list[float]
    usages: list[float]
    stock: float


class AdWordsPolicy(PickingPolicy):
    """A policy for the problems `adwords` and `assignment`. Define `award`.

    >>> import hindsight_sim as hs
    >>> class MostLeft(hs.AdWordsPolicy):
    ...     def award(self, market, request):
    ...         left = dict(zip(request.bidders, request.left))
    ...         return max(left, key=left.get, default=None)
    """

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
    """What an AllocationPolicy sees of the resources, which are numbered from 0.

    Market describes `forecast`, `parameters`, `shared`, `seed` and `random`.

    Attributes:
        capacities: Each resource's capacity, over all its tiers.
        tiers: For each resource, a list of its tiers as pairs of a capacity and a cost per unit.
    """

    def __init__(self, instance: Message) -> None:
        super().__init__(instance)
        self.tiers: list[list[tuple[float, float]]] = [
            [(float("inf") if t["capacity"] is None else t["capacity"], t["cost"]) for t in tiers]
            for tiers in instance["resources"]
        ]
        self.capacities = [sum(capacity for capacity, _ in tiers) for tiers in self.tiers]


class AllocationRequest(NamedTuple):
    """A customer whom an AllocationPolicy must give an option, or turn away.

    Attributes:
        type: The number of the request's type, from 0.
        time: When it arrives.
        options: The numbers of the customer's options that still fit.
        values: For each of `options`, its value.
        costs: For each of `options`, what its resources would cost now.
        uses: `uses[option]` is a dict from resource to amount, whether or not it fits.
        used: For each resource, how much of it is gone.
    """

    type: int
    time: float
    options: list[int]
    values: list[float]
    costs: list[float]
    uses: tuple[dict[int, float], ...]
    used: list[float]


class AllocationPolicy(PickingPolicy):
    """A policy for the problem `allocation`. Define `choose`.

    >>> import hindsight_sim as hs
    >>> class FirstThatFits(hs.AllocationPolicy):
    ...     def choose(self, market, request):
    ...         return min(request.options, default=None)
    """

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
