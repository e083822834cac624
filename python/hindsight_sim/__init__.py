"""Simulate online algorithms, and score them against the best decisions in hindsight."""

from ._batch import BatchPolicy, Requests
from ._commands import Interrupted, load, replay, run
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
from ._showing import Report
from ._study import Study
from ._worst import WorstCase, worst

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
    "Interrupted",
    "Market",
    "MatchingMarket",
    "MatchingPolicy",
    "MatchingRequest",
    "Note",
    "Policy",
    "Report",
    "Requests",
    "SimulationError",
    "Study",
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
