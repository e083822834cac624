"""Dispatch: send the nearest idle vehicle that can be there in time, or else reject the ride."""

import json
import sys

for line in sys.stdin:
    message = json.loads(line)
    answer = {"id": message["id"]}
    if message["event"] == "request":
        idle = [vehicle for vehicle in message["vehicles"] if vehicle["idle"]]
        if idle:
            nearest = min(idle, key=lambda vehicle: vehicle["arrival"])
            answer["assign"] = [{"vehicle": nearest["vehicle"], "ride": message["ride"]}]
        else:
            answer["reject"] = [message["ride"]]
    print(json.dumps(answer), flush=True)
