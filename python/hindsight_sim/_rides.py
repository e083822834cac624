"""What a policy for `dispatch` sees of rides and vehicles."""

from typing import NamedTuple

from ._fleet import or_nan
from ._wire import Message

Place = tuple[float, float]
"""x and y, or longitude and latitude. They are NaN on a map without coordinates."""


class Ride(NamedTuple):
    """A request in `dispatch`."""

    number: int
    """Rides count from 0, in the order of their release."""
    release: float
    pickup: Place
    dropoff: Place
    fare: float
    duration: float
    """The boarding time, plus the shortest drive."""
    deadline: float
    """The latest pickup."""
    due: float
    """The latest drop-off."""


class Vehicle(NamedTuple):
    """A vehicle, as it is now."""

    number: int
    seats: int
    load: int
    """The number of riders aboard."""
    idle: bool
    """Whether it has no stops to make. It may be on a move."""
    parked: bool
    """Whether it is idle, and not on a move."""
    turn: Place
    """The first place at which it can take another way."""
    turn_time: float
    """When it is there."""


class Stop(NamedTuple):
    """A ride's pickup, or its drop-off."""

    ride: int
    dropoff: bool = False


class Visit(NamedTuple):
    """A stop that a vehicle has promised, with the times that fit a new ride around it."""

    stop: Stop
    arrival: float
    departure: float
    load: int
    """The number of riders aboard after it."""
    slack: float
    """The longest delay that it and all later stops can bear."""
    to_pickup: float
    """The travel time from it to the new ride's pickup. The next three are alike."""
    from_pickup: float
    to_dropoff: float
    from_dropoff: float


class Approach(NamedTuple):
    """A vehicle that could be at a new ride's pickup in time, if it turned there now."""

    vehicle: Vehicle
    arrival: float
    visits: list[Visit]
    """Its route."""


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


def read_approach(vehicle: Message) -> Approach:
    """Read a vehicle of a `request` message."""
    visits = [
        Visit(Stop(visit["ride"], visit["dropoff"]), *(visit[key] for key in Visit._fields[1:]))
        for visit in vehicle["stops"]
    ]
    return Approach(read_vehicle(vehicle), vehicle["arrival"], visits)
