"""The manual's notebook runs from top to bottom, and is stored with its output as a page."""

import os
import re
import runpy
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

ROOT = Path(__file__).parents[1]


def tables(cells):
    shown = (output.get("data", {}) for cell in cells for output in cell.outputs)
    return [each["text/plain"].split() for each in shown if "text/html" in each]


def test_the_page_has_the_stored_output_and_no_local_path():
    markdown_of = runpy.run_path(ROOT / "tools" / "notebook_page.py")["markdown_of"]
    page = markdown_of((ROOT / "docs" / "notebook.ipynb").read_text(encoding="utf-8"))
    page, pictures = re.subn(r"\(data:image/png;base64,[\w+/=]{1,60000}\)", "", page)
    assert (pictures, page.count("<table")) == (2, 2)
    assert "```python\npond = port.water_temperature(" in page
    assert not re.search(r"\.py:\d|ipykernel", page)


@pytest.mark.slow
def test_the_notebook_gives_a_plot_and_a_table(tmp_path, monkeypatch):
    notebook = nbformat.read(ROOT / "docs" / "notebook.ipynb", as_version=4)
    nbformat.validate(notebook)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    stored = tables(cells)
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep)
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    monkeypatch.delenv("MPLBACKEND", raising=False)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [output.get("data", {}) for cell in cells for output in cell.outputs]
    assert sum("image/png" in each for each in shown) == 2
    assert any("exceeded_c" in each.get("text/html", "") for each in shown)
    assert tables(cells) == stored, "run `make pictures`"
