"""The Gymnasium environments. Only this module imports Gymnasium, which is optional."""

from typing import Any

import gymnasium
import numpy as np
from gymnasium import spaces
from gymnasium.envs.registration import EnvSpec
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space
from numpy.typing import NDArray

from ._episodes import Episodes
from ._policy import Market
from ._views import UNLIMITED
from ._wire import Message

Observation = dict[str, Any]
Info = dict[str, Any]
Array = NDArray[Any]


def _spaces(episodes: Episodes) -> tuple[spaces.Dict, spaces.Space[Any]]:
    """Give one lane's spaces of observations and of actions."""
    view = episodes.view
    parts: dict[str, spaces.Space[Any]] = {
        name: spaces.Box(
            -UNLIMITED if name in view.signed else 0, UNLIMITED, array.shape[1:], np.float64
        )
        for name, array in view.arrays.items()
    }
    parts["type"] = spaces.Discrete(max(episodes.loaded["types"], 1))
    parts["action_mask"] = spaces.MultiBinary(view.options + 1)
    return spaces.Dict(parts), spaces.Discrete(view.options + 1)


def _ending(end: Message) -> Info:
    benchmark = float("nan" if end["benchmark"] is None else end["benchmark"])
    return {"value": float(end["value"]), "benchmark": benchmark, "benchmark_kind": end["kind"]}


def _check_started(episodes: Episodes) -> None:
    if not episodes.started:
        raise gymnasium.error.ResetNeeded("call reset before step")


class Env(gymnasium.Env[Observation, Any]):
    """One run at a time, in which each step decides on a request. See `make_env`."""

    def __init__(self, episodes: Episodes, arguments: dict[str, Any]) -> None:
        self._episodes = episodes
        self.spec = EnvSpec("Hindsight-v0", "hindsight_sim:make_env", kwargs=arguments)
        self.observation_space, self.action_space = _spaces(episodes)

    @property
    def market(self) -> Market:
        """The instance and the forecast, as a policy has them before a run."""
        return self._episodes.market

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, Info]:
        """Start the next replication, or with a seed that seed's replication 0."""
        self._episodes.reset(seed)
        super().reset(seed=seed)
        return self._observe(), self._info()

    def step(self, action: Any) -> tuple[Observation, float, bool, bool, Info]:
        """Give the request an option. The last action rejects it, as does any outside the mask."""
        episodes = self._episodes
        _check_started(episodes)
        if episodes.terminated[0]:
            raise gymnasium.error.ResetNeeded("the episode has ended; call reset")
        rewards, invalid = episodes.step([action])
        info = {**self._info(), "invalid_action": bool(invalid[0])}
        terminated = bool(episodes.terminated[0])
        if terminated:
            info.update(_ending(episodes.ends[0]))
        return self._observe(), float(rewards[0]), terminated, False, info

    def close(self) -> None:
        """End the program."""
        self._episodes.close()

    def _observe(self) -> Observation:
        return {name: rows[0] for name, rows in self._episodes.observe().items()}

    def _info(self) -> Info:
        mask, replication = self._episodes.view.mask[0], self._episodes.replications[0]
        return {"action_mask": mask.copy(), "replication": int(replication)}


class LockstepEnv(VectorEnv[Observation, Any, Array]):
    """Many runs at a time, which one program plays in lockstep. See `make_vector_env`."""

    def __init__(self, episodes: Episodes) -> None:
        self._episodes = episodes
        self.metadata = {"autoreset_mode": AutoresetMode.NEXT_STEP, "render_modes": []}
        self.num_envs = episodes.lanes
        self.single_observation_space, self.single_action_space = _spaces(episodes)
        self.observation_space = batch_space(self.single_observation_space, self.num_envs)
        self.action_space = batch_space(self.single_action_space, self.num_envs)

    @property
    def market(self) -> Market:
        """The first environment's instance and forecast, as a policy has them before a run."""
        return self._episodes.market

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, Info]:
        """Start each environment's next replication. With a seed, the i-th starts replication i."""
        if options and "reset_mask" in options:
            raise ValueError("the environments are reset together, so there is no reset_mask")
        self._episodes.reset(seed)
        super().reset(seed=seed)
        return self._episodes.observe(), self._info()

    def step(self, actions: Any) -> tuple[Observation, Array, Array, Array, Info]:
        """Act in each environment. One that has just terminated starts its next episode instead."""
        episodes = self._episodes
        _check_started(episodes)
        rewards, invalid = episodes.step(actions)
        info, terminated = self._info(invalid_action=invalid), episodes.terminated.copy()
        for lane, end in episodes.ends.items():
            if terminated[lane]:
                self._add_info(info, _ending(end), lane)
        return episodes.observe(), rewards, terminated, np.zeros_like(terminated), info

    def close_extras(self, **kwargs: Any) -> None:
        """End the program."""
        self._episodes.close()

    def _info(self, **more: Array) -> Info:
        """Give the entries that every environment has, each with Gymnasium's mask that says so."""
        mask, replications = self._episodes.view.mask, self._episodes.replications
        info = {"action_mask": mask.copy(), "replication": replications.copy(), **more}
        return {**info, **{f"_{key}": np.ones(self.num_envs, bool) for key in info}}
