"""Turning SciPy's sparse matrices and NetworkX's graphs into tables."""

import numbers
import sys
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from ._errors import InputError
from ._tables import is_a

_EDGE_NUMBER = {
    "weighted-matching": "value",
    "adwords": "bid",
    "assignment": "bid",
    "rewards": "probability",
    "failure-aware": "probability",
}


@dataclass
class Tables:
    """A graph as a table of edges, and tables of vertices by their keys under `instance`."""

    edges: pd.DataFrame
    vertices: dict[str, pd.DataFrame] = field(default_factory=dict)
    note: str = ""

    def as_one(self, key: str) -> pd.DataFrame:
        """Give the edges with their ends' columns, for a place that takes only one table."""
        if "types" not in self.vertices:
            return self.edges
        types, nodes = self.vertices["types"], self.vertices["nodes"]
        if not types["type"].isin(self.edges["type"]).all():
            raise InputError(
                f"{key}: some types have no edge, and would be lost; sweep the whole instance, "
                'as in {"instance": [{"edges": first}, {"edges": second}]}'
            )
        of_nodes = [c for c in nodes if c in ("weight", "capacity", "budget", "stock")]
        with_types = self.edges.merge(
            types.drop(columns=of_nodes, errors="ignore"), how="left", on="type"
        )
        return with_types.merge(nodes[["node", *of_nodes]], how="left", on="node")


def is_graph(value: object) -> bool:
    """Tell whether a value is a sparse matrix or a graph."""
    sparse = sys.modules.get("scipy.sparse")
    return is_a(value, "networkx", "Graph") or (sparse is not None and sparse.issparse(value))


def to_tables(graph: Any, table: str, problem: str, mapped: Collection[Any]) -> Tables:
    """Give the tables of a graph that stands for `table`. `mapped` columns keep their names."""
    is_matrix = not is_a(graph, "networkx", "Graph")
    if table in ("roads", "graph"):
        if is_matrix:
            return Tables(_entries(graph, "from", "to", "length"))
        return _roads(graph, one_way=table == "roads", mapped=mapped)
    number = _EDGE_NUMBER.get(problem)
    if not is_matrix:
        return _bipartite(graph, number, mapped)
    edges = _entries(graph, "type", "node", number or "value")
    if problem == "matching" and edges["value"].nunique() <= 1:
        edges = edges.drop(columns="value")
    types, nodes = (np.arange(size) for size in graph.shape)
    return Tables(
        edges, {"types": pd.DataFrame({"type": types}), "nodes": pd.DataFrame({"node": nodes})}
    )


def _entries(matrix: Any, row: str, column: str, value: str) -> pd.DataFrame:
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    values = entries.data.astype(int) if entries.dtype == bool else entries.data
    return pd.DataFrame({row: entries.row, column: entries.col, value: values})


def _bipartite(graph: Any, number: str | None, mapped: Collection[Any]) -> Tables:
    edges, note = list(graph.edges(data=True)), ""
    side = dict(graph.nodes(data="bipartite"))
    if any(value is not None for value in side.values()):
        edges = _from_side_0(edges, side)
        types, nodes = ([v for v in graph if side[v] == which] for which in (0, 1))
    elif graph.is_directed():
        types = [v for v in graph if graph.out_degree(v) or not graph.in_degree(v)]
        nodes = [v for v in graph if graph.in_degree(v)]
    else:
        edges, types, nodes = _both_ways(edges), list(graph), list(graph)
        note = "no vertex has the attribute bipartite, so each is both a type and a node"
    names = _names(graph)
    table = _edge_table(edges, names, "type", "node")
    # Under these two names, the program would take an edge's number for its node's.
    weight = number if number and number not in table else "edge's weight"
    renamed = {"weight": weight, "capacity": "edge's capacity"}
    table = table.rename(columns={old: new for old, new in renamed.items() if old not in mapped})
    vertices = {
        "types": _vertex_table(graph, types, names, "type"),
        "nodes": _vertex_table(graph, nodes, names, "node"),
    }
    return Tables(table, vertices, note)


_Edge = tuple[Any, Any, Mapping[Any, Any]]


def _from_side_0(edges: list[_Edge], side: Mapping[Any, Any]) -> list[_Edge]:
    for vertex, value in side.items():
        if value not in (0, 1):
            raise InputError(
                f"the vertex {vertex!r} needs bipartite=0, for a type, or bipartite=1, for a node"
            )
    for u, v, _ in edges:
        if side[u] == side[v]:
            raise InputError(f"the edge from {u!r} to {v!r} has both ends on one side")
    return [(u, v, data) if side[u] == 0 else (v, u, data) for u, v, data in edges]


def _both_ways(edges: list[_Edge]) -> list[_Edge]:
    return edges + [(v, u, data) for u, v, data in edges if u != v]


def _roads(graph: Any, one_way: bool, mapped: Collection[Any]) -> Tables:
    edges, names = list(graph.edges(data=True)), _names(graph)
    if graph.is_directed() and not one_way:
        raise InputError("these roads are two-way, so the graph must be undirected")
    if one_way and not graph.is_directed():
        edges = _both_ways(edges)
    roads = _edge_table(edges, names, "from", "to")
    for old, new in (("travel_time", "time"), ("weight", "length")):
        if new not in roads and "time" not in roads and old not in mapped:
            roads = roads.rename(columns={old: new})
    junctions = _vertex_table(graph, graph, names, "junction")
    if str(graph.graph.get("crs")).lower() == "epsg:4326" and "lat" not in junctions:  # as in OSMnx
        junctions = junctions.rename(columns={"x": "lon", "y": "lat"})
    has_places = {"x", "y"} <= set(junctions) or {"lat", "lon"} <= set(junctions)
    return Tables(roads, {"junctions": junctions} if one_way and has_places else {})


def _names(graph: Any) -> dict[Any, Any]:
    if all(isinstance(vertex, numbers.Integral) for vertex in graph):
        return {vertex: int(vertex) for vertex in graph}
    names = {vertex: str(vertex) for vertex in graph}
    if len(set(names.values())) < len(names):
        raise InputError("two vertices have the same name as text, as 1 and '1' would")
    return names


def _edge_table(edges: list[_Edge], names: Mapping[Any, Any], tail: str, head: str) -> pd.DataFrame:
    rows = [{**_plain(data), tail: names[u], head: names[v]} for u, v, data in edges]
    return pd.DataFrame(rows) if rows else pd.DataFrame(columns=[tail, head])


def _vertex_table(
    graph: Any, vertices: Iterable[Any], names: Mapping[Any, Any], column: str
) -> pd.DataFrame:
    rows = [{**_plain(graph.nodes[v]), column: names[v]} for v in vertices]
    return pd.DataFrame(rows) if rows else pd.DataFrame(columns=[column])


def _plain(attributes: Mapping[Any, Any]) -> dict[str, Any]:
    """Keep the attributes that can be cells, and that do not pass for an id."""
    return {
        str(name): value
        for name, value in attributes.items()
        if pd.api.types.is_scalar(value) and name not in ("bipartite", "type", "node")
    }
