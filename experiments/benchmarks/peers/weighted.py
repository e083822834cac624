"""Time SciPy on maximum-weight matchings: weighted.py EDGES COUNTS.

Each line of EDGES has a type, a node and a value. Each line of COUNTS says how often each
type has come. Building the graph is not timed.
"""

import json
import sys
import time

import numpy as np
from scipy.sparse import csr_array, eye_array, hstack
from scipy.sparse.csgraph import min_weight_full_bipartite_matching


def main() -> None:
    edges = np.loadtxt(sys.argv[1], ndmin=2)
    samples = np.loadtxt(sys.argv[2], dtype=np.int32, ndmin=2)
    n = samples.shape[1]
    types = csr_array((edges[:, 2], edges[:, :2].T.astype(np.int32)), shape=(n, n))
    refusal = 2 * edges[:, 2].max()  # so that no cost is 0, which would mean no edge
    has_edges = np.diff(types.indptr) > 0
    seconds, value = 0.0, 0.0
    for counts in samples:
        requests = types[np.repeat(np.arange(n), counts * has_edges)]
        costs = requests.copy()
        costs.data = refusal - costs.data
        # SciPy matches every request, so each gets a node of its own that means no match.
        costs = hstack([costs, refusal * eye_array(costs.shape[0], format="csr")], format="csr")
        start = time.process_time()
        rows, nodes = min_weight_full_bipartite_matching(costs)
        seconds += time.process_time() - start
        value += float(requests[rows[nodes < n], nodes[nodes < n]].sum())
    print(json.dumps({"seconds": seconds, "value": value}))


if __name__ == "__main__":
    main()
