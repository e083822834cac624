"""A progress bar, for a terminal and for a notebook."""

import sys
import time
from typing import Any

DELAY = 1.0
"""The seconds of work after which a bar appears."""

_PAUSE = 0.2  # seconds between two drawings
_WIDTH = 30


def in_notebook() -> bool:
    """Tell whether this is a Jupyter kernel."""
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


class Bar:
    """Shows how much is done. With `wanted` None, only long work in plain sight gets a bar."""

    def __init__(self, wanted: bool | None) -> None:
        self._notebook = in_notebook()
        watched = self._notebook or (sys.stderr is not None and sys.stderr.isatty())
        self._wanted = watched if wanted is None else wanted
        self._next = time.monotonic() + (DELAY if wanted is None else 0)
        self._first: tuple[float, int] | None = None  # a resumed study does not start at 0
        self._display: Any = None
        self._drawn = 0  # characters on the terminal's line

    def update(self, done: int, total: int) -> None:
        """Draw the bar, unless it is too soon."""
        now = time.monotonic()
        self._first = self._first or (now, done)
        if not self._wanted or now < self._next:
            return
        self._next = now + _PAUSE
        text = f"{done:,} of {total:,}"
        since, done_before = self._first
        if done > done_before:
            left = round((now - since) * (total - done) / (done - done_before))
            text += f", {left // 60}:{left % 60:02} left"
        if self._notebook:
            html = f'<progress value="{done}" max="{total}"></progress> {text}'
            self._show({"text/html": html, "text/plain": text})
        else:
            self._write(f"[{'#' * (_WIDTH * done // max(total, 1)):{_WIDTH}}] {text}")

    def close(self) -> None:
        """Take the bar away."""
        if self._display:
            self._show({"text/html": "", "text/plain": ""})
        if self._drawn:
            self._write("")

    def _show(self, forms: dict[str, str]) -> None:
        if self._display:
            self._display.update(forms, raw=True)
        else:
            display = sys.modules["IPython.display"].display
            self._display = display(forms, raw=True, display_id=True)

    def _write(self, line: str) -> None:
        sys.stderr.write(f"\r{line:{self._drawn}}" + ("" if line else "\r"))
        sys.stderr.flush()
        self._drawn = len(line)
