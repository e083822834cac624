"""Turning frames, sparse matrices and graphs into Arrow tables."""

from typing import Any

import pandas as pd
import pyarrow as pa


def is_table(value: object) -> bool:
    """Tell whether a value stands for a file."""
    return isinstance(value, pd.DataFrame | pa.Table)


def to_arrow(value: Any) -> pa.Table:
    """Give a frame as an Arrow table."""
    return pa.table(value)
