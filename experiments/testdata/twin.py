"""The greedy policy of each problem that has no example, as an external one."""

import json
import sys

for line in sys.stdin:
    m = json.loads(line)
    answer = {"id": m["id"]}
    if m["event"] == "prepare":
        problem = m["problem"]
    elif m["event"] != "request":
        pass
    elif problem in ("adwords", "assignment"):
        fit = [i for i, b in enumerate(m["bids"]) if b["room"] == 1]
        answer["awards"] = [
            {"index": i} for i in sorted(fit, key=lambda i: -m["bids"][i]["bid"])[:1]
        ]
    elif problem == "weighted-matching":
        gaining = [e for e in m["edges"] if e["gain"] > 0]
        answer["node"] = max(gaining, key=lambda e: e["gain"])["node"] if gaining else None
    elif problem == "rewards":
        free = sorted((e for e in m["edges"] if e["free"]), key=lambda e: -e["probability"])
        answer["node"] = free[0]["node"] if free else None
    elif problem == "failure-aware":
        answer["nodes"] = [max(m["edges"], key=lambda e: e["probability"] * e["room"])["node"]]
    elif problem == "allocation":
        net = {
            i: o["value"] - o["cost"] for i, o in enumerate(m["options"]) if o["cost"] is not None
        }
        answer["option"] = max((i for i in net if net[i] > 0), key=net.get, default=None)
    print(json.dumps(answer), flush=True)
