"""What a learner sees of each problem, as arrays with a row for each lane."""

from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from ._batch import Floats, RequestBatch
from ._picking import read_definition
from ._wire import Message

UNLIMITED = float(np.finfo(np.float32).max)
"""Stands for a budget, stock or capacity without limit. It stays finite in a network of float32."""

Lanes = NDArray[np.integer[Any]]


class View:
    """Lays out what the program says of some lanes. The program alone decides what is legal."""

    columns: ClassVar[dict[str, str]] = {}
    """For each number of an option, its name here and in `RequestBatch`."""
    signed: ClassVar[tuple[str, ...]] = ()
    """The arrays that may hold negative numbers."""

    def __init__(self, lanes: int, shapes: dict[str, tuple[int, ...]], options: int) -> None:
        self.options = options
        shapes = {"time": (1,), **dict.fromkeys(self.columns, (options,)), **shapes}
        self.arrays = {name: np.zeros((lanes, *shape)) for name, shape in shapes.items()}
        self.types = np.zeros(lanes, np.int64)
        self.mask = np.zeros((lanes, options + 1), np.int8)

    def prepare(self, lanes: slice, market: Any) -> None:
        """Take in the instance of some lanes."""
        raise NotImplementedError

    def define(self, lanes: slice, message: Message) -> None:
        """Take in what never changes about a type."""

    def start(self, lanes: Lanes) -> None:
        """Start a run in each of some lanes."""
        self.types[lanes] = 0
        self.arrays["time"][lanes] = 0

    def clear(self) -> None:
        """Show no request, so that to reject is the only action."""
        self.mask[:] = 0
        self.mask[:, -1] = 1
        for name in self.columns:
            self.arrays[name][:] = 0

    def show(self, requests: RequestBatch) -> None:
        """Show a request in each of some lanes."""
        offered = requests.option_slot, requests.option
        self.types[requests.slot] = requests.type
        self.arrays["time"][requests.slot, 0] = requests.time
        self.mask[offered] = 1
        for name, column in self.columns.items():
            self.arrays[name][offered] = requests[column]

    def take(self, lanes: Lanes, options: Lanes) -> Floats:
        """Note a legal option in each of some lanes, and give what each earns."""
        raise NotImplementedError


class _NodeView(View):
    """The view of nodes that have capacities."""

    def __init__(self, lanes: int, market: Any, *more: str) -> None:
        nodes = len(market.capacities)
        super().__init__(lanes, dict.fromkeys(("capacity", "left", *more), (nodes,)), nodes)

    def prepare(self, lanes: slice, market: Any) -> None:
        self.arrays["capacity"][lanes] = market.capacities

    def start(self, lanes: Lanes) -> None:
        super().start(lanes)
        self.arrays["left"][lanes] = self.arrays["capacity"][lanes]


class _MatchingView(_NodeView):
    def __init__(self, lanes: int, market: Any) -> None:
        super().__init__(lanes, market, "weight")

    def prepare(self, lanes: slice, market: Any) -> None:
        super().prepare(lanes, market)
        self.arrays["weight"][lanes] = market.weights

    def take(self, lanes: Lanes, options: Lanes) -> Floats:
        self.arrays["left"][lanes, options] -= 1
        return self.arrays["weight"][lanes, options]


class _WeightedView(_NodeView):
    columns: ClassVar = {"value": "value", "gain": "gain"}

    def __init__(self, lanes: int, market: Any) -> None:
        super().__init__(lanes, market, "held")

    def start(self, lanes: Lanes) -> None:
        super().start(lanes)
        self.arrays["held"][lanes] = 0

    def take(self, lanes: Lanes, options: Lanes) -> Floats:
        left, gains = self.arrays["left"], self.arrays["gain"][lanes, options]
        left[lanes, options] = np.maximum(left[lanes, options] - 1, 0)  # a full node drops one
        self.arrays["held"][lanes, options] += gains
        return gains


class _AdWordsView(View):
    columns: ClassVar = {"bid": "bid", "pays": "pays"}

    def __init__(self, lanes: int, market: Any, **more: tuple[int, ...]) -> None:
        bidders = len(market.budgets)
        super().__init__(lanes, {"budget": (bidders,), "left": (bidders,), **more}, bidders)

    def prepare(self, lanes: slice, market: Any) -> None:
        self.arrays["budget"][lanes] = np.minimum(market.budgets, UNLIMITED)

    def start(self, lanes: Lanes) -> None:
        super().start(lanes)
        self.arrays["left"][lanes] = self.arrays["budget"][lanes]

    def show(self, requests: RequestBatch) -> None:
        super().show(requests)
        # The program's money is exact, so taking its figure keeps rounding from adding up.
        left = np.minimum(requests["left"], UNLIMITED)
        self.arrays["left"][requests.option_slot, requests.option] = left

    def take(self, lanes: Lanes, options: Lanes) -> Floats:
        left, pays = self.arrays["left"], self.arrays["pays"][lanes, options]
        left[lanes, options] = np.maximum(left[lanes, options] - pays, 0)
        return pays


class _AssignmentView(_AdWordsView):
    columns: ClassVar = {"bid": "bid", "pays": "pays", "usage": "usage"}

    def __init__(self, lanes: int, market: Any) -> None:
        super().__init__(lanes, market, stock=(1,))

    def clear(self) -> None:
        super().clear()
        self.arrays["stock"][:] = 0

    def show(self, requests: RequestBatch) -> None:
        super().show(requests)
        self.arrays["stock"][requests.slot] = np.minimum(requests.state, UNLIMITED)


class _AllocationView(View):
    columns: ClassVar = {"value": "value", "cost": "cost"}
    signed = ("value",)

    def __init__(self, lanes: int, market: Any, options: int) -> None:
        row = (len(market.capacities),)
        shapes = {"uses": (options, *row), "capacity": row, "used": row, "left": row}
        super().__init__(lanes, shapes, options)
        self._uses: list[dict[int, Floats]] = [{} for _ in range(lanes)]  # by lane, then by type

    def prepare(self, lanes: slice, market: Any) -> None:
        self.arrays["capacity"][lanes] = np.minimum(market.capacities, UNLIMITED)
        self._uses[lanes] = [{}] * len(self._uses[lanes])  # lanes of one instance share a table

    def define(self, lanes: slice, message: Message) -> None:
        uses = np.zeros(self.arrays["uses"].shape[1:])
        for option, amounts in enumerate(read_definition("allocation", message["definition"])):
            uses[option, list(amounts)] = list(amounts.values())
        self._uses[lanes.start][message["type"]] = uses

    def start(self, lanes: Lanes) -> None:
        super().start(lanes)
        self._set_used(lanes, 0.0)

    def clear(self) -> None:
        super().clear()
        self.arrays["uses"][:] = 0

    def show(self, requests: RequestBatch) -> None:
        super().show(requests)
        arrivals = zip(requests.slot.tolist(), requests.type.tolist(), strict=True)
        self.arrays["uses"][requests.slot] = [self._uses[lane][typ] for lane, typ in arrivals]
        self._set_used(requests.slot, requests.state)

    def take(self, lanes: Lanes, options: Lanes) -> Floats:
        self._set_used(lanes, self.arrays["used"][lanes] + self.arrays["uses"][lanes, options])
        return self.arrays["value"][lanes, options] - self.arrays["cost"][lanes, options]

    def _set_used(self, lanes: Lanes, used: Floats | float) -> None:
        self.arrays["used"][lanes] = used
        self.arrays["left"][lanes] = np.maximum(self.arrays["capacity"][lanes] - used, 0)


def new_view(lanes: int, market: Any, loaded: Message) -> View:
    """Give the view of the problem that the program has loaded."""
    if loaded["problem"] == "allocation":
        return _AllocationView(lanes, market, loaded["options"])
    views = {
        "matching": _MatchingView,
        "weighted-matching": _WeightedView,
        "adwords": _AdWordsView,
        "assignment": _AssignmentView,
    }
    view: View = views[loaded["problem"]](lanes, market)
    return view
