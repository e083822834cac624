"""The policies of `routing`."""

import math
from collections.abc import Iterable
from operator import index
from typing import Final, NamedTuple, cast

from ._fleet import Fleet, or_nan
from ._policy import Market, Policy
from ._wire import Message


class RoutingRequest(NamedTuple):
    """A place that a RoutingPolicy is asked to visit.

    Attributes:
        number: Requests are numbered from 0, in the order of their release.
        release: When it becomes known.
        x, y: Where it is. They are NaN in a space without coordinates.
        penalty: The cost of not serving it, which may be infinite.
        prize: What serving it adds toward the quota.
    """

    number: int
    release: float
    x: float
    y: float
    penalty: float
    prize: float


class RoutingServer(NamedTuple):
    """A server of `routing`, as it is now.

    Attributes:
        number: Servers are numbered from 0.
        x, y: Where it is. They are NaN in a space without coordinates.
        idle: Whether it has come to the end of its route.
        to_origin: Its travel time to the origin.
        to_waiting: A dict from each waiting request's number to the travel time there.
    """

    number: int
    x: float
    y: float
    idle: bool
    to_origin: float
    to_waiting: dict[int, float]


class RoutingFleet(Fleet):
    """What a RoutingPolicy sees of the servers and the requests, and how it gives orders.

    Orders are carried out when `release` or `wake` returns: first `accept`, then `reject`, and
    then `drive`. Until then the fleet shows the state at the start of that call.

    Market describes `forecast`, `parameters`, `shared`, `seed` and `random`.

    Attributes:
        now: The time.
        size: The number of servers.
        quota: What the prizes of the served requests must add up to.
        real_time: Whether each request must be accepted or rejected on its release.
        requests: A RoutingRequest for each request that has been released, by number.
        ORIGIN: Stands for the origin in `drive` and in `travel_time`.
    """

    ORIGIN: Final = -1

    def __init__(self, instance: Message) -> None:
        super().__init__(instance)
        self.size: int = instance["servers"]
        self.quota = float(instance["quota"])
        self.real_time: bool = instance["real_time"]
        self.requests: list[RoutingRequest] = []
        self._travel_times: list[list[float]] = []  # from each to the origin and the earlier ones

    @property
    def waiting(self) -> list[int]:
        """The requests that are neither served nor rejected, from the oldest."""
        return list(self._during("waiting")["waiting"])

    @property
    def servers(self) -> list[RoutingServer]:
        """The servers, by number."""
        message = self._during("servers")
        return [
            RoutingServer(
                number,
                or_nan(server["x"]),
                or_nan(server["y"]),
                server["idle"],
                server["to_origin"],
                dict(zip(message["waiting"], server["to_waiting"], strict=True)),
            )
            for number, server in enumerate(message["servers"])
        ]

    def travel_time(self, start: int, end: int) -> float:
        """Give the time between two released requests. Either may be ORIGIN."""
        earlier, later = sorted((start, end))
        if earlier < self.ORIGIN or later >= len(self.requests):
            unknown = earlier if earlier < self.ORIGIN else later
            raise IndexError(f"request {unknown} has not been released")
        return 0.0 if earlier == later else self._travel_times[later][earlier + 1]

    def drive(self, server: int, stops: Iterable[int]) -> None:
        """Give a server a new route from where it is. It goes home only if ORIGIN is a stop."""
        self._order("drive", {"server": index(server), "stops": [index(stop) for stop in stops]})

    def accept(self, request: int) -> None:
        """Promise to serve a request. Only the real-time version needs it."""
        self._order("accept", index(request))

    def reject(self, request: int) -> None:
        """Pay a request's penalty, for good."""
        self._order("reject", index(request))

    def _for_run(self, seed: int) -> Market:
        fleet = cast(RoutingFleet, super()._for_run(seed))
        fleet.requests, fleet._travel_times = [], []
        return fleet

    def _add_request(self, message: Message) -> RoutingRequest:
        request = RoutingRequest(
            message["request"],
            self.now,
            or_nan(message["x"]),
            or_nan(message["y"]),
            math.inf if message["penalty"] is None else message["penalty"],
            message["prize"],
        )
        self.requests.append(request)
        self._travel_times.append([message["to_origin"], *message["to_earlier"]])
        return request


class RoutingPolicy(Policy):
    """A policy for the problem `routing`. Define `release`, `wake` or both, and give orders there.

    >>> import hindsight_sim as hs
    >>> class OldestFirst(hs.RoutingPolicy):
    ...     def wake(self, fleet):
    ...         if fleet.servers[0].idle and fleet.waiting:
    ...             fleet.drive(0, [*fleet.waiting, fleet.ORIGIN])
    """

    _problems, _market = ("routing",), RoutingFleet

    def release(self, fleet: RoutingFleet, request: RoutingRequest) -> None:
        """Hear of a new request."""
        if type(self).release is RoutingPolicy.release and type(self).wake is RoutingPolicy.wake:
            raise NotImplementedError(f"{type(self).__name__} must define release or wake")

    def wake(self, fleet: RoutingFleet) -> None:
        """Plan: after the requests of an instant, at the end of a route, and at `wake_at`."""

    def _hear(self, market: RoutingFleet, message: Message) -> Message:
        market._open(message)
        if message["event"] == "request":
            self.release(market, market._add_request(message))
        else:
            self.wake(market)
        return market._close()
