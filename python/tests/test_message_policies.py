"""Policies whose requests come as messages, each against its built-in twin."""

import math
from itertools import pairwise, permutations

import pandas as pd
import pytest

import hindsight_sim as hs


class Likeliest(hs.RewardsPolicy):
    def match(self, market, request):
        chances = dict(zip(request.nodes, request.probabilities, strict=True))
        return max(chances, key=chances.get, default=None)


class FewestFailures(hs.RewardsPolicy):
    """Balance for probabilities of 1/2. It knows of failures only through learn."""

    def reset(self, market):
        self.failures = [0] * market.nodes

    def match(self, market, request):
        assert request.loads == [self.failures[node] / 2 for node in request.nodes]
        return min(request.nodes, key=self.failures.__getitem__, default=None)

    def learn(self, market, node, succeeded):
        self.failures[node] += not succeeded


class LargestGains(hs.FailureAwarePolicy):
    def choose(self, market, request):
        edges = zip(request.nodes, request.probabilities, request.rooms, strict=True)
        gains = {node: probability * room for node, probability, room in edges}
        return sorted(gains, key=gains.get, reverse=True)[: market.picks]


def shortest_tour(fleet):
    """Give the length and the stops of a shortest tour of all that waits."""
    tours = [(fleet.ORIGIN, *order, fleet.ORIGIN) for order in permutations(fleet.waiting)]
    return min((sum(fleet.travel_time(*leg) for leg in pairwise(t)), t[1:]) for t in tours)


class Ignore(hs.RoutingPolicy):
    def wake(self, fleet):
        if fleet.servers[0].idle and fleet.waiting:
            fleet.drive(0, shortest_tour(fleet)[1])


class SmartStart(hs.RoutingPolicy):
    def reset(self, fleet):
        self.asleep_until = 0

    def wake(self, fleet):
        if not fleet.servers[0].idle or not fleet.waiting or fleet.now < self.asleep_until:
            return
        length, stops = shortest_tour(fleet)
        if length <= fleet.now + 1e-9:
            fleet.drive(0, stops)
        else:
            self.asleep_until = length
            fleet.wake_at(length)


class NearestRequest(hs.RoutingPolicy):
    def reset(self, fleet):
        self.target = None

    def release(self, fleet, request):
        fleet.accept(request.number)

    def wake(self, fleet):
        [server] = fleet.servers
        if self.target in fleet.waiting:
            return
        self.target = min(server.to_waiting, key=server.to_waiting.get, default=None)
        if self.target is not None:
            fleet.drive(0, [self.target])
        elif server.idle and server.to_origin > 0:
            fleet.drive(0, [fleet.ORIGIN])


class Nearest(hs.DispatchPolicy):
    def release(self, fleet, ride):
        arrivals = {a.vehicle.number: a.arrival for a in fleet.in_reach if a.vehicle.idle}
        if arrivals:
            self.send(fleet, min(arrivals, key=arrivals.get), ride.number)
        else:
            fleet.reject(ride.number)

    def send(self, fleet, vehicle, ride):
        fleet.assign(vehicle, ride)


class OrdersInTurn(Nearest):
    """The program would carry these orders out backward."""

    def send(self, fleet, vehicle, ride):
        fleet.move(vehicle, to=(0, 0))
        fleet.drive(vehicle, [])
        fleet.assign(vehicle, ride)


class Rebalancing(Nearest):
    def wake(self, fleet):
        parked = [vehicle.number for vehicle in fleet.idle if vehicle.parked]
        for ride, times in fleet.lost.items():
            if parked:
                vehicle = min(parked, key=times.get)
                self.move(fleet, vehicle, ride)
                if times[vehicle] > 0:
                    parked.remove(vehicle)

    def move(self, fleet, vehicle, ride):
        fleet.move(vehicle, ride=ride)


class RebalancingByPlace(Rebalancing):
    def move(self, fleet, vehicle, ride):
        fleet.move(vehicle, to=fleet.rides[ride].pickup)


class Earliest(hs.DispatchPolicy):
    def release(self, fleet, ride):
        def arrival(candidate):
            if candidate.vehicle.idle:
                return candidate.arrival
            return candidate.route[-1].departure + candidate.route[-1].to_pickup

        best = min(fleet.in_reach, key=arrival, default=None)
        if best is None or arrival(best) > ride.deadline:
            fleet.reject(ride.number)
            return
        promised = [visit.stop for visit in best.route]
        added = [hs.Stop(ride.number), hs.Stop(ride.number, dropoff=True)]
        fleet.drive(best.vehicle.number, promised + added)


class Batch(hs.DispatchPolicy):
    """For one vehicle, a batch is the waiting ride that is nearest."""

    EVERY = 0.25

    def wake(self, fleet):
        if fleet.now % self.EVERY:
            fleet.wake_at(math.ceil(fleet.now / self.EVERY) * self.EVERY)
            return
        arrivals = {ride: vehicles[0] for ride, vehicles in fleet.waiting.items() if vehicles}
        if arrivals:
            fleet.assign(0, min(arrivals, key=arrivals.get))


def scenario(problem, family, arrivals, **instance):
    return {"problem": problem, "instance": {"family": family, **instance}, "arrivals": arrivals}


IID = {"process": "iid"}
GRAPH = {"name": "erdos-renyi", "n": 12, "degree": 4}
UNEQUAL = {**GRAPH, "max_probability": 0.9}
POINTS = {"name": "uniform", "n": 5}, {"process": "permutation", "horizon": 4}
SQUARE = {"name": "uniform", "n": 40}, IID

REWARDS = scenario("rewards", UNEQUAL, IID)
FAILURE_AWARE = scenario("failure-aware", UNEQUAL, IID, picks=2)
ROUTING = scenario("routing", *POINTS)
DISPATCH = scenario("dispatch", *SQUARE, vehicles=4)

# A policy, its twin, a rival that must differ, and where they play.
TWINS = [
    (Likeliest, "greedy", "ranking", REWARDS),
    (FewestFailures, "balance", "greedy", scenario("rewards", GRAPH, IID)),
    (LargestGains, "greedy", "ranking", FAILURE_AWARE),
    (Ignore, "ignore", "replan", ROUTING),
    (SmartStart, "smart-start", "ignore", ROUTING),
    (NearestRequest, "nearest", "replan", scenario("routing", *POINTS, real_time=True)),
    (Nearest, "nearest", "first-come", DISPATCH),
    (Nearest, "nearest", "earliest", scenario("dispatch", {"name": "city"}, IID, vehicles=8)),
    (OrdersInTurn, "nearest", "first-come", DISPATCH),
    (Rebalancing, "nearest:rebalance=true", "nearest", DISPATCH),
    (RebalancingByPlace, "nearest:rebalance=true", "nearest", DISPATCH),
    (Earliest, "earliest", "nearest", scenario("dispatch", *SQUARE, vehicles=4, patience=1)),
    (
        Batch,
        "batch:every=0.25",
        "first-come",
        scenario("dispatch", *SQUARE, vehicles=1, patience=1),
    ),
]


@pytest.mark.parametrize("workers", [1, 3])
@pytest.mark.parametrize("policy, twin, rival, where", TWINS, ids=[t[0].__name__ for t in TWINS])
def test_each_run_equals_the_twins(policy, twin, rival, where, workers):
    study = hs.run(
        **where, policies=[policy, twin, rival], replications=12, benchmark="none", workers=workers
    )
    figures = study.runs.columns.intersection(["value", "served", "empty_share"])
    if where["problem"] == "dispatch":  # in routing, a tour and its reverse differ in their waits
        figures = [*figures, "wait"]
    runs = study.runs.set_index(["policy", "replication"]).sort_index()[figures]
    ours = runs.loc[policy.__name__]
    assert len(ours) == 12
    pd.testing.assert_frame_equal(ours, runs.loc[twin], rtol=1e-12, atol=0)
    assert (ours["value"] - runs.loc[rival, "value"]).abs().max() > 1e-6


def test_a_rejected_request_costs_its_penalty():
    class DearOnly(hs.RoutingPolicy):
        def release(self, fleet, request):
            assert fleet.requests[request.number] == request
            if request.penalty < 2 * fleet.travel_time(fleet.ORIGIN, request.number):
                fleet.reject(request.number)
            else:
                assert request[:4] == (1, 2, 3, 4)
                fleet.drive(0, [request.number, fleet.ORIGIN])

    requests = pd.DataFrame({"x": [6, 3], "y": [8, 4], "release": [1, 2], "penalty": [7, 99]})
    study = hs.run(problem="routing", instance={"requests": requests}, policies=[DearOnly])
    assert study.summary["value"].item() == 7 + 2 + 2 * 5


def defining(base, **methods):
    return type("Mine", (base,), methods)


MISTAKES = [
    (defining(hs.RewardsPolicy, match=lambda *_: "a"), REWARDS, TypeError, "Mine.match must give"),
    (defining(hs.RewardsPolicy, match=lambda *_: 99), REWARDS, hs.SimulationError, "99"),
    (defining(hs.FailureAwarePolicy, choose=lambda *_: 0), FAILURE_AWARE, TypeError, "a list"),
    (defining(hs.RoutingPolicy), ROUTING, NotImplementedError, "release or wake"),
    (defining(hs.DispatchPolicy), DISPATCH, NotImplementedError, "release or wake"),
    (
        defining(hs.RoutingPolicy, wake=lambda _, fleet: fleet.travel_time(0, 7)),
        ROUTING,
        IndexError,
        "request 7 has not been released",
    ),
    (
        defining(hs.RoutingPolicy, wake=lambda _, fleet: fleet.wake_at(math.inf)),
        ROUTING,
        ValueError,
        "a finite time",
    ),
    (
        defining(Ignore, reset=lambda _, fleet: fleet.wake_at(1)),
        ROUTING,
        RuntimeError,
        "fleet.wake_at can be used only in release and wake",
    ),
    (
        defining(hs.DispatchPolicy, release=lambda _, fleet, ride: fleet.idle),
        DISPATCH,
        RuntimeError,
        "fleet.idle can be used only in wake",
    ),
    (
        defining(hs.DispatchPolicy, wake=lambda _, fleet: fleet.move(0)),
        DISPATCH,
        TypeError,
        "either ride or to",
    ),
]


@pytest.mark.parametrize("policy, where, error, message", MISTAKES, ids=[m[3] for m in MISTAKES])
def test_a_mistake_is_named(policy, where, error, message):
    with pytest.raises(error, match=message):
        hs.run(**where, policies=[policy], replications=2, benchmark="none")
