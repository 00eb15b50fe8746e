"""Output files that appear whole or not at all, and never replace an input.

In all else a file is written as the shell's `>` would write it: one that is read-only is refused,
and one that exists keeps its mode, owner and links.
"""

import errno
import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import BinaryIO, TypeAlias

from port.core.errors import OutputError
from port.core.interrupts import interrupts_held

PathLike: TypeAlias = str | os.PathLike[str]

_STANDARD_OUTPUT = 1
_MOST_LINKS = 40


def check_outputs(outputs: Iterable[PathLike | None], inputs: Iterable[object]) -> None:
    """Refuse an output that is also an input (a path or an open file) or another output.

    A file that may not be written is refused here too, before any work is spent on it.
    """
    read = [status for source in inputs if (status := _status(source))]
    seen: set[object] = set()
    for path in (Path(each) for each in outputs if each is not None and os.fspath(each) != "-"):
        with writing_to(path):
            old = _existing(path)
            if old is None:
                _check_folder(path.resolve().parent)
            elif stat.S_ISDIR(old.st_mode):
                raise OutputError("is a folder; name a file", source=path)
            elif stat.S_ISCHR(old.st_mode):
                continue
            if old and stat.S_ISREG(old.st_mode):
                if any(os.path.samestat(old, status) for status in read):
                    raise OutputError(
                        "is an input of this run; name another output file", source=path
                    )
                if _descriptor(path) is None:
                    _check_permission(path)
            identity = (old.st_dev, old.st_ino) if old and old.st_ino else os.path.realpath(path)
        if identity in seen:
            raise OutputError("is named for two outputs; give each its own file", source=path)
        seen.add(identity)


def is_standard_output(path: PathLike | None) -> bool:
    """Tell whether `path` is -, a name like /dev/stdout, or the file behind standard output."""
    if path is None:
        return False
    if os.fspath(path) == "-":
        return True
    if (descriptor := _descriptor(Path(path))) is not None:
        return descriptor == _STANDARD_OUTPUT
    named, own = _status(path), _status(sys.stdout)
    return bool(named and own and stat.S_ISREG(own.st_mode) and os.path.samestat(named, own))


@contextmanager
def writing_to(name: PathLike) -> Iterator[None]:
    """Report the system's errors as a failure to write `name`."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise OutputError(f"cannot be written: {error.strerror}", source=name) from error


@contextmanager
def whole_file(path: PathLike) -> Iterator[BinaryIO]:
    """Open a file that takes the name `path` only if the block ends without an error.

    A device, a pipe or an open descriptor gets the bytes as they come.
    """
    if os.fspath(path) == "-":
        raise OutputError("-: this output cannot go to standard output; name a file")
    with writing_to(path), _opened(Path(path)) as file:
        yield file


def write_file(path: PathLike, content: str | bytes) -> None:
    with whole_file(path) as file:
        file.write(content.encode() if isinstance(content, str) else content)


def _opened(path: Path) -> AbstractContextManager[BinaryIO]:
    old = _existing(path)
    if old is None:
        return _renamed_draft(path.resolve(), replaces=None)
    if stat.S_ISDIR(old.st_mode):
        raise OutputError("is a folder; name a file", source=path)
    if (descriptor := _descriptor(path)) is not None:
        # Opening it again by name would empty a file that the shell opened with >>.
        if sys.stdout:
            sys.stdout.flush()
        return os.fdopen(descriptor, "wb", closefd=False)
    if not stat.S_ISREG(old.st_mode):
        return path.open("wb")
    _check_permission(path)
    target = path.resolve()
    return _renamed_draft(target, old) if _replaceable(target, old) else _copied_draft(target)


def _replaceable(target: Path, old: os.stat_result) -> bool:
    """Tell whether a new file can take the old one's place, with the same owner and links."""
    if old.st_nlink > 1 or not os.access(target.parent, os.W_OK):
        return False
    if sys.platform == "win32":
        return True
    return old.st_uid == os.geteuid() and old.st_gid in (os.getegid(), *os.getgroups())


@contextmanager
def _renamed_draft(target: Path, replaces: os.stat_result | None) -> Iterator[BinaryIO]:
    draft = target.with_name(f".wxport-{os.urandom(6).hex()}.part")
    mode = 0o600 if replaces else 0o666
    try:
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            if replaces:
                from shutil import copystat

                if sys.platform != "win32" and draft.stat().st_gid != replaces.st_gid:
                    os.chown(draft, -1, replaces.st_gid)
                copystat(target, draft)  # the mode, and any access list
                os.utime(draft)
            yield file
        draft.replace(target)
    finally:
        if draft.exists():
            draft.unlink()


@contextmanager
def _copied_draft(target: Path) -> Iterator[BinaryIO]:
    """Open a draft that is copied into the old file itself, once it is whole."""
    from shutil import copyfileobj
    from tempfile import TemporaryFile

    with TemporaryFile(dir=target.parent if os.access(target.parent, os.W_OK) else None) as draft:
        yield draft
        with interrupts_held():
            # The part past the old end goes first, so that a full disk spoils nothing.
            old_size = draft.seek(target.stat().st_size)
            try:
                with target.open("ab") as file:
                    copyfileobj(draft, file)
            except OSError:
                os.truncate(target, old_size)
                raise
            draft.seek(0)
            with open(target, "wb", opener=_without_emptying) as file:
                copyfileobj(draft, file)
                file.truncate()


def _without_emptying(name: str, flags: int) -> int:
    return os.open(name, flags & ~(os.O_TRUNC | os.O_CREAT))


def _check_folder(folder: Path) -> None:
    if not stat.S_ISDIR(folder.stat().st_mode) or not os.access(folder, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))


def _check_permission(path: Path) -> None:
    os.close(os.open(path, os.O_WRONLY))


def _descriptor(path: Path) -> int | None:
    """Find the open descriptor that a name such as /dev/stdout or /dev/fd/3 stands for."""
    for _ in range(_MOST_LINKS):
        if path.name.isdecimal() and os.path.realpath(path.parent) == os.path.realpath("/dev/fd"):
            return int(path.name)
        try:
            path = path.parent / path.readlink()
        except OSError:
            break
    return None


def _existing(path: Path) -> os.stat_result | None:
    try:
        return path.stat()
    except FileNotFoundError:
        return None


def _status(source: object) -> os.stat_result | None:
    try:
        if isinstance(source, str | os.PathLike):
            return Path(source).stat()
        return os.fstat(source.fileno()) if hasattr(source, "fileno") else None
    except OSError:
        return None
