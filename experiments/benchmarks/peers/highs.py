"""Time HiGHS on an LP: highs.py FILE.mps SOLVER [COUNTS].

Each line of COUNTS gives new limits for the last rows, to be solved from the basis before.
"""

import json
import sys
import time
from pathlib import Path

import highspy


def main() -> None:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("solver", sys.argv[2])
    highs.readModel(sys.argv[1])
    samples = Path(sys.argv[3]).read_text().splitlines() if len(sys.argv) > 3 else [""]
    seconds = value = 0.0
    for sample in samples:
        limits = sample.split()
        for row, limit in enumerate(limits, highs.getNumRow() - len(limits)):
            highs.changeRowBounds(row, -highspy.kHighsInf, float(limit))
        start = time.process_time()
        highs.run()
        seconds += time.process_time() - start
        value -= highs.getObjectiveValue()
    print(json.dumps({"seconds": seconds, "value": value}))


if __name__ == "__main__":
    main()
