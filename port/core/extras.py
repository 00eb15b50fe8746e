"""The libraries that only some commands need, and what to say when one is not installed."""

from collections.abc import Iterator
from contextlib import contextmanager

_EXTRAS = {
    "analysis": (
        "cf_xarray",
        "matplotlib",
        "netCDF4",
        "openpyxl",
        "pandas",
        "pvlib",
        "pyproj",
        "scipy",
        "xarray",
    ),
    "grib": ("cfgrib", "eccodes"),
    "cluster": ("dask", "distributed"),
}


class MissingExtra(ModuleNotFoundError):
    """Its message says how to install the library."""


@contextmanager
def extras_explained() -> Iterator[None]:
    try:
        yield
    except ModuleNotFoundError as error:
        package = (error.name or "").partition(".")[0]
        for extra, packages in _EXTRAS.items():
            if package in packages:
                mend = f'add it with: python -m pip install "wxport[{extra}]"'
                raise MissingExtra(f"this needs {package}; {mend}", name=package) from None
        raise
