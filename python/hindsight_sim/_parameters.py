"""Noticing a parameter that no policy reads, such as a misspelt one."""

from collections.abc import Iterable, Iterator
from typing import Any


class Readings:
    """The parameters that one command gives to the user's policies, and those that they ask for."""

    def __init__(self) -> None:
        self.problem = ""
        self.given: dict[str, set[str]] = {}
        """For each parameter, the labels of the policies that have got it."""
        self.asked: set[object] = set()

    def watch(self, label: str, parameters: dict[str, Any] | None) -> dict[str, Any]:
        """Give a policy's parameters as a dict that records which of them are read."""
        for name in parameters or {}:
            self.given.setdefault(name, set()).add(label)
        if not parameters or parameters.keys() <= self.asked:
            return dict(parameters or {})
        return _Watched(parameters, self.asked)

    def notes(self) -> dict[str, str]:
        """Give a note for each parameter that was never read, by its name."""
        missing = sorted(repr(name) for name in self.asked if name not in self.given)
        hint = f"; did you mean {' or '.join(missing)}?" if missing else ""
        return {
            name: f"policy.{name} has no effect on {' and '.join(sorted(labels))}, "
            f"which never read market.parameters[{name!r}]{hint}"
            for name, labels in sorted(self.given.items())
            if name not in self.asked
        }


class _Unwatched(dict[str, Any]):
    """Parameters that have all been read. To read them again costs no more than in a plain dict."""

    _asked: set[object]

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)  # a copy is a plain dict


class _Watched(_Unwatched):
    """Parameters of which some are still unread. To go through them all counts as reading all."""

    def __init__(self, parameters: dict[str, Any], asked: set[object]) -> None:
        super().__init__(parameters)
        self._asked = asked

    def _record(self, names: Iterable[object]) -> None:
        self._asked.update(names)
        if dict.keys(self) <= self._asked:
            self.__class__ = _Unwatched  # type: ignore[assignment]

    def _read(self, name: object) -> None:
        if name not in self._asked or dict.keys(self) <= self._asked:
            self._record([name])

    def __getitem__(self, name: str) -> Any:
        self._read(name)
        return dict.__getitem__(self, name)

    def __contains__(self, name: object) -> bool:
        self._read(name)
        return dict.__contains__(self, name)

    def get(self, name: str, default: Any = None, /) -> Any:
        self._read(name)
        return dict.get(self, name, default)

    def pop(self, name: str, /, *default: Any) -> Any:
        self._read(name)
        return dict.pop(self, name, *default)

    def setdefault(self, name: str, default: Any = None, /) -> Any:
        self._read(name)
        return dict.setdefault(self, name, default)

    # With its own __iter__, a dict is also read through __getitem__ by `**`, dict() and copy().
    def __iter__(self) -> Iterator[str]:
        self._record(dict.keys(self))
        return dict.__iter__(self)

    def items(self) -> Any:
        self._record(dict.keys(self))
        return dict.items(self)

    def values(self) -> Any:
        self._record(dict.keys(self))
        return dict.values(self)
