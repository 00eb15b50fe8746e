"""A MkDocs hook that shows the stored notebook, with its output, as a page.

The page keeps the notebook's path, so a link to it works in the repository and in the built manual.
"""

import json
import re
from typing import Any

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.plugins import event_priority
from mkdocs.structure.files import File, Files

NOTEBOOK = "docs/notebook.ipynb"


class NotebookPage(File):
    def is_documentation_page(self) -> bool:
        return True


def markdown_of(notebook: str) -> str:
    """Turn a notebook's JSON into Markdown."""
    parts = []
    for cell in json.loads(notebook)["cells"]:
        source = "".join(cell["source"])
        parts.append(f"```python\n{source}\n```" if cell["cell_type"] == "code" else source)
        parts += map(_shown, cell.get("outputs", []))
    return "\n\n".join(parts) + "\n"


def _shown(output: dict[str, Any]) -> str:
    data = {kind: "".join(lines) for kind, lines in output.get("data", {}).items()}
    if "image/png" in data:
        return f"![The plot](data:image/png;base64,{data['image/png'].strip()})"
    if table := re.search(r"<table.*?>(.*)</table>", data.get("text/html", ""), re.S):
        return f'<table class="docutils">{table[1]}</table>'
    text = data.get("text/plain") or "".join(output["text"])
    return f"```text\n{text.rstrip()}\n```"


@event_priority(-50)  # after the hook that gathers the files
def on_files(files: Files, config: MkDocsConfig) -> Files:
    stored = files.src_uris[NOTEBOOK]
    page = NotebookPage(NOTEBOOK, None, config.site_dir, config.use_directory_urls)
    page.content_string = markdown_of(stored.content_string)
    files.remove(stored)
    files.append(page)
    return files
