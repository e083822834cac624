"""Check that pyarrow, Polars and DuckDB read fully traced result folders alike.

Usage: python3 check_tables.py DIR...

The readers could agree on a wrong file, so the tables are also held against what the manual
promises, and against the summary that `simulate`, from the PATH, prints.
"""

import json
import math
import subprocess
import sys
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import duckdb
import polars as pl
import pyarrow.parquet as pq

Row = dict[str, Any]

# Each reader's name for the four types that a table may use.
PYARROW = {"int64": int, "double": float, "string": str, "bool": bool}
POLARS = {"Int64": int, "Float64": float, "String": str, "Boolean": bool}
DUCKDB = {"BIGINT": int, "DOUBLE": float, "VARCHAR": str, "BOOLEAN": bool}

# Any other column is a float, or a swept key.
COLUMN_TYPES: dict[str, type] = {
    **dict.fromkeys(["point", "replication", "replications", "worst_replication"], int),
    **dict.fromkeys(
        ["arrivals", "seq", "request", "server", "vehicle", "load", "exact_cases"], int
    ),
    **dict.fromkeys(["value_fraction", "benchmark_fraction", "ratio_fraction"], str),
    **dict.fromkeys(["policy", "benchmark_kind", "kind", "type", "target", "definition"], str),
    **dict.fromkeys(["tied_with_best", "exact"], bool),
}

# For some kinds of event: the columns that must be filled, and those that must be null.
EVENT_SHAPES = {
    "arrive": ("request type", "target price amount server"),
    "assign": ("request type target", "price amount"),
    "reject": ("request type", "target price amount server x y"),
    "reprice": ("target price", "request type amount"),
    "restock": ("target price amount", ""),
    "depart": ("server x y", ""),
    "serve": ("request type server x y", ""),
    "finish": ("server x y", "request type"),
    "dispose": ("request type target", ""),
}

# Dispatch names a ride's place in more events.
DISPATCH_SHAPES = {
    "arrive": ("request type x y", "vehicle load"),
    "assign": ("request type target vehicle", "x y load"),
    "reject": ("request type x y", "vehicle load"),
    **dict.fromkeys(["start", "halt"], ("vehicle x y load", "request type")),
    **dict.fromkeys(["depart", "pass"], ("vehicle x y load", "")),
    **dict.fromkeys(["pickup", "dropoff"], ("request type vehicle x y load", "")),
}


class Mismatch(Exception):
    """A table is not as it should be."""


@dataclass
class Table:
    types: dict[str, type | str]  # a type that no table may use keeps the reader's name
    rows: list[Row]


def expect(got: object, want: object, what: str) -> None:
    """Fail unless the two are equal. None is not equal to 0 or "", nor NaN to anything."""
    if got != want:
        raise Mismatch(f"{what}: got {got!r}, want {want!r}")


def parts(path: Path) -> str:
    return str(path / "*.parquet" if path.is_dir() else path)


def read_pyarrow(path: Path) -> Table:
    table = pq.read_table(path)
    types = {field.name: PYARROW.get(str(field.type), str(field.type)) for field in table.schema}
    return Table(types, table.to_pylist())


def read_polars(path: Path) -> Table:
    frame = pl.read_parquet(parts(path))
    types = {name: POLARS.get(str(kind), str(kind)) for name, kind in frame.schema.items()}
    return Table(types, frame.to_dicts())


def read_duckdb(path: Path) -> Table:
    table = duckdb.read_parquet(parts(path))
    kinds = [DUCKDB.get(str(kind), str(kind)) for kind in table.types]
    types = dict(zip(table.columns, kinds, strict=True))
    return Table(types, [dict(zip(types, row, strict=True)) for row in table.fetchall()])


def expect_rows(got: list[Row], want: list[Row], what: str) -> None:
    expect(len(got), len(want), f"{what}, number of rows")
    for i, (row, wanted) in enumerate(zip(got, want, strict=True)):
        expect(row, wanted, f"{what}, row {i}")


def read(path: Path, swept: dict[str, type]) -> list[Row]:
    """Return the rows on which the three readers agree."""
    table = read_pyarrow(path)
    if not table.rows:
        raise Mismatch(f"{path.name} is empty")
    for name, kind in table.types.items():
        expect(kind, (COLUMN_TYPES | swept).get(name, float), f"{path.name}, type of {name}")
    for reader, other in [("Polars", read_polars(path)), ("DuckDB", read_duckdb(path))]:
        what = f"{path.name}, {reader} against pyarrow"
        expect(list(other.types.items()), list(table.types.items()), what)
        expect_rows(other.rows, table.rows, what)
    return table.rows


def swept_types(summary: list[Row]) -> dict[str, type]:
    """Return the type of each swept key. They stand between `point` and `policy`."""
    names = list(summary[0])
    types = {}
    for name in names[1 : names.index("policy")]:
        seen = {type(row[name]) for row in summary} - {type(None)}
        types[name] = float if seen == {int, float} else seen.pop()
    return types


def by_run(rows: list[Row]) -> dict[tuple[int, int, str], list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[row["point"], row["replication"], row["policy"]].append(row)
    return dict(groups)


def check_events(events: list[Row], runs: list[Row]) -> None:
    """Check that zeros are stored as zeros, and that what does not apply is null."""
    for event in events:
        shapes = DISPATCH_SHAPES if "vehicle" in event else EVENT_SHAPES
        filled, null = shapes.get(event["kind"], ("", ""))
        for name in ["time", "value", *filled.split()]:
            if event[name] is None:
                raise Mismatch(f"{name} is null in {event}")
        for name in null.split():
            if event.get(name) is not None:
                raise Mismatch(f"{name} is not null in {event}")
    traces = by_run(events)
    expect(traces.keys(), by_run(runs).keys(), "traced runs")
    for key, [run] in by_run(runs).items():
        trace = traces[key]
        expect([event["seq"] for event in trace], list(range(len(trace))), f"seq of run {key}")
        requests = [event["request"] for event in trace if event["kind"] == "arrive"]
        expect(requests, list(range(run["arrivals"])), f"requests of run {key}")
        total = math.fsum(event["value"] for event in trace)
        if not math.isclose(total, run["value"], abs_tol=1e-9):
            raise Mismatch(f"the events of run {key} sum to {total}, not {run['value']}")


def check_guarantees(runs: list[Row], summary: list[Row]) -> None:
    """Check that a run without a guarantee has a null, and that the summary then has one too."""
    without = {(run["point"], run["policy"]) for run in runs if run["guarantee"] is None}
    want = {(row["point"], row["policy"]) for row in summary if row["guarantee"] is None}
    expect(without, want, "points and policies with a run that has no guarantee")


def check_sequences(sequences: list[Row], events: list[Row]) -> None:
    def requests(rows: list[Row]) -> list[Row]:
        names = ["point", "replication", "policy", "request", "time", "type"]
        return [{name: row[name] for name in names} for row in rows]

    arrivals = [event for event in events if event["kind"] == "arrive"]
    expect_rows(requests(sequences), requests(arrivals), "sequences against events")


def check_hindsight(events: list[Row], runs: list[Row]) -> None:
    """Check that each run's solution in hindsight sums to its feasible value."""
    solutions = by_run(events)
    for run in runs:
        where = run["point"], run["replication"]
        solution = solutions.get((*where, "hindsight")) or solutions[(*where, run["policy"])]
        total = math.fsum(event["value"] for event in solution)
        if not math.isclose(total, run["feasible"], abs_tol=1e-9):
            raise Mismatch(f"the solution of {where} sums to {total}, not {run['feasible']}")


def check(folder: Path) -> dict[str, list[Row]]:
    """Check one folder, and return its tables."""
    printed = json.loads(subprocess.check_output(["simulate", "summary", folder, "--json"]))
    summary_types = swept_types(printed) | {"arrivals": float}  # there it is a mean
    tables = {"summary": read(folder / "summary.parquet", summary_types)}
    expect_rows(tables["summary"], printed, "summary.parquet against simulate summary")
    for name in ["runs", "events"]:
        tables[name] = read(folder / name, {})
    check_events(tables["events"], tables["runs"])
    check_guarantees(tables["runs"], tables["summary"])
    if (folder / "sequences").exists():
        tables["sequences"] = read(folder / "sequences", {})
        check_sequences(tables["sequences"], tables["events"])
    if pq.read_table(folder / "hindsight").num_rows > 0:
        tables["hindsight"] = read(folder / "hindsight", {})
        check_hindsight(tables["hindsight"], tables["runs"])
    return tables


def main(folders: list[str]) -> None:
    if not folders:
        sys.exit(__doc__)
    for folder in map(Path, folders):
        try:
            tables = check(folder)
        except Mismatch as error:
            sys.exit(f"{folder}: {error}")
        sizes = ", ".join(f"{name} {len(rows)}" for name, rows in tables.items())
        print(f"{folder.name}: rows of {sizes}")


if __name__ == "__main__":
    main(sys.argv[1:])
