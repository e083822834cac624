"""Drawing a summary with matplotlib."""

import textwrap
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ._errors import InputError
from ._swept import swept, with_readable_tables

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Curves differ in more than colour, so that they can be told apart in print.
_MARKERS = "os^vDP<X>p*"
_DASHES = ("-", "--", ":", "-.")
_FILLS = ("none", "full", "left", "right", "bottom", "top")
_MERGING = 0.03  # markers overlap if they are closer than this share of the axis
_LEGEND_LETTERS = 32  # in a line
_LEGEND_LINES = 22  # in a column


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
    if not keys:
        ax = ax or _new_axes(6.4)
        _draw_intervals(ax, summary, y)
        return ax
    ax = ax or _new_axes(8)  # with room for the legend
    x = x or max(reversed(keys), key=lambda key: summary[key].nunique())
    _draw_sweep(ax, with_readable_tables(summary), y, x, [key for key in keys if key != x])
    return ax


def _new_axes(inches: float) -> "Axes":
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError("plotting needs matplotlib: pip install matplotlib") from error
    return pyplot.subplots(figsize=(inches, 4.8), layout="constrained")[1]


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


def _draw_sweep(ax: "Axes", summary: pd.DataFrame, y: str, x: str, others: list[str]) -> None:
    """Draw each policy in each setting of the other keys, over the values of x."""
    is_number = summary[x].dtype.kind in "iuf" and summary[x].abs().max() < float("inf")
    names = list(dict.fromkeys(summary[x].astype(str)))
    setting_of_row = [
        ", ".join(f"{key} = {summary[key].iloc[row]}" for key in others)
        for row in range(len(summary))
    ]
    policies, settings = list(summary["policy"].unique()), list(dict.fromkeys(setting_of_row))
    if is_number:
        _choose_scale(ax, np.unique(summary[x].to_numpy(float)))
    else:
        letters = max(12, 60 // len(names))
        ax.set_xticks(range(len(names)), [_wrapped(name, letters) for name in names])
        ax.set_xlim(-0.5, len(names) - 0.5)
    curves = summary.assign(_setting=setting_of_row).groupby(["policy", "_setting"], sort=False)
    for (policy, setting), rows in curves:
        p, s = policies.index(policy), settings.index(str(setting))
        style = _policy_style(p) | _setting_style(s if others else p, is_number, bool(others))
        if is_number:
            rows = rows.sort_values(x)
            places = rows[x].tolist()
            ax.fill_between(places, *_ends(rows, y), color=style["color"], alpha=0.15, lw=0)
        else:  # side by side, so that no bar hides another
            share = (s * len(policies) + p + 0.5) / (len(settings) * len(policies))
            places = [names.index(name) + 0.7 * (share - 0.5) for name in rows[x].astype(str)]
            ax.vlines(places, *_ends(rows, y), color=style["color"])
        ax.plot(places, rows[y], label=f"{policy}, {setting}" if others else policy, **style)
    ax.set_xlabel(x)
    ax.set_ylabel(y)
    _add_legend(ax, policies, settings if others else [], is_number)


def _policy_style(index: int) -> dict[str, Any]:
    return {"color": f"C{index}", "marker": _MARKERS[index % len(_MARKERS)], "fillstyle": "none"}


def _setting_style(index: int, has_lines: bool, has_settings: bool = True) -> dict[str, Any]:
    """Tell settings apart by their dashes. Names have no line between them, so there by filling."""
    if not has_lines:
        fill = _FILLS[index % len(_FILLS)] if has_settings else "none"
        return {"linestyle": "none", "fillstyle": fill}
    if index < len(_DASHES):
        return {"linestyle": _DASHES[index]}
    dots = index - len(_DASHES) + 2
    return {"linestyle": (0, (6, 1.5, *(1, 1.5) * dots))}


def _choose_scale(ax: "Axes", values: "np.ndarray[Any, Any]") -> None:
    """Take a logarithmic axis for rising values that merge on a linear one, if it parts them."""
    if len(values) < 3:
        return
    least = np.abs(values[values != 0]).min()
    # As on the symlog axis below, the step from 0 to the least value is about that of a doubling.
    logs = np.sign(values) * (1 / 3 + np.log10(np.maximum(np.abs(values), least) / least))
    linear_gap, log_gap = (np.diff(at).min() / np.ptp(at) for at in (values, logs))
    if linear_gap >= _MERGING or log_gap < 2 * linear_gap:
        return
    if values[0] > 0:
        ax.set_xscale("log")
    else:
        ax.set_xscale("symlog", linthresh=least, linscale=0.3)
    if log_gap >= 2 * _MERGING:  # there is room to name each value
        ax.set_xticks(values, [f"{value:g}" for value in values])
        ax.set_xticks([], minor=True)


def _add_legend(ax: "Axes", policies: list[str], settings: list[str], has_lines: bool) -> None:
    """List each policy and each setting once, and not each of their combinations."""
    from matplotlib.lines import Line2D

    styles = [
        _policy_style(p) | _setting_style(0 if settings else p, has_lines, False)
        for p in range(len(policies))
    ]
    plain = {"color": "black", "marker": "" if has_lines else "o"}
    styles += [plain | _setting_style(s, has_lines) for s in range(len(settings))]
    labels = [_wrapped(label, _LEGEND_LETTERS) for label in policies + settings]
    lines = sum(label.count("\n") + 1 for label in labels)
    # Only a figure that lays itself out makes room beside the axes. Any other would cut it off.
    figure: Any = ax.figure
    beside: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (1.01, 1), "frameon": False}
    ax.legend(
        [Line2D([], [], **style) for style in styles],
        labels,
        fontsize="small",
        handlelength=3 if has_lines else 1,
        ncols=-(-lines // _LEGEND_LINES),
        **(beside if figure.figure.get_layout_engine() else {}),
    )


def _wrapped(label: str, letters: int) -> str:
    """Break a long label into lines. A dollar in it does not start mathematics."""
    return textwrap.fill(label, letters, break_long_words=len(label) > 80).replace("$", r"\$")
