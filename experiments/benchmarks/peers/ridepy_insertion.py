"""Time RidePy's C++ insertion on a table of rides. Arguments: the file, vehicles and seats."""

import csv
import json
import sys
import time

from ridepy.data_structures_cython import TransportationRequest
from ridepy.fleet_state import SlowSimpleFleetState
from ridepy.util.dispatchers_cython import BruteForceTotalTravelTimeMinimizingDispatcher
from ridepy.util.spaces_cython import Euclidean2D
from ridepy.vehicle_state_cython import VehicleState

PATIENCE, DETOUR = 0.3, 1.5

space = Euclidean2D()
vehicles, seats = int(sys.argv[2]), int(sys.argv[3])
requests = []
with open(sys.argv[1]) as file:
    for number, row in enumerate(list(csv.reader(file))[1:]):
        release, *ends = map(float, row)
        pickup, dropoff = tuple(ends[:2]), tuple(ends[2:])
        deadline = release + PATIENCE
        due = deadline + DETOUR * space.t(pickup, dropoff)
        requests.append(
            TransportationRequest(number, release, pickup, dropoff, release, deadline, release, due)
        )

fleet = SlowSimpleFleetState(
    initial_locations={k: requests[k].origin for k in range(vehicles)},
    seat_capacities=seats,
    space=space,
    dispatcher=BruteForceTotalTravelTimeMinimizingDispatcher(space.loc_type),
    vehicle_state_class=VehicleState,
)
start = time.process_time()
served = sum(
    event["event_type"] == "RequestAcceptanceEvent" for event in fleet.simulate(iter(requests))
)
print(json.dumps({"Seconds": time.process_time() - start, "Value": served}))
