"""The search for a policy's worst case."""

import html
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow.csv

from . import _calling, _showing
from ._errors import InputError, SimulationError
from ._folders import WRITTEN, StrPath, Temporary, replacing, version_of
from ._labels import PolicyLike, listed
from ._program import Ending
from ._report import Report
from ._scenario import Scenario
from ._toml import quoted


class WorstCase:
    """The worst instance that `worst` found. Printing it shows the instance and the ratio.

    Attributes:
        instance: A dict of the instance's tables as pandas frames, such as `instance["edges"]`.
        summary: A frame with a row for the policy on that instance, and one for any rival.
        explanation: Text that says what the result shows, and what it does not.
        breaks_guarantee: Whether the policy does worse here than the guarantee stated for it.
        scenario: The path of a scenario file that reruns the instance: `run(found.scenario)`.
            It holds no code, so pass a policy of yours again: `policies=[Mine]`.
        folder: The folder that holds that file and its tables. `load` and `replay` take the two
            studies in it: `folder / "result"`, and `folder / "sample"`, which has events.
    """

    def __init__(self, folder: Path, ending: Ending) -> None:
        self._temporary = Temporary.holding(folder)
        self.folder = folder
        self.scenario = folder / "worst.toml"
        tables = [name for name in (folder / WRITTEN).read_text().split() if name.endswith(".csv")]
        self.instance: dict[str, pd.DataFrame] = {
            Path(name).stem: pyarrow.csv.read_csv(folder / name).to_pandas() for name in tables
        }
        self.summary = _showing.rows(ending.output)
        said = ending.said.partition("To run it again:")[0].splitlines()
        self.explanation = "\n".join(line for line in said if not line.startswith("note: ")).strip()
        self.breaks_guarantee = ending.status != 0
        self._version = version_of(self.scenario)

    @property
    def ratio(self) -> float:
        """The policy's ratio to the benchmark on this instance."""
        return float(self.summary["ratio"].iloc[0])

    def report(self, *, title: str | None = None) -> Report:
        """Draw the instance, with a run of the policy beside the solution in hindsight.

        The report's `save` writes the page, and its `save_plots` the plots, for a paper.

        Args:
            title: The title of the page's first plot.
        """
        return Report(self.folder, title, self._check_unchanged)

    def _check_unchanged(self) -> None:
        if version_of(self.scenario) != self._version:
            raise InputError(f"the worst case in {self.folder} has been replaced or removed")

    def __repr__(self) -> str:
        tables = [f"{key}:\n{rows.to_string(index=False)}" for key, rows in self.instance.items()]
        return "\n\n".join([*tables, _showing.as_text(self.summary, self.explanation)])

    def _repr_html_(self) -> str:
        tables = [
            f"<b>{html.escape(key)}</b>{rows.to_html(index=False, border=0)}"
            for key, rows in self.instance.items()
        ]
        return "".join([*tables, _showing.as_html(self.summary, self.explanation)])


def worst(
    scenario: StrPath | None = None,
    /,
    *,
    policy: PolicyLike | dict[str, Any] | None = None,
    size: int | None = None,
    vary: Sequence[str] | str = (),
    space: str | None = None,
    against: PolicyLike | None = None,
    optimum: float | None = None,
    effort: float | None = None,
    out: StrPath | None = None,
    workers: int | None = None,
    progress: bool | None = None,
    **keywords: Any,
) -> WorstCase:
    """Search small instances for the one on which a policy does worst.

    >>> import hindsight_sim as hs
    >>> hs.worst(problem="matching", policy="greedy", size=2, effort=0.05).ratio
    0.5

    A policy of yours that draws random numbers is sampled, since its draws cannot be enumerated.
    Its search takes at least 5 to 10 CPU seconds at any effort; docs/python.md says why.

    Args:
        scenario: A scenario file or a built-in study, whose own instance is left out.
        policy: The policy. `policies=[policy]` says the same, and a dict here then gives
            its parameters, as in `run`.
        size: The most requests, and the most nodes. The default is 4.
        vary: Optional numbers that are to vary too, such as "weight".
        space: Where requests lie: "half-line", "line" or "plane".
        against: A rival policy: find where `policy` loses most to it, and not to hindsight.
            With the word "guarantee", find where it comes closest to breaking its guarantee.
        optimum: Count only the instances that have this optimum.
        effort: A factor on the number of instances to try. The default is 1.
        out, workers, progress: As in `run`.
        **keywords: The scenario's keys, such as `problem` and `arrivals`.
    """
    if isinstance(policy, dict):  # the scenario's own key, with the policy's parameters
        keywords["policy"] = policy
    elif policy is not None:
        keywords["policies"] = [policy, *listed(keywords.get("policies") or [])]
    given = Scenario(scenario, keywords)
    options = _calling.flags(
        size=size,
        vary=(vary if isinstance(vary, str) else ",".join(vary)) or None,
        space=space,
        against=None if against is None else given.labels.of(against),
        optimum=optimum,
        effort=effort,
        workers=workers,
    )
    folder, temporary = _calling.destination(out)
    with replacing(folder) as place:
        try:
            ending = _calling.call(["worst", "--json", f"--out={place}", *options], given, progress)
        finally:
            _complete(place, given)
    _calling.warn(ending.notes, depth=1)
    if ending.output:  # a broken guarantee has the status of a failure, but is a result
        found = WorstCase(folder, ending)
        _calling.warn(_calling.unread_notes(ending, found.summary["policy"]), depth=1)
        return found
    ending.error = ending.error.replace(str(place), str(folder))
    try:
        ending.check()
    except SimulationError as error:
        vars(error)["_temporary"] = temporary  # the message names the instance in that folder
        raise
    raise SimulationError("the search gave no result")


def _complete(folder: Path, given: Scenario) -> None:
    """Copy in the frames that the search's scenario names, and list all that the search wrote."""
    scenario = folder / "worst.toml"
    if not scenario.exists():
        return
    text = scenario.read_text("utf-8")
    for frame in given.files.path.iterdir():
        if quoted(str(frame)) in text:
            text = text.replace(quoted(str(frame)), quoted(frame.name))
            shutil.copy(frame, folder)
    scenario.write_text(text, "utf-8")
    names = sorted(file.name for file in folder.iterdir())
    (folder / WRITTEN).write_text("\n".join(names))
