"""Turning the frames of pandas, Polars and Arrow into Arrow tables."""

import sys
from typing import Any

import pandas as pd
import pyarrow as pa


def is_a(value: object, module: str, *classes: str) -> bool:
    """Test for a library's classes without importing it: whoever has such a value has done so."""
    library = sys.modules.get(module)
    return library is not None and isinstance(value, tuple(getattr(library, c) for c in classes))


def is_frame(value: object) -> bool:
    """Tell whether a value is a frame."""
    own = isinstance(value, (pd.DataFrame, pa.Table, pa.RecordBatch, pa.RecordBatchReader))
    return own or is_a(value, "polars", "DataFrame", "LazyFrame")


def to_arrow(frame: Any, labelled_rows: bool) -> pa.Table:
    """Convert a frame. A pandas index is kept if it has a name, or labels the rows."""
    if is_a(frame, "polars", "LazyFrame"):
        frame = frame.collect()
    if is_a(frame, "polars", "DataFrame"):
        return frame.to_arrow()
    if not isinstance(frame, pd.DataFrame):
        return pa.table(frame)
    if labelled_rows:
        return pa.Table.from_pandas(frame)
    index = [
        (name, pd.Series(frame.index.get_level_values(level)))
        for level, name in enumerate(frame.index.names)
        if name is not None and name not in frame.columns
    ]
    columns = [*index, *frame.items()]
    return pa.table([_column(c) for _, c in columns], names=[str(name) for name, _ in columns])


def _column(column: "pd.Series[Any]") -> pa.Array:
    try:
        return pa.array(column)
    except (pa.ArrowException, OverflowError):  # such as ids of which only some are numbers
        cells = zip(column, column.isna(), strict=True)
        return pa.array([None if missing else str(cell) for cell, missing in cells], pa.string())
