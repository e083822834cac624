"""Greedy matching with a flaw: it rejects a request that has exactly three free neighbours.

With the parameter `random`, it has no flaw, and takes a random free neighbour.
"""

import json
import random
import sys

for line in sys.stdin:
    m = json.loads(line)
    answer = {"id": m["id"]}
    if m["event"] == "prepare":
        draws = "random" in (m["parameters"] or {})
    elif m["event"] == "reset":
        random.seed(m["seed"])
    elif m["free"] and draws:
        answer["node"] = random.choice(m["free"])
    elif m["free"] and len(m["free"]) != 3:
        answer["node"] = m["free"][0]
    print(json.dumps(answer), flush=True)
