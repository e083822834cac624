"""The manual's Python blocks, run in order, a page at a time.

A text block straight after one shows what it prints. HINDSIGHT_UPDATE=1 rewrites those.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import hindsight_sim as hs

DOCS = Path(__file__).parents[2] / "docs"
PAGES = {DOCS / "python.md", *DOCS.glob("python*.md")}
BLOCK = re.compile(
    r"^```python\n(?P<code>.*?)^```\n(\n```text\n(?P<shown>.*?)^```)?", re.DOTALL | re.MULTILINE
)
END = "end of the block\n"


def outputs(blocks: list[re.Match[str]], folder: Path) -> list[str]:
    """Run the blocks as one script, and give what each prints."""
    script = "".join(f"{block['code']}print({END!r}, end='')\n" for block in blocks)
    (folder / "page.py").write_text(script, "utf-8")
    env = {**os.environ, "MPLBACKEND": "Agg", "PYTHONPATH": str(Path(hs.__file__).parents[1])}
    ran = subprocess.run(
        [sys.executable, "page.py"], cwd=folder, env=env, capture_output=True, text=True
    )
    assert ran.returncode == 0, ran.stderr
    return re.sub(r" +\n", "\n", ran.stdout).split(END)[:-1]


@pytest.mark.parametrize("page", sorted(PAGES), ids=lambda page: page.name)
def test_blocks_run_and_print_what_is_shown(page: Path, tmp_path: Path) -> None:
    text = mended = page.read_text("utf-8")
    blocks = list(BLOCK.finditer(text))
    assert blocks
    for block, printed in reversed(list(zip(blocks, outputs(blocks, tmp_path), strict=True))):
        if block["shown"] is not None:
            mended = mended[: block.start("shown")] + printed + mended[block.end("shown") :]
    if os.environ.get("HINDSIGHT_UPDATE"):
        page.write_text(mended, "utf-8")
    else:
        assert text == mended
