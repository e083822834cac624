"""Simulate online algorithms, and score them against the best decisions in hindsight.

`run` plays some policies on the same arrivals, many times, and gives a Study of pandas frames:

>>> import hindsight_sim as hs
>>> study = hs.run(
...     problem="matching",
...     instance={"family": {"name": "upper-triangular", "n": 20}},
...     policies=["greedy", "ranking"],
...     replications=100,
... )
>>> list(study.summary["policy"])
['greedy', 'ranking']

Functions:
    run, load, replay: Run a study, open a stored one, or give its arrivals to other policies.
    worst: Search small instances for the one on which a policy does worst.
    make_env, make_vector_env: Make Gymnasium environments, in which to learn a policy.

To write a policy, derive a class from the one for your problem, and put it in `policies`:

    Problem               Base class
    matching              MatchingPolicy
    weighted-matching     WeightedMatchingPolicy
    adwords, assignment   AdWordsPolicy
    allocation            AllocationPolicy
    rewards               RewardsPolicy
    failure-aware         FailureAwarePolicy
    routing               RoutingPolicy
    dispatch              DispatchPolicy

The package makes the markets, fleets and requests that it hands to your policy. Read their
attributes by name, because later versions may add more.

The command `simulate list` names the built-in problems, policies, families and studies.
The manual starts at docs/python.md.
"""

from ._batch import BatchPolicy, RequestBatch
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
    WeightedMatchingMarket,
    WeightedMatchingPolicy,
    WeightedMatchingRequest,
)
from ._policy import Forecast, Market, Policy
from ._report import Report
from ._rides import Candidate, PlannedStop, Ride, Stop, Vehicle
from ._routing import RoutingFleet, RoutingPolicy, RoutingRequest, RoutingServer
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
    "Candidate",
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
    "RequestBatch",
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
    "PlannedStop",
    "WeightedMatchingMarket",
    "WeightedMatchingPolicy",
    "WeightedMatchingRequest",
    "WorstCase",
    "load",
    "make_env",
    "make_vector_env",
    "replay",
    "run",
    "worst",
]

# A traceback then says hindsight_sim.InputError, which is the name to catch, and no private module.
InputError.__module__ = SimulationError.__module__ = Interrupted.__module__ = __name__
