"""Where results go: temporary folders, and folders that hold earlier results."""

import contextlib
import json
import os
import shutil
import sys
import tempfile
import weakref
from collections.abc import Iterator
from pathlib import Path

from ._errors import InputError

StrPath = str | os.PathLike[str]

WRITTEN = ".hindsight-worst"
"""The file in which a search's folder lists what the search wrote."""

_TABLES = ("runs", "events", "hindsight", "sequences")


class Temporary:
    """A folder that is removed once nothing refers to this object."""

    _living: "weakref.WeakValueDictionary[Path, Temporary]" = weakref.WeakValueDictionary()

    def __init__(self, prefix: str = "hindsight-") -> None:
        self.path = Path(tempfile.mkdtemp(prefix=prefix)).resolve()
        self._living[self.path] = self
        weakref.finalize(self, _remove, self.path, os.getpid())

    @classmethod
    def holding(cls, folder: Path) -> "Temporary | None":
        """Give the temporary folder in which a result folder lies, if it does."""
        return cls._living.get(folder.parent)


def _remove(path: Path, owner: int) -> None:
    if os.getpid() == owner:  # a forked process has a copy of each object
        shutil.rmtree(path, ignore_errors=True)


@contextlib.contextmanager
def replacing(folder: Path) -> Iterator[Path]:
    """Give an empty place for results, which end up in the folder.

    Earlier results there stay until there are new ones, so bad input costs nothing.
    """
    if not _our_files(folder):
        if folder.is_dir() and any(folder.iterdir()):
            raise InputError(f"out: the folder {folder} is not empty, and holds no results of ours")
        yield folder
        return
    _refuse_busy(folder)
    new = Path(tempfile.mkdtemp(prefix=".new-", dir=folder))
    try:
        yield new
    finally:
        if has_runs(new) or (new / WRITTEN).exists():
            _replace(folder, new)
        shutil.rmtree(new)


def version_of(file: Path) -> tuple[int, int] | None:
    """Give something that changes when a file is replaced or removed."""
    try:
        stat = file.stat()
    except FileNotFoundError:
        return None
    return stat.st_ino, stat.st_mtime_ns


def has_runs(folder: Path) -> bool:
    """Tell whether a folder holds any finished replication."""
    return any((folder / "runs").glob("part-*.parquet"))


def _replace(folder: Path, new: Path) -> None:
    old = set(_our_files(folder))
    moves = {file: folder / file.relative_to(new) for file in _files_under(new)}
    for target in moves.values():
        if target.exists() and target not in old:
            raise InputError(f"out: {target} is in the way; the new results are in {new}")
    for file in sorted(old):  # the locks come first
        file.unlink()
    for file, target in moves.items():
        target.parent.mkdir(parents=True, exist_ok=True)
        file.replace(target)
    for parent in sorted({p for file in old for p in file.parents if folder in p.parents})[::-1]:
        with contextlib.suppress(OSError):  # it still holds something
            parent.rmdir()


def _our_files(folder: Path) -> list[Path]:
    """List the files that the program wrote into a folder, and none that the user added."""
    if (folder / WRITTEN).is_file():
        names = [WRITTEN, *(folder / WRITTEN).read_text().splitlines()]
        written = [path for path in folder.iterdir() if path.name in names]
        return [
            file for path in written for file in (_our_files(path) if path.is_dir() else [path])
        ]
    if folder.is_dir() and os.listdir(folder) == [".locks"]:  # a study was stopped as it began
        return _files_under(folder)
    try:
        study = json.loads((folder / "study.json").read_bytes())
        inputs = [folder / "inputs" / Path(given["stored"]).name for given in study["inputs"]]
        if not {"format", "scenario", "points"} <= study.keys():
            return []
    except (OSError, ValueError, KeyError, TypeError):
        return []
    ours = [folder / name for name in ("study.json", "summary.parquet", ".locks")]
    report = folder / "report.html"
    if report.is_file() and "· Hindsight</title>".encode() in report.read_bytes():
        ours.append(report)
    ours += [part for table in _TABLES for part in (folder / table).glob("part-*.parquet")]
    for scenario in (folder / "instance").rglob(
        "scenario.toml"
    ):  # from a replay of one replication
        if scenario.read_bytes().startswith(b"# The instance of replication "):
            ours += [scenario, *scenario.parent.glob("*.csv")]
    return [file for path in ours + inputs for file in _files_under(path)]


def _files_under(path: Path) -> list[Path]:
    if path.is_dir() and not path.is_symlink():
        return [file for entry in path.iterdir() for file in _files_under(entry)]
    return [path] if os.path.lexists(path) else []


def _refuse_busy(folder: Path) -> None:
    """Leave alone a study that is still running. Windows itself refuses to remove its lock."""
    lock = folder / ".locks" / "study"
    if sys.platform == "win32" or not lock.exists():
        return
    import fcntl

    with lock.open("r+b") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"out: another run is using the folder {folder}") from None
