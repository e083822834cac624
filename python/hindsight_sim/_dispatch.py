"""The policies of `dispatch`."""

import math
from collections.abc import Iterable
from operator import index
from typing import cast

from ._fleet import Fleet
from ._policy import Market, Policy
from ._rides import Candidate, Place, Ride, Stop, Vehicle, read_candidate, read_ride, read_vehicle
from ._wire import Message


class DispatchFleet(Fleet):
    """What a DispatchPolicy sees of the vehicles and the rides, and how it gives orders.

    Orders are carried out when `release` or `wake` returns. Until then the fleet shows the state
    at the start of that call, so a vehicle that you have just given a ride still looks idle.

    Market describes `forecast`, `parameters`, `shared`, `seed` and `random`.

    Attributes:
        now: The time.
        starts: Each Vehicle as it stands at time 0.
        boarding: How long a pickup holds a vehicle.
        rides: Each Ride that has been released, by number.
    """

    def __init__(self, instance: Message) -> None:
        super().__init__(instance)
        self.starts = [read_vehicle(vehicle) for vehicle in instance["vehicles"]]
        self.boarding = float(instance["boarding"])
        self.rides: list[Ride] = []

    @property
    def in_reach(self) -> list[Candidate]:
        """In `release`: the vehicles, busy or idle, that could pick the new ride up in time."""
        vehicles = self._during("in_reach", "request")["vehicles"]
        return [read_candidate(vehicle) for vehicle in vehicles]

    @property
    def waiting(self) -> dict[int, dict[int, float]]:
        """In `wake`: the waiting rides, from the oldest, as {ride: {vehicle: time of pickup}}.

        The vehicles are the idle ones that would be there in time.
        """
        return {
            ride["ride"]: {vehicle["vehicle"]: vehicle["arrival"] for vehicle in ride["vehicles"]}
            for ride in self._during("waiting", "wake")["waiting"]
        }

    @property
    def lost(self) -> dict[int, dict[int, float]]:
        """In `wake`: the rides lost since the last one, as {ride: {idle vehicle: travel time}}."""
        message = self._during("lost", "wake")
        return {
            ride: {vehicle["vehicle"]: vehicle["to_lost"][i] for vehicle in message["idle"]}
            for i, ride in enumerate(message["lost"])
        }

    @property
    def idle(self) -> list[Vehicle]:
        """In `wake`: the vehicles that have no stops to make, by rising number."""
        return [read_vehicle(vehicle) for vehicle in self._during("idle", "wake")["idle"]]

    def assign(self, vehicle: int, ride: int) -> None:
        """Add a waiting ride to the end of a vehicle's route."""
        self._during("assign")
        vehicle, ride = index(vehicle), index(ride)
        self._cancel_move(vehicle)
        routes = [order for order in self._orders.get("drive", []) if order["vehicle"] == vehicle]
        if routes:  # the program assigns before it drives, so that route would lack this ride
            routes[-1]["stops"] += [{"ride": ride}, {"ride": ride, "dropoff": True}]
        else:
            self._order("assign", {"vehicle": vehicle, "ride": ride})

    def drive(self, vehicle: int, stops: Iterable[Stop]) -> None:
        """Give a vehicle a new route: its promised stops, and both stops of any waiting rides."""
        route = [{"ride": index(ride), "dropoff": bool(dropoff)} for ride, dropoff in stops]
        self._order("drive", {"vehicle": index(vehicle), "stops": route})
        self._cancel_move(index(vehicle))

    def reject(self, ride: int) -> None:
        """Turn a waiting ride away, for good."""
        self._order("reject", index(ride))

    def move(self, vehicle: int, *, ride: int | None = None, to: Place | None = None) -> None:
        """Send an idle vehicle toward a ride's pickup, or to a place. It stays idle on the way."""
        if ride is not None and to is None:
            self._order("move", {"vehicle": index(vehicle), "ride": index(ride)})
        elif to is not None and ride is None:
            x, y = to
            if not (math.isfinite(x) and math.isfinite(y)):
                raise ValueError(f"fleet.move needs finite coordinates, and not {to}")
            self._order("move", {"vehicle": index(vehicle), "to": [float(x), float(y)]})
        else:
            raise TypeError("fleet.move needs either ride or to")

    def _cancel_move(self, vehicle: int) -> None:
        """Let a route replace an earlier move, which the program would carry out after it."""
        if "move" in self._orders:
            self._orders["move"] = [m for m in self._orders["move"] if m["vehicle"] != vehicle]

    def _for_run(self, seed: int) -> Market:
        fleet = cast(DispatchFleet, super()._for_run(seed))
        fleet.rides = []
        return fleet


class DispatchPolicy(Policy):
    """A policy for the problem `dispatch`. Define `release`, `wake` or both, and give orders there.

    >>> import hindsight_sim as hs
    >>> class NearestIdle(hs.DispatchPolicy):
    ...     def release(self, fleet, ride):
    ...         idle = [candidate for candidate in fleet.in_reach if candidate.vehicle.idle]
    ...         if idle:
    ...             nearest = min(idle, key=lambda candidate: candidate.arrival)
    ...             fleet.assign(nearest.vehicle.number, ride.number)
    """

    _problems, _market = ("dispatch",), DispatchFleet

    def release(self, fleet: DispatchFleet, ride: Ride) -> None:
        """Hear of a new ride. Without an order, it waits until its patience ends."""
        if type(self).release is DispatchPolicy.release and type(self).wake is DispatchPolicy.wake:
            raise NotImplementedError(f"{type(self).__name__} must define release or wake")

    def wake(self, fleet: DispatchFleet) -> None:
        """Plan: after the rides of an instant, after a drop-off, and at `wake_at`."""

    def _hear(self, market: DispatchFleet, message: Message) -> Message:
        market._open(message)
        if message["event"] == "request":
            ride = read_ride(message)
            market.rides.append(ride)
            self.release(market, ride)
        else:
            self.wake(market)
        return market._close()
