"""A stored study."""

import json
import os
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import pandas as pd

from . import _plot, _program, _showing
from ._errors import InputError
from ._folders import StrPath, Temporary, version_of
from ._policy import Policy
from ._report import Report

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_EVENT_COLUMNS = "point replication policy seq time kind request type target value".split()


class Study:
    """The results of a study. `run`, `replay` and `load` give one.

    Printing it shows the summary. Each table is a pandas frame, which is read when it is first
    used. docs/results.md explains the columns.

    Attributes:
        folder: The result folder. A temporary one lives as long as this object.
    """

    def __init__(self, folder: StrPath, policies: Mapping[str, Policy] | None = None) -> None:
        _refuse_other_than_study(folder)
        self.folder = Path(folder).expanduser().resolve()
        self._temporary = Temporary.holding(self.folder)
        self._policies = dict(policies or {})
        try:
            self._about: dict[str, Any] = json.loads((self.folder / "study.json").read_bytes())
            self._policy_labels = {p for point in self._about["points"] for p in point["policies"]}
        except (OSError, ValueError, KeyError, TypeError):
            raise InputError(
                f"{folder} is no result folder: it has no study.json of ours"
            ) from None
        self._version = version_of(self.folder / "study.json")

    @cached_property
    def summary(self) -> pd.DataFrame:
        """A row for each point and policy, with means and their 95% intervals."""
        self._check_unchanged()
        if (self.folder / "summary.parquet").exists():
            return pd.read_parquet(self.folder / "summary.parquet")
        # The study was killed, or has shards that are not merged yet.
        return _showing.rows(self._summarize("--json"))

    @cached_property
    def runs(self) -> pd.DataFrame:
        """A row for each point, replication and policy."""
        return self._read("runs", ["point", "replication", "policy", "value", "benchmark"])

    @cached_property
    def events(self) -> pd.DataFrame:
        """A row for each event of the traced replications."""
        return self._read("events", _EVENT_COLUMNS + self._about["event_columns"])

    @cached_property
    def hindsight(self) -> pd.DataFrame:
        """The events of the best known solution in hindsight, for each traced replication."""
        return self._read("hindsight", _EVENT_COLUMNS + self._about["event_columns"])

    def report(self, *, title: str | None = None) -> Report:
        """Draw the study as one page, which a notebook shows inline.

        The report's `save` writes the page, and its `save_plots` the plots, for a paper.

        Args:
            title: The title of the page's first plot.
        """
        return Report(self.folder, title, self._check_unchanged)

    def export(self, format: Literal["latex", "markdown", "csv"]) -> str:
        """Give the summary's table as text, to paste into a paper.

        It leaves out the notes and warnings, which `print(study)` shows.
        """
        self._check_unchanged()
        return self._summarize(f"--format={format}")

    def plot(self, y: str | None = None, x: str | None = None, ax: "Axes | None" = None) -> "Axes":
        """Draw each policy's mean with its 95% interval, or for a sweep, its curve.

        A policy keeps its colour and marker, and each setting of the other swept keys has its own
        dashes. Swept numbers that would merge on a linear axis get a logarithmic one.

        Args:
            y: A column of the summary. The default is the ratio, or without a benchmark, the value.
            x: A swept key. The default is the one with the most values.
            ax: The matplotlib axes to draw on. The default is those of a new figure.
        """
        return _plot.plot(self.summary, y, x, ax)

    def __repr__(self) -> str:
        return _showing.as_text(self.summary, self._remarks)

    def _repr_html_(self) -> str:
        return _showing.as_html(self.summary, self._remarks)

    @cached_property
    def _remarks(self) -> str:
        """The lines under the table: how to read it, and when an interval misleads."""
        self._check_unchanged()
        return _showing.under_table(self._summarize())

    def _summarize(self, *flags: str) -> str:
        ending = _program.call(["summary", str(self.folder), *flags])
        unfinished = [note for note in ending.notes if note.startswith("only ")]
        if not unfinished:  # the figures of an unfinished study are wanted too
            ending.check()
        return ending.output if flags else "\n".join([ending.output.rstrip(), *unfinished])

    def _read(self, table: str, columns: list[str]) -> pd.DataFrame:
        self._check_unchanged()
        if not any((self.folder / table).glob("*.parquet")):
            return pd.DataFrame(columns=columns)
        return pd.read_parquet(self.folder / table)

    def _check_unchanged(self) -> None:
        """Refuse to pass off the results of a later study as this one's."""
        if version_of(self.folder / "study.json") != self._version:
            raise InputError(
                f"the results in {self.folder} have been replaced or removed since this study; "
                "load(folder) gives what is there now"
            )


def _refuse_other_than_study(folder: object) -> None:
    """Say what to do with what is easily taken for a result folder."""
    place = getattr(folder, "folder", folder)  # a Study and a WorstCase have one
    if isinstance(place, str | os.PathLike):
        search = Path(place).expanduser()
        if (search / "worst.toml").is_file() and not (search / "study.json").exists():
            raise InputError(
                f"{search} is the folder of a worst case, which holds two studies: "
                f"{search / 'result'} has its figures, and {search / 'sample'} a few traced runs. "
                "Load or replay one of those, or run its worst.toml."
            )
    if not isinstance(folder, str | os.PathLike):
        raise InputError(f"a result folder must be a path, and not a {type(folder).__name__}")
