"""Running a command for the user, with a bar, warnings, and messages in Python's terms."""

import json
import re
import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from . import _program
from ._errors import Note
from ._folders import StrPath, Temporary
from ._progress import Bar
from ._scenario import Scenario

_KEYWORDS = {
    "--policy": "policies",
    "--resume": "resume=True",
    "--exact": "exact=True",
    "--arrivals-of": "arrivals_of",
}
_ADVICE_FOR_SCRIPTS = "give it again, with --external or in Go"
_FLAG = re.compile(
    r"(?<![\w/-])--(policy|resume|exact|arrivals-of|problem|out|workers|trace|replications?"
    r"|size|vary|space|against|optimum|effort)(?![\w-])"
)


def flags(**options: Any) -> list[str]:
    """Give a flag for each option that is not None."""
    given = {name: value for name, value in options.items() if value is not None}
    return [f"--{name.replace('_', '-')}={value}" for name, value in given.items()]


def destination(out: StrPath | None) -> tuple[Path, Temporary | None]:
    """Give the result folder, and what keeps it alive if it is a temporary one."""
    if out is not None:
        return Path(out).expanduser().resolve(), None
    temporary = Temporary()
    return temporary.path / "results", temporary


def call(args: Sequence[str], scenario: Scenario, progress: bool | None) -> _program.Ending:
    """Run a command on a scenario."""
    bar = Bar(progress)
    try:
        ending = _program.call([*args, *scenario.args], scenario.policies, bar.update)
    finally:
        bar.close()
    ending.error = _with_advice(_in_python(scenario.explain(ending.error)))
    ending.notes = scenario.notes + [_in_python(scenario.explain(note)) for note in ending.notes]
    return ending


def _in_python(message: str) -> str:
    """Name the keyword where the program names its flag, and give no advice that is for scripts."""
    message = message.replace('have it ask for each random choice with "choose"', "drop --exact")
    return _FLAG.sub(lambda flag: _KEYWORDS.get(flag[0], flag[1]), message)


def _with_advice(error: str) -> str:
    """Say how to pass a policy that a file or a folder only names."""
    unknown = re.search(r'(?:unknown [\w-]+|the) policy "([^"]*)"(?::| is not built in)', error)
    if not unknown or (unknown[1].islower() and "did you mean" in error):
        return error
    name = unknown[1] if unknown[1].isidentifier() and not unknown[1].islower() else "Mine"
    advice = f"pass its class or object, as in policies=[{name}]"
    if _ADVICE_FOR_SCRIPTS in error:
        return error.replace(_ADVICE_FOR_SCRIPTS, advice)
    return f"{error}\nIf the policy is one of yours, {advice}. A scenario holds no code."


def unread_notes(ending: _program.Ending, labels: Iterable[str]) -> list[str]:
    """Tell of each parameter that is for none of a study's policies, built-in or the user's."""
    notes = ending.readings.notes()
    if not notes:
        return []
    names = {label.partition(":")[0] for label in labels}
    listing = _program.call(["list", "policies", ending.readings.problem, "--json"])
    listing.check()
    built_in = [policy for policy in json.loads(listing.output) if policy["name"] in names]
    taken = {p["name"] for policy in built_in for p in policy.get("parameters") or []}
    return [note for name, note in notes.items() if name not in taken]


def warn(notes: Sequence[str], depth: int) -> None:
    """Give each note as a warning, at the user's line, which is `depth` calls above the caller."""
    for note in notes:
        warnings.warn(note, Note, stacklevel=depth + 2)
