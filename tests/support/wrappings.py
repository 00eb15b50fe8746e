"""Writers of the containers that a file may arrive in, made from the formats' descriptions."""

import bz2
import gzip
import io
import lzma
import struct
import tarfile
import zipfile
from functools import partial

ENCODINGS = [
    *("utf-8", "utf-8-sig", "cp1252", "cp037", "cp500"),
    *("utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be"),
]


def zipped(files, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return packed.getvalue()


def tarred(data):
    packed, member = io.BytesIO(), tarfile.TarInfo("data")
    member.size = len(data)
    with tarfile.open(fileobj=packed, mode="w") as archive:
        archive.addfile(member, io.BytesIO(data))
    return packed.getvalue()


def aws(records, chunk=4096):
    """None is a tape mark."""
    image, before = [], 0
    for record in [*records, None, None]:
        pieces = (
            [record[at : at + chunk] for at in range(0, len(record), chunk)] if record else [b""]
        )
        for place, piece in enumerate(pieces, 1):
            flags = (0x80 if place == 1 else 0) | (0x20 if place == len(pieces) else 0)
            image += [struct.pack("<HHH", len(piece), before, flags if record else 0x40), piece]
            before = len(piece)
    return b"".join(image)


def simh(records):
    def framed(record):
        mark = struct.pack("<I", len(record))
        return mark + record + bytes(len(record) % 2) + mark

    return b"".join(map(framed, records)) + bytes(8)


def unformatted(records, mark="<I"):
    return b"".join(struct.pack(mark, len(x)) + x + struct.pack(mark, len(x)) for x in records)


def described(record, code=0):
    return struct.pack(">HBx", len(record) + 4, code) + record


def variable_blocks(records, spanned=False):
    if spanned:
        segments = [part for x in records for part in (described(x[:7], 1), described(x[7:], 2))]
    else:
        segments = [described(record) for record in records]
    return [described(b"".join(segments[at : at + 3])) for at in range(0, len(segments), 3)]


PACKINGS = {
    "gzip": partial(gzip.compress, compresslevel=1, mtime=0),
    "xz": partial(lzma.compress, preset=0),
    "bzip2": partial(bz2.compress, compresslevel=1),
    "tar": tarred,
    "zip": lambda data: zipped({"data": data}),
    "zip, stored": lambda data: zipped({"data": data}, zipfile.ZIP_STORED),
    "zip by bzip2": lambda data: zipped({"data": data}, zipfile.ZIP_BZIP2),
    "zip by lzma": lambda data: zipped({"data": data}, zipfile.ZIP_LZMA),
}
FRAMINGS = {
    "aws": aws,
    "aws in small chunks": partial(aws, chunk=300),
    "simh": simh,
    "rdw": lambda records: b"".join(map(described, records)),
    "vb": lambda records: b"".join(variable_blocks(records)),
    "vbs": lambda records: b"".join(variable_blocks(records, spanned=True)),
    "vb on aws": lambda records: aws(variable_blocks(records)),
    "vb on simh": lambda records: simh(variable_blocks(records)),
    **{f"marks {mark}": partial(unformatted, mark=mark) for mark in ("<I", ">I", "<Q", ">Q")},
}
