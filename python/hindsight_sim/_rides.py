"""What a policy for `dispatch` sees of rides and vehicles."""

from typing import NamedTuple

from ._fleet import or_nan
from ._wire import Message

Place = tuple[float, float]
"""x and y, or longitude and latitude. They are NaN on a map without coordinates."""


class Ride(NamedTuple):
    """A request of `dispatch`.

    A place is (x, y), or (longitude, latitude). Both are NaN on a map without coordinates.

    Attributes:
        number: Rides are numbered from 0, in the order of their release.
        release: When the rider calls.
        pickup, dropoff: The places where the ride starts and ends.
        fare: What serving it earns.
        duration: The boarding time, plus the shortest drive.
        deadline: The latest time for the pickup.
        due: The latest time for the drop-off.
    """

    number: int
    release: float
    pickup: Place
    dropoff: Place
    fare: float
    duration: float
    deadline: float
    due: float


class Vehicle(NamedTuple):
    """A vehicle of `dispatch`, as it is now.

    Attributes:
        number: Vehicles are numbered from 0.
        seats: The most riders that it holds.
        load: The number of riders aboard.
        idle: Whether it has no stops to make. It may still be driving, after `fleet.move`.
        parked: Whether it is idle, and standing still.
        turn: The first place at which it can change course, such as the next junction.
        turn_time: When it is at that place.
    """

    number: int
    seats: int
    load: int
    idle: bool
    parked: bool
    turn: Place
    turn_time: float


class Stop(NamedTuple):
    """A stop in a route for `DispatchFleet.drive`: `Stop(3)` picks ride 3 up.

    Attributes:
        ride: The ride's number.
        dropoff: Whether this is the ride's drop-off, and not its pickup.
    """

    ride: int
    dropoff: bool = False


class PlannedStop(NamedTuple):
    """A stop on a Candidate's route, with the times needed to fit the new ride around it.

    Attributes:
        stop: Which pickup or drop-off it is, as a Stop.
        arrival, departure: When the vehicle gets there, and when it leaves.
        load: The number of riders aboard after it.
        slack: The longest delay that this stop and all later ones can bear.
        to_pickup, from_pickup: The travel times between it and the new ride's pickup.
        to_dropoff, from_dropoff: The travel times between it and the new ride's drop-off.
    """

    stop: Stop
    arrival: float
    departure: float
    load: int
    slack: float
    to_pickup: float
    from_pickup: float
    to_dropoff: float
    from_dropoff: float


class Candidate(NamedTuple):
    """A vehicle that could pick the new ride up in time, as in `fleet.in_reach`.

    Attributes:
        vehicle: The Vehicle, which may be busy.
        arrival: When it would be at the pickup, if it headed there now.
        route: A PlannedStop for each stop that it has still to make.
    """

    vehicle: Vehicle
    arrival: float
    route: list[PlannedStop]


def read_place(place: list[float | None]) -> Place:
    """Read a pair of coordinates."""
    return or_nan(place[0]), or_nan(place[1])


def read_ride(message: Message) -> Ride:
    """Read the ride of a `request` message."""
    places = read_place(message["pickup"]), read_place(message["dropoff"])
    terms = message["fare"], message["duration"], message["deadline"], message["due"]
    return Ride(message["ride"], message["time"], *places, *terms)


def read_vehicle(vehicle: Message) -> Vehicle:
    """Read a vehicle of any message."""
    state = vehicle["seats"], vehicle["load"], vehicle["idle"], vehicle["parked"]
    return Vehicle(vehicle["vehicle"], *state, read_place(vehicle["turn"]), vehicle["turn_time"])


def read_candidate(vehicle: Message) -> Candidate:
    """Read a vehicle of a `request` message."""
    route = [
        PlannedStop(
            Stop(visit["ride"], visit["dropoff"]), *(visit[key] for key in PlannedStop._fields[1:])
        )
        for visit in vehicle["stops"]
    ]
    return Candidate(read_vehicle(vehicle), vehicle["arrival"], route)
