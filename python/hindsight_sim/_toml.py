"""Writing Python's and NumPy's single values as TOML."""

import datetime
import decimal
import json
import numbers
import os
from typing import Any

import numpy as np
import pandas as pd


def scalar(value: Any) -> str | None:
    """Give a single value as TOML, or None if it is not one."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    match value:
        case str():
            return quoted(value)
        case os.PathLike():
            return quoted(os.fsdecode(value))
        case bool() | np.bool_():
            return "true" if value else "false"
        case np.datetime64():
            return quoted(pd.Timestamp(value).isoformat())
        case datetime.date() | datetime.time():
            return quoted(value.isoformat())
        case datetime.timedelta() | np.timedelta64():
            return repr(pd.Timedelta(value) / pd.Timedelta(seconds=1))
        case numbers.Integral():
            return str(int(value)) if abs(int(value)) < 2**63 else quoted(str(value))
        case np.floating():
            return str(value)  # the shortest digits at its own precision, so 0.1 stays 0.1
        case numbers.Real() | decimal.Decimal():
            return repr(float(value))
    return None


def quoted(text: str) -> str:
    """Quote with JSON's escapes, which TOML reads alike. Only DEL needs one more."""
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")
