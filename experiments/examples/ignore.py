"""Routing: finish the tour, and then take the shortest one through all that is waiting.

It is for one server and a few requests, since it tries every order and rejects none.
"""

import json
import sys
from itertools import pairwise, permutations

ORIGIN = -1
travel: dict[tuple[int, int], float] = {}


def length(stops: tuple[int, ...]) -> float:
    return sum(travel[max(leg), min(leg)] for leg in pairwise((ORIGIN, *stops, ORIGIN)))


for line in sys.stdin:
    message = json.loads(line)
    answer = {"id": message["id"]}
    if message["event"] == "request":
        for other, time in enumerate([message["to_origin"], *message["to_earlier"]], ORIGIN):
            travel[message["request"], other] = time
    elif message["event"] == "wake" and message["servers"][0]["idle"] and message["waiting"]:
        tour = min(permutations(message["waiting"]), key=length)
        answer["drive"] = [{"server": 0, "stops": [*tour, ORIGIN]}]
    print(json.dumps(answer), flush=True)
