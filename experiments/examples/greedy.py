"""Matching: take the heaviest free neighbour.

simulate run triangle --external mine='python3 greedy.py'
"""

import json
import sys

weights: list[float] = []
for line in sys.stdin:
    message = json.loads(line)
    answer = {"id": message["id"]}
    if message["event"] == "prepare":
        weights = message["weights"]
    elif message["event"] == "request":
        answer["node"] = max(message["free"], key=lambda node: weights[node], default=None)
    print(json.dumps(answer), flush=True)
