"""Print the steps of an environment for each second of CPU time, the program's included."""

import os
from typing import Any

import hindsight_sim as hs

SCENARIO: dict[str, Any] = {
    "problem": "matching",
    "instance": {"family": {"name": "erdos-renyi", "n": 100}},
    "arrivals": {"process": "iid"},
}


def cpu() -> float:
    """Give the CPU time of this process, and of its children that have ended."""
    return sum(os.times()[:4])


def one(episodes: int) -> int:
    """Take the first legal action in one environment, and give the number of steps."""
    steps = 0
    with hs.make_env(**SCENARIO) as env:
        for _ in range(episodes):
            (_, info), terminated = env.reset(), False
            while not terminated:
                _, _, terminated, _, info = env.step(info["action_mask"].argmax())
                steps += 1
    return steps


def many(episodes: int) -> int:
    """Do the same in each of 256. The steps that only reset are not counted."""
    envs = hs.make_vector_env(256, **SCENARIO)
    _, info = envs.reset()
    for _ in range(101 * episodes):
        info = envs.step(info["action_mask"].argmax(axis=1))[4]
    envs.close()
    return 256 * 100 * episodes


def seeded(resets: int) -> int:
    """Reset with a new seed each time."""
    with hs.make_env(**SCENARIO) as env:
        for seed in range(resets):
            env.reset(seed=seed)
    return resets


one(1)  # it imports Gymnasium
for name, work, amount in [
    ("steps of one environment", one, 200),
    ("steps of 256 environments", many, 40),
    ("resets with a seed", seeded, 1000),
]:
    start = cpu()
    done = work(amount)
    print(f"{name}: {done / (cpu() - start):,.0f} a second")
