"""wxport: five 1971-88 statistical weather reports, in Python.

Start with `run_equil` or `run_thermos` for the original programs, `reproduce` for their figures,
`water_temperature` for a pond, and `derive_mos`, `derive_pop`, `derive_neighbors` or
`forecast_advection` for forecasts. `help(port.NAME)` explains each, and docs/api.md lists them all.
A name is imported on first use, so that a command loads only what it runs.
"""

from functools import cache
from importlib import import_module
from pathlib import Path

__version__ = "0.3.0"


@cache
def _homes() -> dict[str, str]:
    import ast

    stub = ast.parse(Path(__file__).with_suffix(".pyi").read_text(encoding="utf-8"))
    imports = (node for node in stub.body if isinstance(node, ast.ImportFrom))
    return {alias.name: str(node.module) for node in imports for alias in node.names}


def __getattr__(name: str) -> object:
    if name == "__all__":
        return sorted(_homes())
    if name not in _homes():
        raise AttributeError(f"module 'port' has no attribute {name!r}")
    return getattr(import_module(_homes()[name]), name)


def __dir__() -> list[str]:
    return sorted([*_homes(), "__version__"])
