"""Turning keywords into the program's arguments."""

import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from . import _graphs, _tables
from ._errors import InputError
from ._folders import StrPath, Temporary
from ._labels import Labels, listed
from ._toml import quoted, scalar

_LONGEST_VALUE = 100_000  # Linux takes no argument of more than 128 KiB


class Scenario:
    """A scenario as the program takes it. The files of its frames live as long as this object."""

    def __init__(self, scenario: StrPath | None, keywords: Mapping[str, Any]) -> None:
        self.labels = Labels()
        self.policies = self.labels.own
        """The user's own policies, by label."""
        self.args: list[str] = [] if scenario is None else [_positional(scenario)]
        """The arguments that follow the command's name."""
        self.notes: list[str] = []
        self.files = Temporary("hindsight-frames-")  # the program knows a frame's file by this
        self._keys: dict[str, str] = {}  # by the path of a frame's file
        self._has_base = scenario is not None
        self._base = _text_of(scenario)
        in_base = re.search(r"""^\s*problem\s*=\s*["']([\w-]+)""", self._base, re.MULTILINE)
        self._problem = str(keywords.get("problem") or (in_base[1] if in_base else ""))
        for key, value in keywords.items():
            self._set(key, value)

    def explain(self, message: str) -> str:
        """Name each frame by its key, in place of its temporary file."""
        for path, key in self._keys.items():
            message = message.replace(f"{key}: {path}", key).replace(path, key)
        return message

    def _set(self, key: str, value: Any) -> None:
        if value is None:
            self.args += [f"--unset={key}"] if self._has_base else []
        elif isinstance(value, Mapping) and _merges(key, value):
            for name, inner in self._with_vertices(key, value).items():
                self._set(f"{key}.{name}", inner)
        else:
            text = self._toml(key, value)
            if len(text.encode(errors="replace")) > _LONGEST_VALUE:
                raise InputError(f"{key}: the value is too long; give a frame or a scenario file")
            self.args.append(f"--set={key}={text}")

    def _toml(self, key: str, value: Any) -> str:
        if re.fullmatch(r"policies|sweep\.policies\[\d+\]", key):
            labels = self.labels.of_all(listed(value))
            return "[" + ", ".join(map(quoted, labels)) + "]"
        if _graphs.is_graph(value):
            value = self._read_graph(key, value, ()).as_one(key)
        if isinstance(value, np.ndarray) and value.ndim == 2 and _table_of(key) == "distances":
            value = pd.DataFrame(value)
        if _tables.is_frame(value):
            return quoted(self._write(key, value))
        text = scalar(value)
        if text is not None:
            return text
        if isinstance(value, Mapping):
            given = {k: v for k, v in self._with_vertices(key, value).items() if v is not None}
            pairs = (f"{quoted(str(k))} = {self._toml(f'{key}.{k}', v)}" for k, v in given.items())
            return "{" + ", ".join(pairs) + "}"
        if isinstance(value, Iterable) and not isinstance(value, bytes | set | frozenset | type):
            items = (self._toml(f"{key}[{i}]", item) for i, item in enumerate(value))
            return "[" + ", ".join(items) + "]"
        raise InputError(f"{key}: a scenario cannot hold {value!r}")

    def _with_vertices(self, key: str, section: Mapping[Any, Any]) -> Mapping[Any, Any]:
        """Put a graph's edges in its place, and the tables of its vertices beside them."""
        tables = dict(section)
        for name in ("edges", "roads"):
            spec = section.get(name)
            spec = spec if isinstance(spec, Mapping) else {"file": spec}
            if not _graphs.is_graph(spec.get("file")):
                continue
            mapped = (spec.get("columns") or section.get("columns") or {}).values()
            graph = self._read_graph(f"{key}.{name}", spec["file"], list(mapped))
            tables[name] = {**spec, "file": graph.edges}
            for side, vertices in graph.vertices.items():
                if section.get(side) is None and not re.search(rf"\b{side}\s*[=.\]]", self._base):
                    tables[side] = vertices
                else:
                    self.notes.append(f"{key}.{side} stands in place of the graph's own {side}")
        return tables

    def _read_graph(self, key: str, graph: Any, mapped: Iterable[Any]) -> _graphs.Tables:
        try:
            tables = _graphs.to_tables(graph, _table_of(key), self._problem, list(mapped))
        except InputError as error:
            raise InputError(f"{key}: {error}") from None
        self.notes += [f"{key}: {tables.note}"] if tables.note else []
        return tables

    def _write(self, key: str, frame: Any) -> str:
        key = key.removeprefix("sweep.").removesuffix(".file")
        path = self.files.path / (re.sub(r"[^\w.\[\]-]", "_", key) + ".parquet")
        while path.exists():
            path = path.with_name("_" + path.name)
        try:
            pq.write_table(_tables.to_arrow(frame, _table_of(key) == "distances"), path)
        except (pa.ArrowException, ValueError) as error:
            raise InputError(f"{key}: the frame cannot be stored as a table: {error}") from error
        self._keys[str(path)] = key
        return str(path)


def _table_of(key: str) -> str:
    """Give "edges" for keys such as instance.edges.file and sweep.instance.edges[2]."""
    return re.sub(r"\[\d+\]|\.file\b", "", key).rpartition(".")[2]


def _positional(path: StrPath) -> str:
    if not isinstance(path, str | os.PathLike):
        kind = type(path).__name__
        raise InputError(f"the scenario must be a file or a built-in name, and not a {kind}")
    text = os.path.expanduser(path)
    return os.path.abspath(text) if text.startswith("-") else text


def _text_of(scenario: StrPath | None) -> str:
    """Give a scenario file without its comments, or "" if there is none."""
    if scenario is None or not os.path.isfile(_positional(scenario)):
        return ""
    return re.sub(r"#.*", "", Path(_positional(scenario)).read_text("utf-8", errors="replace"))


def _merges(key: str, table: Mapping[Any, Any]) -> bool:
    """Tell whether a dict adds to the scenario's table of that key, or takes its place."""
    if "." not in key or key.startswith("sweep."):
        return True
    names_anew = "file" in table or "name" in table
    return not names_anew and all(re.fullmatch(r"[\w-]+", str(name)) for name in table)
