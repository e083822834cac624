"""Showing the values of swept keys."""

import json
from collections.abc import Iterator
from typing import Any

import pandas as pd


def swept(summary: pd.DataFrame) -> list[str]:
    """List a summary's columns of swept keys."""
    columns = list(summary.columns)
    return columns[1 : columns.index("policy")] if columns else []


def with_readable_tables(summary: pd.DataFrame) -> pd.DataFrame:
    """Rewrite swept values that are whole tables, as the program's own tables show them.

    The summary has JSON. Each becomes a list of its settings, less those that are the same in all.
    """
    summary = summary.copy()
    for key in swept(summary):
        names = _names(list(summary[key].unique()))
        if names:
            summary[key] = [names.get(value, value) for value in summary[key]]
    return summary


def _names(values: list[Any]) -> dict[str, str]:
    tables = {text: list(_settings("", t)) for text in values if (t := _table(text)) is not None}
    common = set.intersection(*map(set, tables.values())) if tables else set()
    own = {text: [s for s in full if s not in common] or full for text, full in tables.items()}
    # The names of a file's columns are left out too, unless two tables would then look alike.
    short = {text: [s for s in full if not _is_column_name(s)] for text, full in own.items()}
    if len(set(map(tuple, short.values()))) == len(short):
        own = short
    return {text: "{" + ", ".join(settings) + "}" for text, settings in own.items()}


def _is_column_name(setting: str) -> bool:
    return ".columns." in "." + setting.partition("=")[0]


def _table(value: object) -> Any:
    if not isinstance(value, str) or not value.startswith("{"):
        return None
    try:
        return json.loads(value)
    except ValueError:
        return None


def _settings(prefix: str, table: dict[str, Any]) -> Iterator[str]:
    for key, value in sorted(table.items()):
        if isinstance(value, dict):
            yield from _settings(f"{prefix}{key}.", value)
        else:
            yield f"{prefix}{key}={value if isinstance(value, str) else json.dumps(value)}"
