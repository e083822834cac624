"""Time Ranking in Python on a graph with i.i.d. arrivals. Arguments: the graph's file, and a side.

The sides are a plain script, an ordinary policy, a batch policy, and one long replay.
"""

import json
import os
import random
import sys
import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

import hindsight_sim as hs

REPLICATIONS = 1000


class Ranking(hs.MatchingPolicy):
    def reset(self, market: hs.MatchingMarket) -> None:
        self.rank = [market.random.random() for _ in market.weights]

    def match(self, market: hs.MatchingMarket, request: hs.MatchingRequest) -> int | None:
        return min(request.free, key=self.rank.__getitem__, default=None)


class BatchRanking(hs.BatchPolicy):
    def prepare(self, market: hs.MatchingMarket) -> None:
        self.rank = np.zeros((self.slots, len(market.weights)), np.float32)

    def start(self, market: hs.MatchingMarket, slot: int, random: np.random.Generator) -> None:
        self.rank[slot] = random.random(len(market.weights))

    def choose(self, market: hs.MatchingMarket, requests: hs.RequestBatch) -> ArrayLike:
        return requests.least(self.rank[requests.option_slot, requests.option])


def plain_script(path: str) -> float:
    """Run the same rule with no engine, no checks and no optimum."""
    rows: dict[str, list[int]] = {}
    nodes: dict[str, int] = {}
    with open(path) as file:
        for typ, node, *_ in (line.split() for line in file if line[0] != "%"):
            rows.setdefault(typ, []).append(nodes.setdefault(node, len(nodes)))
    types, generator, matched = list(rows.values()), random.Random(1), 0
    for _ in range(REPLICATIONS):
        rank = [generator.random() for _ in nodes]
        free = [True] * len(nodes)
        for row in generator.choices(types, k=len(types)):
            best = min([v for v in row if free[v]], key=rank.__getitem__, default=None)
            if best is not None:
                free[best] = False
                matched += 1
    return matched / REPLICATIONS


def study(path: str, policy: type[hs.Policy], **keys: Any) -> float:
    scenario = {"arrivals": {"process": "iid"}, "replications": REPLICATIONS, **keys}
    result = hs.run(
        problem="matching", instance={"edges": path}, policies=[policy], workers=1, **scenario
    )
    return float(result.summary["value"].iloc[0])


def cpu_seconds() -> float:
    """Give the time of this process and of the program that it has run."""
    return sum(os.times()[:4])


warnings.simplefilter("ignore", hs.Note)
path, side = sys.argv[1:]
start = cpu_seconds()
if side == "plain":
    value = plain_script(path)
elif side == "replay":
    value = study(path, Ranking, arrivals={"process": "iid", "count": 50_000}, replications=1)
else:
    value = study(path, BatchRanking if side == "batch" else Ranking)
print(json.dumps({"Seconds": cpu_seconds() - start, "Value": value}))
