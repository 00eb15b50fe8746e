"""The files of an archive, each opened as xarray Datasets whose values are not yet loaded."""

import mmap
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from port.core import limits
from port.core.errors import InputError
from port.reading import check_count
from port.reading.binary import is_bulletin
from port.reading.in_memory import DataFile, InMemory
from port.reading.patterns import files_matching
from port.weather.grids.grib import grib_datasets

_CLASSIC = (b"CDF\x01", b"CDF\x02")
_CDF5 = b"CDF\x05"
# Each time is decoded where it is needed, so that an odd one elsewhere does no harm.
_DECODING: dict[str, Any] = {"decode_times": False, "decode_timedelta": False}
_DAMAGE = (OSError, ValueError, RuntimeError, TypeError, LookupError, OverflowError, AttributeError)


def archive_files(paths: Sequence[DataFile]) -> list[DataFile]:
    """Each file once, with a pattern replaced by the files that it matches."""
    files: list[DataFile] = []
    for path in paths:
        if isinstance(path, InMemory):
            files.append(path)
        elif found := [each for each in files_matching(path) if each.suffix != ".idx"]:
            files += found
        else:
            raise InputError("matches no file of grids", source=path)
    return list(dict.fromkeys(files))


def is_grid(path: DataFile) -> bool:
    first = archive_files([path])[0]
    return first.is_grid if isinstance(first, InMemory) else format_of(first) is not None


def format_of(path: Path) -> str | None:
    start = _start_of(path)
    if start[:4] in (*_CLASSIC, _CDF5, b"\x89HDF"):
        return "NetCDF"
    return "GRIB" if is_bulletin(start, b"GRIB") else None


@contextmanager
def opened(path: DataFile, variable: str | None = None) -> Iterator[list[Any]]:
    """A GRIB file gives several Datasets, and opens sooner if one `variable` is named."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if isinstance(path, InMemory):
            yield [_unpacked(path)]
            return
        kind = format_of(path)
        if kind is None:
            raise InputError("is not NetCDF or GRIB; unpack or convert it", source=path)
        try:
            with grib_datasets(path, variable) if kind == "GRIB" else _netcdf(path) as datasets:
                yield datasets
        except InputError:
            raise
        except MemoryError as error:
            raise InputError("is damaged, or too large for the memory", source=path) from error
        except _DAMAGE as error:
            cause = f"the {kind} file is damaged, cut short or malformed; fetch or write it again"
            raise InputError(cause, source=path) from error


def _start_of(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(100)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", source=path) from error


def _unpacked(held: InMemory) -> Any:
    """The user's Dataset may have been opened without decoding. It is not changed."""
    import xarray

    if not held.is_grid:
        raise InputError(f"{held}: is a table where a grid is needed; give an xarray Dataset")
    dataset = held.data.copy()
    for each in dataset.variables.values():
        each.encoding = {key: v for key, v in each.encoding.items() if key not in each.attrs}
    return xarray.decode_cf(dataset, **_DECODING)


@contextmanager
def _netcdf(path: Path) -> Iterator[list[Any]]:
    import netCDF4
    import xarray

    # SciPy notices a classic file that is cut short, where the C library reads zeros.
    signature = _start_of(path)[:4]
    engine = "scipy" if signature in _CLASSIC else "netcdf4"
    if engine == "netcdf4":  # xarray would load a compressed axis of any length
        with netCDF4.Dataset(path.resolve()) as bare:
            longest = max(map(len, bare.dimensions.values()), default=0)
        check_count(str(path), longest, limits.GRID_VALUES, "values on an axis")
    if signature == _CDF5:
        _read_last_values(path)
    with xarray.open_dataset(path.resolve(), engine=engine, **_DECODING) as dataset:
        yield [dataset]


def _read_last_values(path: Path) -> None:
    """SciPy cannot read CDF-5, but the C library does notice the end of a file in memory."""
    import netCDF4

    with path.open("rb") as file:
        content: Any = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    with netCDF4.Dataset(path.name, memory=content) as bare:
        for each in bare.variables.values():
            if each.size:
                each[(-1,) * each.ndim]
