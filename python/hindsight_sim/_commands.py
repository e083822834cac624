"""Running, replaying and loading a study."""

import contextlib
from collections.abc import Sequence
from typing import Any, ClassVar, Literal

from . import _calling, _showing
from ._errors import InputError
from ._folders import StrPath, has_runs, replacing
from ._labels import PolicyLike, listed
from ._scenario import Scenario
from ._study import Study


class Interrupted(KeyboardInterrupt):
    """You have interrupted a study, with Ctrl-C or by interrupting the kernel.

    Attributes:
        study: A Study of the replications that were finished.
    """

    _last: ClassVar[Study | None] = None

    def __init__(self, study: Study) -> None:
        super().__init__(f"what is finished is in {study.folder}, and load() gives it")
        self.study = Interrupted._last = study


def run(
    scenario: StrPath | None = None,
    /,
    *,
    out: StrPath | None = None,
    workers: int | None = None,
    trace: int | Literal["all", "none"] | None = None,
    resume: bool = False,
    progress: bool | None = None,
    **keywords: Any,
) -> Study:
    """Run a study: play each policy on the same arrivals, and compare it with hindsight.

    >>> import hindsight_sim as hs
    >>> import pandas as pd
    >>> edges = pd.DataFrame({"type": ["a", "a", "b"], "node": ["x", "y", "x"]})
    >>> study = hs.run(problem="matching", instance={"edges": edges}, policies=["greedy"])
    >>> print(study.summary["ratio"][0])
    0.5

    Args:
        scenario: A scenario file, or the name of a built-in study.
        out: The result folder. Earlier results in it are replaced. The default is a
            temporary folder, which lives as long as the study.
        workers: How many replications run at once. The default is one for each core.
        trace: For how many replications the events are stored. The default is 10.
        resume: Whether to continue or extend the study in `out`.
        progress: Whether to show a bar. By default long work gets one.
        **keywords: The scenario's keys, such as `problem`, `instance`, `arrivals`, `policies`,
            `replications`, `seed` and `sweep`; docs/scenarios.md lists all. They override those
            of `scenario`. A data frame may stand wherever a file may, and `policies` may hold
            your own classes, or instances of them.

    Raises:
        InputError: The scenario or one of its tables is wrong.
        SimulationError: The study has failed, as when a policy makes an illegal move.
        Interrupted: You have interrupted the study.
    """
    if resume and out is None:
        raise InputError("resume=True needs out, the folder of the study")
    args = ["run", *_calling.flags(workers=workers, trace=trace, resume=resume or None)]
    return _store(args, Scenario(scenario, keywords), out, progress, resume)


def replay(
    study: Study | StrPath,
    /,
    *,
    policies: Sequence[PolicyLike] | PolicyLike | None = None,
    replication: int | None = None,
    arrivals_of: str | None = None,
    out: StrPath | None = None,
    workers: int | None = None,
    progress: bool | None = None,
) -> Study:
    """Run a stored study again, on the same arrivals.

    >>> import hindsight_sim as hs
    >>> study = hs.run("triangle", instance={"family": {"n": 10}}, replications=20)
    >>> again = hs.replay(study, policies=["ranking"], replication=7)
    >>> print(*again.events["replication"].unique())
    7

    Args:
        study: A study, or its folder.
        policies: Other policies to meet those arrivals. The default is the study's own.
        replication: The one replication to replay and trace. The default is all of them.
        arrivals_of: With an adaptive adversary, the label of the policy whose sequences to use.
        out, workers, progress: As in `run`.
    """
    source = study if isinstance(study, Study) else Study(study)
    source._check_unchanged()
    scenario = Scenario(source.folder, {})
    labels = [] if policies is None else scenario.labels.of_all(listed(policies))
    named = {label.partition(":")[0] for label in labels}
    for name, policy in source._policies.items():
        if policies is None or name in named:
            scenario.policies.setdefault(name, policy)
    options = _calling.flags(replication=replication, arrivals_of=arrivals_of, workers=workers)
    args = ["replay", *options, *(f"--policy={label}" for label in labels)]
    return _store(args, scenario, out, progress, resume=False)


def load(folder: StrPath | None = None, /) -> Study:
    """Open a result folder that `run` or the command `simulate` has written.

    Without a folder, give the study that was last interrupted.
    """
    if folder is not None:
        return Study(folder)
    if Interrupted._last is None:
        raise InputError("no study has been interrupted, so load needs a folder")
    return Interrupted._last


def _store(
    args: list[str], scenario: Scenario, out: StrPath | None, progress: bool | None, resume: bool
) -> Study:
    """Run a command that stores a study."""
    folder, _keep_alive = _calling.destination(out)
    stored = False
    try:
        with contextlib.nullcontext(folder) if resume else replacing(folder) as place:
            try:
                ending = _calling.call([*args, f"--out={place}"], scenario, progress)
            finally:
                stored = has_runs(place)
    except KeyboardInterrupt:
        if not stored:
            raise
        raise Interrupted(Study(folder, scenario.policies)) from None
    ending.error = ending.error.replace(str(place), str(folder))
    _calling.warn(ending.notes, depth=2)
    ending.check()
    study = Study(folder, scenario.policies)
    _calling.warn(_calling.unread_notes(ending, study._policy_labels), depth=2)
    study._remarks = scenario.explain(_showing.under_table(ending.output))
    return study
