"""Make the manual's pictures and run its notebook: `python tools/pictures.py [NAME ...]`.

docs/pictures/NAME.png comes from one of two places:

- the block of commands in docs/gallery.md that writes NAME.png, run on the bundled examples;
- tools/drawings/NAME.py, for a picture that no command draws. Its `draw(path)` writes a PNG file.

Names choose what is remade; `notebook` is the notebook's.
"""

import base64
import io
import re
import runpy
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from PIL import Image

ROOT = Path(__file__).resolve().parent.parent
GALLERY = ROOT / "docs" / "gallery.md"
PICTURES = ROOT / "docs" / "pictures"
NOTEBOOK = ROOT / "docs" / "notebook.ipynb"
DRAWINGS = ROOT / "tools" / "drawings"
WIDTH = 900  # pixels, at most
COLOURS = 128
# Python prints a warning between the path of a temporary file and the line that raised it.
_WARNING = r"^\S.*?:\d+: (\w*Warning: .*\n)(?:  .*\n)?"


def gallery_commands() -> dict[str, list[str]]:
    """Read the gallery's blocks of commands, each under the name of the picture that it writes."""
    blocks = re.findall(r"^```sh\n(.*?)^```", GALLERY.read_text(encoding="utf-8"), re.M | re.S)
    return {re.findall(r"(\w+)\.png", block)[-1]: block.splitlines() for block in blocks}


def drawings() -> dict[str, Path]:
    return {path.stem: path for path in sorted(DRAWINGS.glob("[!_]*.py"))}


def shrink(png: bytes) -> bytes:
    """Scale a picture down to the page's width, and give it a palette."""
    image = Image.open(io.BytesIO(png)).convert("RGB")
    image.thumbnail((WIDTH, image.height), Image.Resampling.LANCZOS)
    # Median cut would spend the palette on the background, and lose the colour of thin lines.
    palette = image.quantize(COLOURS, Image.Quantize.MAXCOVERAGE, kmeans=1)
    small = io.BytesIO()
    palette.save(small, "png", optimize=True)
    return small.getvalue()


def run(command: str, folder: Path) -> None:
    """Run a `wxport` command, and stop with its error if it fails."""
    arguments = [sys.executable, "-m", "port", *shlex.split(command)[1:]]
    done = subprocess.run(arguments, cwd=folder, capture_output=True, check=False)
    if done.returncode:
        sys.exit(f"{command}\n{done.stderr.decode(errors='replace')}")


def make_picture(name: str, folder: Path) -> bytes:
    """Draw one picture in the examples' folder."""
    path = folder / f"{name}.png"
    if name in drawings():
        runpy.run_path(str(drawings()[name]))["draw"](path)
    else:
        for command in _equations_for(name) + gallery_commands()[name]:
            run(command, folder)
    return shrink(path.read_bytes())


def _equations_for(name: str) -> list[str]:
    """Find the commands of other blocks that derive the equations which this block reads."""
    blocks = gallery_commands()
    needed = set(re.findall(r"--equations (\S+)", " ".join(blocks.pop(name))))
    return [
        command
        for block in blocks.values()
        for command in block
        if " derive " in command and needed & set(command.split())
    ]


def run_notebook(folder: Path) -> None:
    """Store the notebook's output in it, with small pictures and no times."""
    import nbclient
    import nbformat

    notebooks: Any = nbformat  # it has no annotations
    notebook = notebooks.read(NOTEBOOK, as_version=4)
    resources = {"metadata": {"path": folder}}
    nbclient.NotebookClient(notebook, record_timing=False, resources=resources).execute()
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if output.get("name") == "stderr":
                output.text = re.sub(_WARNING, r"\1", output.text, flags=re.M)
            if png := output.get("data", {}).get("image/png"):
                output.data["image/png"] = base64.b64encode(shrink(base64.b64decode(png))).decode()
    notebook.metadata.language_info = {"name": "python"}
    notebooks.write(notebook, NOTEBOOK)


def main(names: list[str]) -> None:
    known = [*gallery_commands(), *drawings(), "notebook"]
    if unknown := [name for name in names if name not in known]:
        sys.exit(f"no picture is named {', '.join(unknown)}; choose from {', '.join(known)}")
    PICTURES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as temporary:
        run("wxport examples demo", Path(temporary))
        for name in names or known:
            if name == "notebook":
                made = NOTEBOOK
                run_notebook(Path(temporary))
            else:
                made = PICTURES / f"{name}.png"
                made.write_bytes(make_picture(name, Path(temporary) / "demo"))
            print(f"{made.relative_to(ROOT)}: {made.stat().st_size // 1000} kB", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
