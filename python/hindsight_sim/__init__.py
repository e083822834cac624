"""Simulate online algorithms, and score them against the best decisions in hindsight."""

from ._batch import BatchPolicy, Requests
from ._errors import InputError, SimulationError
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

__all__ = [
    "AdWordsMarket",
    "AdWordsPolicy",
    "AdWordsRequest",
    "AllocationMarket",
    "AllocationPolicy",
    "AllocationRequest",
    "BatchPolicy",
    "Forecast",
    "InputError",
    "Market",
    "MatchingMarket",
    "MatchingPolicy",
    "MatchingRequest",
    "Policy",
    "Requests",
    "SimulationError",
    "WeightedMarket",
    "WeightedMatchingPolicy",
    "WeightedRequest",
]
