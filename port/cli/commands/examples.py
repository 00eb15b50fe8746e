"""`wxport examples`."""

from pathlib import Path

import click

from port.archive.witnesses import example_files
from port.cli.options import PATH
from port.core.bundled import FIXTURES
from port.core.errors import InputError
from port.core.shell import shell_word
from port.output.files import write_file


@click.command()
@click.argument("folder", metavar="DIR", type=PATH)
def examples(folder: Path) -> None:
    """Write example decks and data into a folder.

    The commands that run them in DIR are then listed. A file that you have changed is never
    overwritten.

    \b
    Example:
      wxport examples demo
    """
    files = (p for p in FIXTURES.rglob("*") if p.is_file() and FIXTURES / "make" not in p.parents)
    bundled = {folder / path.relative_to(FIXTURES): path for path in files}
    bundled |= {folder / name: path for name, path in example_files().items()}
    for target, source in bundled.items():
        if target.exists() and target.read_bytes() != source.read_bytes():
            raise InputError(f"{target}: differs from the bundled file; move it, or name a new DIR")
    for target, source in bundled.items():
        target.parent.mkdir(parents=True, exist_ok=True)
        write_file(target, source.read_bytes())
    readme = (FIXTURES / "README.md").read_text(encoding="utf-8").splitlines()
    click.echo(f"Wrote {len(bundled)} files; README.md says where each came from. Try:")
    word = shell_word(str(folder))
    click.echo(f"  cd {word}" if word else "  (change to that folder first)")
    for line in readme:
        if line.startswith("wxport "):
            click.echo(f"  {line}")
