"""Showing results, in a notebook and in a terminal."""

import html
import json

import pandas as pd

from ._swept import swept, with_readable_tables


def rows(text: str) -> pd.DataFrame:
    """Read a summary from the program's JSON. A figure that is null throughout is NaN."""
    summary = pd.DataFrame(json.loads(text) or [])
    empty = [c for c in summary if summary[c].isna().all() and not str(c).endswith("_fraction")]
    return summary.astype(dict.fromkeys(empty, float))


def under_table(printed: str) -> str:
    """Give the remarks that follow the program's own table."""
    return printed.partition("\n\n")[2].strip()


def tidy(summary: pd.DataFrame) -> pd.DataFrame:
    """Give a summary's main figures as text."""
    if summary.empty:
        return summary
    where = ["point", *swept(summary)] if swept(summary) else []
    table = with_readable_tables(summary)[[*where, "policy"]].astype(str)
    table["runs"] = summary["replications"].astype(str)
    table["value"] = summary["value"].map(_figure)
    main = "ratio" if summary["ratio"].notna().any() else "value"
    if main == "ratio":
        table["benchmark"] = summary["benchmark"].map(_figure) + " " + summary["benchmark_kind"]
        table["ratio"] = summary["ratio"].map(_ratio)
    show = _ratio if main == "ratio" else _figure
    if f"{main}_low" in summary:  # folders of the first release lack some columns
        ends = zip(summary[f"{main}_low"], summary[f"{main}_high"], strict=True)
        table["95% interval"] = ["" if pd.isna(a) else f"{show(a)} to {show(b)}" for a, b in ends]
    if "ratio_feasible" in summary:
        is_bound = summary["benchmark_kind"] == "bound"
        table["ratio to best found"] = summary["ratio_feasible"].where(is_bound).map(_ratio)
    if "exact_cases" in summary:
        table["cases"] = summary["exact_cases"].map(lambda n: "" if pd.isna(n) else f"{n:.0f}")
        table["fraction"] = summary[f"{main}_fraction"].fillna("")
    has_rivals = summary.groupby("point")["policy"].transform("size") > 1
    table["best"] = (summary["tied_with_best"].eq(True) & has_rivals).map({True: "*", False: ""})
    table["guarantee"] = summary["guarantee"].map(_ratio)
    return table.loc[:, (table != "").any()]


def _ratio(value: float) -> str:
    return "" if pd.isna(value) else f"{value:.4f}"


def _figure(value: float) -> str:
    if pd.isna(value):
        return ""
    return f"{value:,.0f}" if 1e5 <= abs(value) < 1e15 else f"{value:.5g}"


def as_text(summary: pd.DataFrame, remarks: str) -> str:
    """Show a summary in a terminal."""
    table = "No replication is finished." if summary.empty else tidy(summary).to_string(index=False)
    return f"{table}\n\n{remarks}".rstrip()


def as_html(summary: pd.DataFrame, remarks: str) -> str:
    """Show a summary in a notebook."""
    lines = "<br>".join(html.escape(line) for line in remarks.splitlines())
    return f"{tidy(summary).to_html(index=False, border=0, max_rows=200)}<p>{lines}</p>"
