"""The manual's Python blocks, run in order, a page at a time."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import hindsight_sim as hs

DOCS = Path(__file__).parents[2] / "docs"
PAGES = {DOCS / "python.md", *DOCS.glob("python*.md")}


@pytest.mark.parametrize("page", sorted(PAGES), ids=lambda page: page.name)
def test_blocks_run(page, tmp_path):
    blocks = re.findall(r"^```python\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)
    assert blocks
    (tmp_path / "page.py").write_text("\n".join(blocks), "utf-8")
    env = {**os.environ, "MPLBACKEND": "Agg", "PYTHONPATH": str(Path(hs.__file__).parents[1])}
    ran = subprocess.run(
        [sys.executable, "page.py"], cwd=tmp_path, env=env, capture_output=True, text=True
    )
    assert ran.returncode == 0, ran.stderr
