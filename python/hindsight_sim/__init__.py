"""Simulate online algorithms, and score them against the best decisions in hindsight."""

from ._batch import BatchPolicy, Requests
from ._commands import Interrupted, load, replay, run
from ._dispatch import DispatchFleet, DispatchPolicy
from ._errors import InputError, Note, SimulationError
from ._learning import make_env, make_vector_env
from ._picking import (
    AdWordsMarket,
    AdWordsPolicy,
    AdWordsRequest,
    AllocationMarket,
    AllocationPolicy,
    AllocationRequest,
    MatchingMarket,
    MatchingPolicy,
    MatchingRequest,
    WeightedMarket,
    WeightedMatchingPolicy,
    WeightedRequest,
)
from ._policy import Forecast, Market, Policy
from ._rides import Approach, Ride, Stop, Vehicle, Visit
from ._routing import RoutingFleet, RoutingPolicy, RoutingRequest, RoutingServer
from ._showing import Report
from ._study import Study
from ._uncertain import (
    FailureAwareMarket,
    FailureAwarePolicy,
    FailureAwareRequest,
    RewardsMarket,
    RewardsPolicy,
    RewardsRequest,
)
from ._worst import WorstCase, worst

__all__ = [
    "AdWordsMarket",
    "AdWordsPolicy",
    "AdWordsRequest",
    "AllocationMarket",
    "AllocationPolicy",
    "AllocationRequest",
    "Approach",
    "BatchPolicy",
    "DispatchFleet",
    "DispatchPolicy",
    "FailureAwareMarket",
    "FailureAwarePolicy",
    "FailureAwareRequest",
    "Forecast",
    "InputError",
    "Interrupted",
    "Market",
    "MatchingMarket",
    "MatchingPolicy",
    "MatchingRequest",
    "Note",
    "Policy",
    "Report",
    "Requests",
    "RewardsMarket",
    "RewardsPolicy",
    "RewardsRequest",
    "Ride",
    "RoutingFleet",
    "RoutingPolicy",
    "RoutingRequest",
    "RoutingServer",
    "SimulationError",
    "Stop",
    "Study",
    "Vehicle",
    "Visit",
    "WeightedMarket",
    "WeightedMatchingPolicy",
    "WeightedRequest",
    "WorstCase",
    "load",
    "make_env",
    "make_vector_env",
    "replay",
    "run",
    "worst",
]
