"""Making Gymnasium environments. Gymnasium is imported only when one is made."""

import importlib.util
import numbers
from typing import TYPE_CHECKING, Any

from ._episodes import Episodes
from ._errors import InputError
from ._folders import StrPath
from ._scenario import Scenario

if TYPE_CHECKING:
    from ._gym import Env, LockstepEnv


def make_env(scenario: StrPath | None = None, **keywords: Any) -> "Env":
    """Make a Gymnasium environment, in which an episode is a run and a step decides on a request.

    It suits matching, weighted matching, AdWords, assignment and allocation. `reset(seed=s)` starts
    replication 0 of `run(seed=s)`, and each later `reset()` takes the next. A step's reward is what
    it adds to the run's value. `info` has `action_mask`, and at the end of a run `benchmark`.

    >>> import hindsight_sim as hs
    >>> with hs.make_env("triangle", instance={"family": {"n": 3}}) as env:
    ...     observation, info = env.reset(seed=1)
    ...     observation, reward, terminated, truncated, info = env.step(0)
    >>> reward
    1.0

    Args:
        scenario: A scenario file, or the name of a built-in study. Its policies are left out.
        **keywords: The scenario's keys, as in `run`.

    Raises:
        InputError: The scenario is wrong, or has a sweep, an adversary or another problem.
        ImportError: Gymnasium is not installed.
    """
    _need_gymnasium()
    from ._gym import Env

    return Env(Episodes(Scenario(scenario, keywords), 1), {"scenario": scenario, **keywords})


def make_vector_env(n: int, scenario: StrPath | None = None, **keywords: Any) -> "LockstepEnv":
    """Make a Gymnasium vector environment, whose `n` runs one process plays in lockstep.

    Environment i plays replications i, i + n, and so on. The step after the end of an episode
    starts the next, and ignores its action. All else is as in `make_env`.
    """
    _need_gymnasium()
    from ._gym import LockstepEnv

    if not isinstance(n, numbers.Integral) or n < 1:
        raise InputError(f"the number of environments must be 1 or more, not {n!r}")
    return LockstepEnv(Episodes(Scenario(scenario, keywords), int(n)))


def _need_gymnasium() -> None:
    if importlib.util.find_spec("gymnasium") is None:
        raise ImportError("environments need Gymnasium, which is optional: pip install gymnasium")
