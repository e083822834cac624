"""The report of a study or of a worst case, which the program draws."""

import html
import os
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import Literal

from . import _program
from ._errors import InputError
from ._folders import StrPath, Temporary


class Report:
    """A study as one page, which works offline. As the last line of a cell, it shows inline.

    Attributes:
        html: The page's text.
    """

    def __init__(
        self, folder: Path, title: str | None, check_unchanged: Callable[[], None] = lambda: None
    ) -> None:
        self._folder = folder
        self._temporary = Temporary.holding(folder)
        self._title = [] if title is None else [f"--title=finding={title}"]
        self._check_unchanged = check_unchanged
        scratch = self._draw(*self._title)
        page = (scratch.path / "report.html").read_text("utf-8")
        # The page ends with the commands that make it, where a temporary folder would mean nothing.
        for temporary in filter(None, (scratch, self._temporary)):
            page = page.replace(html.escape(f"{temporary.path}{os.sep}"), "")
        self.html = page

    def save(self, path: StrPath) -> None:
        """Write the page to a file."""
        Path(path).write_text(self.html, "utf-8")

    def save_plots(
        self, folder: StrPath, *, format: Literal["pdf", "svg"] = "pdf", titles: bool = True
    ) -> list[Path]:
        """Save each of the page's plots, as wide as one column of a paper, and list the files.

        Args:
            folder: Where they go. It is made if need be, and files of the same names are replaced.
            format: "pdf" or "svg".
            titles: Whether the plots have titles. A paper that has captions needs none.
        """
        if format not in ("pdf", "svg"):
            raise InputError(f'format must be "pdf" or "svg", and not {format!r}')
        scratch = self._draw(f"--plots={format}", *(self._title if titles else ["--no-title"]))
        target = Path(folder).expanduser()
        target.mkdir(parents=True, exist_ok=True)
        plots = sorted((scratch.path / "report-plots").glob("*"))
        return [Path(shutil.copyfile(plot, target / plot.name)) for plot in plots]

    def __repr__(self) -> str:
        return "<Report: save(path) writes the page, and save_plots(folder) its plots>"

    def _repr_html_(self) -> str:
        # A frame keeps the page's styles and scripts apart from the notebook's.
        style = "width:100%;height:720px;border:0;resize:vertical"
        return f'<iframe srcdoc="{html.escape(self.html)}" style="{style}"></iframe>'

    def _draw(self, *flags: str) -> Temporary:
        """Have the program draw the report, and give the folder that it is in."""
        self._check_unchanged()
        scratch = Temporary()
        page = scratch.path / "report.html"
        _program.call(["report", str(self._folder), f"--out={page}", *flags]).check()
        return scratch
