"""A variable as one file stores it, and the search for its coordinates."""

import re
from collections.abc import Callable
from functools import cached_property
from importlib import import_module
from typing import Any

from port.core.errors import InputError
from port.core.notices import Notices


class Stored:
    def __init__(self, file: str, dataset: Any, name: Any) -> None:
        self.file, self.dataset, self.name = file, dataset, str(name)
        self.data = dataset[name]
        self.notices = Notices()

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.name} {cause}", source=self.file)

    def tell(self, code: str, cause: str, count: int = 1) -> None:
        self.notices.add(code, count, f"{self.file}: {self.name} {cause}")

    @cached_property
    def coordinates(self) -> list[Any]:
        """All that may be one, those that the variable lists first. Many files list none."""
        dims, listed = set(self.data.dims), _listed(self.data)
        names = [
            name
            for name, each in self.dataset.variables.items()
            if name != self.data.name and set(each.dims) <= dims
        ]
        names.sort(key=lambda name: (name not in dims, name not in listed))
        return [self.dataset[name] for name in names]

    def belongs_to_another(self, coordinate: Any) -> bool:
        """xarray hands each variable of a file the scalar coordinates of all the others."""
        if coordinate.ndim or coordinate.name in _listed(self.data):
            return False
        return any(coordinate.name in _listed(each) for each in self.dataset.variables.values())

    def by_attributes(self, *keys: str) -> list[Any]:
        """The coordinates that cf-xarray knows as this axis, or by this standard name."""
        names = {name for key in keys for name in self._known.get(key, ())}
        return self.having(lambda each: each.name in names)

    def by_name(self, pattern: str) -> list[Any]:
        return self.having(lambda each: re.fullmatch(pattern, str(each.name), re.IGNORECASE))

    def having(self, test: Callable[[Any], object]) -> list[Any]:
        return [each for each in self.coordinates if test(each)]

    @cached_property
    def _known(self) -> dict[str, list[Any]]:
        import xarray

        import_module("cf_xarray")  # which gives a Dataset its `cf`
        # Only the attributes matter, and cf-xarray looks at coordinates only.
        labels = {
            each.name: ((), 0, {k: v for k, v in each.attrs.items() if isinstance(v, str)})
            for each in self.coordinates
        }
        cf = xarray.Dataset(coords=labels).cf
        return {**cf.standard_names, **cf.axes, **cf.coordinates}


def attribute(variable: Any, key: str) -> str:
    """As text, and '' if absent. xarray moves those that it has acted on to `encoding`."""
    value = variable.attrs.get(key, variable.encoding.get(key))
    return "" if value is None else str(value).strip()


def _listed(variable: Any) -> list[str]:
    return attribute(variable, "coordinates").split()
