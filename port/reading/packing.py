"""Compressed files, and archives that hold one file of data."""

import io
import re
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import IO

from port.core.errors import InputError
from port.core.notices import Notice
from port.core.words import counted, excerpt
from port.reading.sources import check_size
from port.reading.unpacked import Unpacked

_PIECE = 2**20
_SMALL_PIECE = 4096
_NAMES_SHOWN = 8
_LITTER = re.compile(r"(^|/)(__MACOSX/|\.[^/]*$|Thumbs\.db$|desktop\.ini$)")
_NOT_DATA = re.compile(
    r"\.(ddy|stat|clm|wea|rain|pvsyst|pdf|md|rst|html?|xml|docx?|rtf|png|jpe?g|md5|sha\d*)$"
    r"|(^|[/_ -])(read_?me|licen[cs]e|copying|citation)[^/]*$|(^|/)metadat[^/]*$",
    re.IGNORECASE,
)
_OFFICE_PARTS = {"[Content_Types].xml", "xl/workbook.xml", "META-INF/manifest.xml"}


def unpacked(kind: str, name: str, data: bytes, limit: int) -> Unpacked | None:
    """What is one layer down, or None for an office document, which is a zip in form only."""
    if kind == "zip":
        return _from_zip(name, data, limit)
    if kind == "tar":
        return _from_tar(name, data, limit)
    damage: list[type[Exception]] = []
    packed: io.BufferedIOBase
    if kind == "gzip":
        import gzip

        packed = gzip.GzipFile(fileobj=io.BytesIO(data))
    elif kind == "xz":
        import lzma

        packed = lzma.LZMAFile(io.BytesIO(data))  # noqa: SIM115 (closed below)
        damage.append(lzma.LZMAError)
    else:
        import bz2

        packed = bz2.BZ2File(io.BytesIO(data))
    with _refusing(name, "compressed file", *damage), packed:
        return Unpacked(name, _drained(name, packed, limit), (kind,))


@contextmanager
def _refusing(name: str, what: str, *damage: type[Exception]) -> Iterator[None]:
    damage += (OSError, EOFError, ValueError, OverflowError, zlib.error)
    try:
        yield
    except InputError:
        raise
    except damage as error:
        raise InputError(f"the {what} is damaged or cut short", source=name) from error


def _drained(
    name: str, packed: IO[bytes] | io.BufferedIOBase, limit: int, piece: int = _PIECE
) -> bytes:
    content = io.BytesIO()
    while part := packed.read(piece):
        check_size(name, content.tell() + len(part), limit)
        content.write(part)
    return content.getvalue()


def _from_zip(name: str, data: bytes, limit: int) -> Unpacked | None:
    import lzma
    import zipfile

    if not zipfile.is_zipfile(io.BytesIO(data)) and b"xl/workbook.xml" in data:
        return None  # the workbook's reader names the damage
    damage = (zipfile.BadZipFile, lzma.LZMAError, NotImplementedError)
    with _refusing(name, "zip archive", *damage), zipfile.ZipFile(io.BytesIO(data)) as archive:
        if _OFFICE_PARTS.intersection(archive.namelist()):
            return None
        files = [each for each in archive.infolist() if not each.filename.endswith("/")]
        place, notices = _only_data(name, [each.filename for each in files])
        member, piece = files[place], _PIECE
        check_size(name, member.file_size, limit)
        if member.flag_bits & 1:
            raise InputError("is locked by a password; unpack it first", source=name)
        # zipfile expands all that it reads of these two methods, whatever size was declared.
        if member.compress_type == zipfile.ZIP_BZIP2:  # taken out still packed, as the next layer
            member.compress_type, member.file_size = zipfile.ZIP_STORED, member.compress_size
            del member.CRC
        elif member.compress_type == zipfile.ZIP_LZMA:
            piece = _SMALL_PIECE
        elif member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError("is zipped by a method that is not read; unpack it first", source=name)
        with archive.open(member) as packed:
            return Unpacked(name, _drained(name, packed, limit, piece), ("zip",), notices)


def _from_tar(name: str, data: bytes, limit: int) -> Unpacked:
    import tarfile

    with (
        _refusing(name, "tar archive", tarfile.TarError),
        tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive,
    ):
        files = [each for each in archive if each.isfile()]
        place, notices = _only_data(name, [each.name for each in files])
        check_size(name, files[place].size, limit)
        packed = archive.extractfile(files[place]) or io.BytesIO()
        return Unpacked(name, _drained(name, packed, limit), ("tar",), notices)


def _only_data(name: str, members: list[str]) -> tuple[int, tuple[Notice, ...]]:
    """Which member to read, judged by the names, and a notice of those that are left."""
    files = [member for member in members if not _LITTER.search(member)]
    if not files:
        raise InputError("the archive holds no file", source=name)
    if len(files) == 1:
        return members.index(files[0]), ()
    data = [file for file in files if not _NOT_DATA.search(file)]
    if len(data) != 1:
        raise InputError(
            f"holds {counted(len(files), 'file')} ({_listed(data or files)}); "
            "unpack it, and give those that are wanted",
            source=name,
        )
    files.remove(data[0])
    message = f"{name}: {_listed(data)} is read from the archive, and not {_listed(files)}"
    return members.index(data[0]), (Notice("archive-member", len(files), message),)


def _listed(files: Sequence[str]) -> str:
    shown = ", ".join(excerpt(file, 100) for file in files[:_NAMES_SHOWN])
    return shown + (f" and {len(files) - _NAMES_SHOWN:,} more" if files[_NAMES_SHOWN:] else "")
