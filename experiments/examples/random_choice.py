"""Matching: take a free neighbour at random, by a choice that --exact can enumerate.

simulate run triangle --set instance.family.n=4 --exact --external mine='python3 random_choice.py'
"""

import json
import sys

free: list[int] = []
for line in sys.stdin:
    message = json.loads(line)
    answer = {"id": message["id"]}
    if message["event"] == "request" and message["free"]:
        free = message["free"]
        answer["choose"] = [1] * len(free)
    elif message["event"] == "choice":
        answer["node"] = free[message["index"]]
    print(json.dumps(answer), flush=True)
