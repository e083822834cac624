"""The models of engine.go in SimPy, with callbacks, its quickest way: hold.py PENDING EVENTS."""

import json
import sys
import time
from collections.abc import Callable
from random import expovariate

import simpy

env = simpy.Environment()
queued = 0


def after(mean: float, handler: Callable[[object], None]) -> None:
    env.timeout(expovariate(1 / mean)).callbacks.append(handler)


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
for handler in [again] * pending or [arrive]:
    after(1, handler)
start = time.perf_counter()
for _ in range(events):
    env.step()
print(json.dumps({"seconds": time.perf_counter() - start}))
