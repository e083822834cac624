"""Run notebooks, and store the main picture of each in docs/pictures.

The arguments name the notebooks. Without any, all of them are run.
"""

import base64
import io
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from PIL import Image

HERE = Path(__file__).resolve().parent
PICTURES = HERE.parents[1] / "docs" / "pictures"


def main_picture(path: Path) -> bytes:
    """Run a notebook, and give its first figure, or that of the cell with the tag "picture"."""
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(notebook, timeout=120).execute()
    tagged = [cell for cell in notebook.cells if "picture" in cell.metadata.get("tags", [])]
    for cell in tagged or notebook.cells:
        for output in cell.get("outputs", []):
            if "image/png" in output.get("data", {}):
                return base64.b64decode(output.data["image/png"])
    sys.exit(f"{path} shows no figure")


def main() -> None:
    PICTURES.mkdir(exist_ok=True)
    for path in [Path(name) for name in sys.argv[1:]] or sorted(HERE.glob("*.ipynb")):
        picture = Image.open(io.BytesIO(main_picture(path))).convert("RGB")
        target = PICTURES / f"{path.stem}.png"
        picture.quantize(256, Image.Quantize.MAXCOVERAGE).save(target, optimize=True)
        print(f"{target}: {target.stat().st_size / 1000:.0f} kB")


if __name__ == "__main__":
    main()
