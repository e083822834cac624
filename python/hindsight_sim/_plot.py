"""Drawing a summary with matplotlib."""

from typing import TYPE_CHECKING

import pandas as pd

from ._errors import InputError
from ._showing import swept

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Curves differ in more than colour, so that they can be told apart in print.
_MARKERS = "os^v+x<"
_DASHES = ("-", "--", ":", "-.")


def plot(summary: pd.DataFrame, y: str | None, x: str | None, ax: "Axes | None") -> "Axes":
    """Draw a column of a summary, as Study.plot describes."""
    y = y or ("ratio" if summary["ratio"].notna().any() else "value")
    if y not in summary or not pd.api.types.is_numeric_dtype(summary[y]):
        raise InputError(f"y: the summary has no column of numbers named {y!r}")
    keys = swept(summary)
    if x is not None and x not in keys:
        raise InputError(f"x: {x!r} is not swept; the study sweeps {', '.join(keys) or 'nothing'}")
    # Swept policies are told apart by their labels, unless one label is at several such points.
    if x != "policies" and "policies" in keys:
        others = [key for key in keys if key != "policies"]
        keys = keys if summary.duplicated([*others, "policy"]).any() else others
    ax = ax or _new_axes()
    if not keys:
        _draw_intervals(ax, summary, y)
        return ax
    x = x or max(reversed(keys), key=lambda key: summary[key].nunique())
    _draw_curves(ax, summary, y, x, [key for key in keys if key != x])
    return ax


def _new_axes() -> "Axes":
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError("plotting needs matplotlib: pip install matplotlib") from error
    return pyplot.subplots(layout="constrained")[1]


def _ends(rows: pd.DataFrame, y: str) -> tuple["pd.Series[float]", "pd.Series[float]"]:
    """Give the ends of the intervals. A figure without one is both of its ends."""
    if f"{y}_low" not in rows:
        return rows[y], rows[y]
    return rows[f"{y}_low"].fillna(rows[y]), rows[f"{y}_high"].fillna(rows[y])


def _draw_intervals(ax: "Axes", summary: pd.DataFrame, y: str) -> None:
    places = range(len(summary))
    ax.hlines(places, *_ends(summary, y))
    ax.plot(summary[y], places, "o")
    ax.set_yticks(places, summary["policy"])
    ax.set_ylim(len(summary) - 0.5, -0.5)
    ax.set_xlabel(y)


def _draw_curves(ax: "Axes", summary: pd.DataFrame, y: str, x: str, others: list[str]) -> None:
    is_number = summary[x].dtype.kind in "iuf" and summary[x].abs().max() < float("inf")
    curves = summary.groupby(["policy", *others], sort=False)
    for i, ((policy, *values), rows) in enumerate(curves):
        marker, dashes = _MARKERS[i % len(_MARKERS)], _DASHES[i % len(_DASHES)]
        where = [f"{key} = {value}" for key, value in zip(others, values, strict=True)]
        label = ", ".join([str(policy), *where])
        if is_number:
            rows = rows.sort_values(x)
            (line,) = ax.plot(rows[x], rows[y], marker + dashes, fillstyle="none", label=label)
            ax.fill_between(rows[x], *_ends(rows, y), color=line.get_color(), alpha=0.2, lw=0)
        else:  # nothing lies between two names, so no line joins them
            names = rows[x].astype(str).tolist()
            (line,) = ax.plot(names, rows[y], marker, fillstyle="none", label=label)
            ax.vlines(names, *_ends(rows, y), color=line.get_color())
    ax.set_xlabel(x)
    ax.set_ylabel(y)
    ax.legend()
