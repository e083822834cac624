"""The models of engine.go in SimPy, with callbacks, its quickest way: hold.py PENDING EVENTS."""

import json
import sys
import time
from collections.abc import Callable
from math import log

import simpy

env = simpy.Environment()
queued = 0


def exponentials(n: int) -> list[float]:
    drawn, state = [], 0
    for _ in range(n):
        state = (state * 6364136223846793005 + 1442695040888963407) % 2**64
        drawn.append(-log(((state >> 11) + 0.5) / 2**53))
    return drawn


def after(mean: float, handler: Callable[[object], None]) -> None:
    env.timeout(mean * next(delays)).callbacks.append(handler)


def again(_: object) -> None:
    after(1, again)


def depart(_: object) -> None:
    global queued
    queued -= 1
    if queued > 0:
        after(0.9, depart)


def arrive(_: object) -> None:
    global queued
    after(1, arrive)
    queued += 1
    if queued == 1:
        after(0.9, depart)


pending, events = map(int, sys.argv[1:])
delays = iter(exponentials(pending + 2 * events + 1))
for handler in [again] * pending or [arrive]:
    after(1, handler)
start = time.perf_counter()
for _ in range(events):
    env.step()
print(json.dumps({"seconds": time.perf_counter() - start, "value": env.now}))
