"""The policies of `routing`."""

import math
from collections.abc import Iterable
from operator import index
from typing import Final, NamedTuple, cast

from ._fleet import Fleet, or_nan
from ._policy import Market, Policy
from ._wire import Message


class RoutingRequest(NamedTuple):
    """A place to visit. Its coordinates are NaN in a space that has none."""

    number: int
    """Requests count from 0, in the order of their release."""
    release: float
    x: float
    y: float
    penalty: float
    """The cost of not serving it, which may be infinite."""
    prize: float
    """What serving it adds toward the quota."""


class RoutingServer(NamedTuple):
    """A server, as it is now."""

    number: int
    x: float
    y: float
    idle: bool
    """Whether it has come to the end of its route."""
    to_origin: float
    """Its travel time to the origin."""
    to_waiting: dict[int, float]
    """Its travel time to each waiting request, by the request's number."""


class RoutingFleet(Fleet):
    """The servers of `routing`, and the requests so far.

    Orders are carried out when `release` or `wake` returns: first `accept`, then `reject`, and
    then `drive`. Until then the fleet shows the state at the start of that call.
    """

    ORIGIN: Final = -1
    """It stands for the origin in a route, and in `travel_time`."""

    def __init__(self, instance: Message) -> None:
        super().__init__(instance)
        self.size: int = instance["servers"]
        """The number of servers."""
        self.quota = float(instance["quota"])
        """What the prizes of the served requests must reach."""
        self.real_time: bool = instance["real_time"]
        """Whether each request must be accepted or rejected on its release."""
        self.requests: list[RoutingRequest] = []
        """The requests that have been released, by number."""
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
    """A policy for `routing`. Define `release`, `wake` or both, and give orders to the fleet."""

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
