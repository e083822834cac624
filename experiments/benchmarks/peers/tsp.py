"""Solve a TSPLIB file with OR-Tools: tsp.py FILE SECONDS."""

import json
import math
import re
import sys
import time
from pathlib import Path

from ortools.constraint_solver import pywrapcp, routing_enums_pb2


def radians(value: float) -> float:
    return 3.141592 * (int(value) + 5 * (value - int(value)) / 3) / 180


def distance(kind: str, a: list[float], b: list[float]) -> int:
    if kind == "EUC_2D":
        return int(math.dist(a, b) + 0.5)
    if kind == "ATT":
        return math.ceil(math.dist(a, b) / math.sqrt(10) - 1e-12)
    q1 = math.cos(radians(a[1]) - radians(b[1]))
    q2, q3 = (math.cos(radians(a[0]) + sign * radians(b[0])) for sign in (-1, 1))
    return int(6378.388 * math.acos(min(1, ((1 + q1) * q2 - (1 - q1) * q3) / 2)) + 1)


def read(text: str) -> list[list[int]]:
    keys = dict(re.findall(r"(\w+) *: *(\S+)", text))
    n, kind = int(keys["DIMENSION"]), keys["EDGE_WEIGHT_TYPE"]
    numbers = text.split("_SECTION")[1].split()
    if kind != "EXPLICIT":
        at = [[float(v) for v in numbers[3 * i + 1 : 3 * i + 3]] for i in range(n)]
        return [[distance(kind, a, b) for b in at] for a in at]
    matrix, listed = [[0] * n for _ in range(n)], iter(numbers)
    for i in range(n):
        columns = {
            "FULL_MATRIX": range(n),
            "UPPER_ROW": range(i + 1, n),
            "UPPER_DIAG_ROW": range(i, n),
            "LOWER_DIAG_ROW": range(i + 1),
        }[keys["EDGE_WEIGHT_FORMAT"]]
        for j in columns:
            matrix[i][j] = matrix[j][i] = int(next(listed))
    return matrix


def main() -> None:
    matrix = read(Path(sys.argv[1]).read_text())
    model = pywrapcp.RoutingModel(pywrapcp.RoutingIndexManager(len(matrix), 1, 0))
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(matrix))
    search = pywrapcp.DefaultRoutingSearchParameters()
    search.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PATH_CHEAPEST_ARC
    search.local_search_metaheuristic = (
        routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    )
    search.time_limit.FromMilliseconds(int(1000 * float(sys.argv[2])))
    start = time.process_time()
    length = model.SolveWithParameters(search).ObjectiveValue()
    print(json.dumps({"length": length, "seconds": time.process_time() - start}))


if __name__ == "__main__":
    main()
