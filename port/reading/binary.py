"""Files that are not text, known by how they begin, and what to do with each."""

_UNPACK = "unpack it first"
_EXPORT = "save it as plain text or CSV"
_GRID = "`mos`, `pop` and `advect` take it, unpacked, as a grid; here, give a CSV file of one place"
_KINDS = {
    b"PK\x03\x04": f"a workbook or another office document; {_EXPORT}",
    b"\xd0\xcf\x11\xe0": f"an office document; {_EXPORT}",
    b"{\\rtf": f"a Rich Text document; {_EXPORT}",
    b"%PDF": f"a PDF document; {_EXPORT}",
    b"PAR1\x15": "a Parquet file; save it as CSV, as pandas.read_parquet(FILE).to_csv(NEW) does",
    b"ARROW1\0": "an Arrow file; save it as CSV, as pandas.read_feather(FILE).to_csv(NEW) does",
    b"SQLite format 3\0": "an SQLite database; export the table as CSV",
    b"\x93NUMPY": f"a NumPy array; {_EXPORT}",
    b"MATLAB 5.0 MAT-file": f"a MATLAB file; {_EXPORT}",
    b"MATLAB 7.3 MAT-file": f"a MATLAB file; {_EXPORT}",
    b"X\n\0\0\0": "an R data file; save it with write.csv",
    b"RDX2\n": "an R data file; save it with write.csv",
    b"RDX3\n": "an R data file; save it with write.csv",
    b"CDF\x01": f"a NetCDF file; {_GRID}",
    b"CDF\x02": f"a NetCDF file; {_GRID}",
    b"CDF\x05": f"a NetCDF file; {_GRID}",
    b"\x89HDF\r\n": f"a NetCDF or HDF5 file; {_GRID}",
    b"\x28\xb5\x2f\xfd": f"packed by Zstandard; {_UNPACK}",
    b"\x04\x22\x4d\x18": f"packed by LZ4; {_UNPACK}",
    b"\x1f\x9d": f"packed by Unix compress; {_UNPACK}, as gzip -d does",
    b"7z\xbc\xaf\x27\x1c": f"a 7-Zip archive; {_UNPACK}",
    b"Rar!\x1a\x07": f"a RAR archive; {_UNPACK}",
    b"\x89PNG": "a PNG picture; give the text or numbers that it shows",
    b"\xff\xd8\xff": "a JPEG picture; give the text or numbers that it shows",
}
_BULLETINS = {
    b"GRIB": f"a GRIB file; {_GRID}",
    b"BUFR": "a BUFR file; save its reports as CSV, as pdbufr can",
}
_BULLETIN_HEADING = 80


def is_bulletin(data: bytes, word: bytes) -> bool:
    """Whether a GRIB or BUFR message begins here, perhaps after a heading."""
    at = data.find(word, 0, _BULLETIN_HEADING)
    return at >= 0 and data[at + 7 : at + 8] in (b"\1", b"\2", b"\3", b"\4")  # the edition


def binary_kind(data: bytes) -> str | None:
    """What the file is, and a way on."""
    for word, kind in _BULLETINS.items():
        if is_bulletin(data, word):
            return kind
    return next((kind for start, kind in _KINDS.items() if data.startswith(start)), None)
