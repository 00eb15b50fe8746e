"""Output files that appear whole or not at all, and never replace an input."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, TypeAlias

from port.errors import InputError

PathLike: TypeAlias = str | os.PathLike[str]


def check_outputs(outputs: Iterable[PathLike | None], inputs: Iterable[object]) -> None:
    """Refuse an output that is also an input (a path or an open file) or another output."""
    read = [status for source in inputs if (status := _status(source))]
    seen: set[Path] = set()
    for path in (Path(output) for output in outputs if output is not None):
        if _is_device(path):
            continue
        if path.is_file() and any(os.path.samestat(path.stat(), status) for status in read):
            raise InputError(f"{path}: is an input of this run; name another output file")
        if path.resolve() in seen:
            raise InputError(f"{path}: is named for two outputs; give each its own file")
        seen.add(path.resolve())


@contextmanager
def whole_file(path: PathLike) -> Iterator[BinaryIO]:
    """A file that takes the name `path` only if the block ends without an error."""
    if os.fspath(path) == "-":
        raise InputError("-: this output cannot go to standard output; name a file")
    if _is_device(Path(path)):
        with Path(path).open("wb") as device:
            yield device
        return
    target = Path(path).resolve()
    if target.is_dir():
        raise InputError(f"{path}: is a folder; name a file")
    draft = target.with_name(f".wxport-{os.urandom(6).hex()}.part")
    try:
        with draft.open("xb") as file:
            yield file
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from error
    finally:
        if draft.exists():
            draft.unlink()


def write_file(path: PathLike, content: str | bytes) -> None:
    with whole_file(path) as file:
        file.write(content.encode() if isinstance(content, str) else content)


def _is_device(path: Path) -> bool:
    return path.is_char_device() or path.is_fifo() or path == Path("/dev/stdout")


def _status(source: object) -> os.stat_result | None:
    try:
        if isinstance(source, str | os.PathLike):
            return Path(source).stat()
        return os.fstat(source.fileno()) if hasattr(source, "fileno") else None
    except OSError:
        return None
