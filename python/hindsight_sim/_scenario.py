"""Turning keywords into the program's arguments."""

import datetime
import json
import numbers
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow.parquet as pq

from . import _tables
from ._errors import InputError
from ._folders import StrPath, Temporary
from ._policy import Policy

PolicyLike = str | Policy | type[Policy]
"""A label such as "ranking", a class of yours, or an instance of one."""

_PLAIN_NAME = re.compile(r"[^\W_][\w.+-]*")


class Scenario:
    """A scenario as the program takes it. The files of its frames live as long as this object."""

    def __init__(self, scenario: StrPath | None, keywords: Mapping[str, Any]) -> None:
        self.policies: dict[str, Policy] = {}
        """The user's own policies, by label."""
        self._labels: dict[int, str] = {}  # by the id of what the user gave
        self._taken = set(_built_in_names(keywords.get("policies")))
        self._keys: dict[str, str] = {}  # by the path of a frame's file
        self.files = Temporary()
        self.args: list[str] = [] if scenario is None else [_positional(scenario)]
        """The arguments that follow the command's name."""
        for key, value in keywords.items():
            self._set(key, value)

    def label(self, policy: PolicyLike) -> str:
        """Give a policy's label. One of the user's own gets a label that no other has."""
        if isinstance(policy, str):
            return policy
        if id(policy) in self._labels:
            return self._labels[id(policy)]
        instance = policy() if isinstance(policy, type) and issubclass(policy, Policy) else policy
        if not isinstance(instance, Policy):
            raise InputError(f"policies: {policy!r} is no label, and does not derive from Policy")
        name = instance.label or type(instance).__name__.lstrip("_")
        if not _PLAIN_NAME.fullmatch(name):
            raise InputError(
                f"policies: the label {name!r} must be letters and digits, "
                "with any of _ . + - between them"
            )
        label, count = name, 1
        while label in self.policies or label in self._taken:
            count += 1
            label = f"{name}-{count}"
        self.policies[label], self._labels[id(policy)] = instance, label
        return label

    def explain(self, message: str) -> str:
        """Name each frame by its key, in place of its temporary file."""
        for path, key in self._keys.items():
            message = message.replace(f"{key}: {path}", key).replace(path, key)
        return message

    def _set(self, key: str, value: Any) -> None:
        if value is None:
            return
        if isinstance(value, Mapping) and _merges(key, value):
            for name, inner in value.items():
                self._set(f"{key}.{name}", inner)
            return
        self.args.append(f"--set={key}={self._toml(key, value)}")

    def _toml(self, key: str, value: Any) -> str:
        if isinstance(value, Policy) or (isinstance(value, type) and issubclass(value, Policy)):
            return _quoted(self.label(value))
        if _tables.is_table(value):
            return _quoted(self._write(key, value))
        scalar = _scalar(value)
        if scalar is not None:
            return scalar
        if isinstance(value, Mapping):
            given = {str(name): inner for name, inner in value.items() if inner is not None}
            pairs = (f"{_quoted(k)} = {self._toml(f'{key}.{k}', v)}" for k, v in given.items())
            return "{" + ", ".join(pairs) + "}"
        if isinstance(value, Iterable) and not isinstance(value, bytes | set | frozenset):
            items = (self._toml(f"{key}[{i}]", item) for i, item in enumerate(value))
            return "[" + ", ".join(items) + "]"
        raise InputError(f"{key}: a scenario cannot hold {value!r}")

    def _write(self, key: str, table: Any) -> str:
        key = key.removeprefix("sweep.").removesuffix(".file")
        path = self.files.path / (re.sub(r"[^\w.\[\]-]", "_", key) + ".parquet")
        while path.exists():
            path = path.with_name("_" + path.name)
        pq.write_table(_tables.to_arrow(table), path)
        self._keys[str(path)] = key
        return str(path)


def _positional(path: StrPath) -> str:
    if not isinstance(path, str | os.PathLike):
        raise InputError(
            f"the scenario must be a file or a built-in name, not {type(path).__name__}"
        )
    text = os.fspath(path)
    return str(Path(text).absolute()) if text.startswith("-") else text


def _built_in_names(policies: Any) -> Iterator[str]:
    if isinstance(policies, list | tuple):
        yield from (label.partition(":")[0] for label in policies if isinstance(label, str))


def _merges(key: str, table: Mapping[Any, Any]) -> bool:
    """Tell whether a dict adds to the scenario's table of that key, or takes its place."""
    if "." not in key or key.startswith("sweep."):
        return True
    names_anew = "file" in table or "name" in table
    return not names_anew and all(re.fullmatch(r"[\w-]+", str(name)) for name in table)


def _scalar(value: Any) -> str | None:
    """Give a single value as TOML, or None if it is not one."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if isinstance(value, np.datetime64):
        value = pd.Timestamp(value)
    if isinstance(value, np.timedelta64):
        value = pd.Timedelta(value)
    match value:
        case str():
            return _quoted(value)
        case os.PathLike():
            return _quoted(os.fsdecode(value))
        case bool() | np.bool_():
            return "true" if value else "false"
        case numbers.Integral():
            return str(int(value)) if abs(int(value)) < 2**63 else _quoted(str(value))
        case np.floating():
            return str(value)  # the shortest digits at its own precision, so 0.1 stays 0.1
        case numbers.Number() if not isinstance(value, complex):
            return repr(float(value))  # type: ignore[arg-type]
        case datetime.date() | datetime.time():
            return _quoted(value.isoformat())
        case datetime.timedelta():
            return repr(value.total_seconds())
    return None


def _quoted(text: str) -> str:
    """Quote with JSON's escapes, which TOML reads alike. Only DEL needs one more."""
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")
