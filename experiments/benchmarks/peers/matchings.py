"""Time SciPy on maximum matchings: matchings.py EDGES COUNTS.

Each line of COUNTS says how often each type has come. Building the graph is not timed.
"""

import json
import sys
import time

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching


def main() -> None:
    edges, samples = (np.loadtxt(path, dtype=np.int32, ndmin=2) for path in sys.argv[1:])
    n = samples.shape[1]
    types = csr_array((np.ones(len(edges), dtype=np.int8), edges.T), shape=(n, n))
    seconds, value = 0.0, 0
    for counts in samples:
        requests = types[np.repeat(np.arange(n), counts)]
        start = time.process_time()
        mates = maximum_bipartite_matching(requests)
        seconds += time.process_time() - start
        value += int((mates >= 0).sum())
    print(json.dumps({"seconds": seconds, "value": value}))


if __name__ == "__main__":
    main()
