"""A variable's numbers, with NaN for each that is missing. xarray has unpacked them."""

from typing import Any

import numpy as np

from port.core.arrays import Array
from port.core.words import counted
from port.weather.grids.stored import Stored

_HUGE = 1e19
"""Beyond this is a fill value, such as NetCDF's own, that the file does not declare."""
_USUAL_CODES = (-99999, -32768, -32767, -9999.9, -9999, -999.9, -999)
_DEFAULT_FILLS = {"i2": -32767, "u2": 65535, "i4": -2147483647, "u4": 4294967295}


def numbers(stored: Stored, data: Any) -> Array:
    if data.dtype.kind not in "biuf":
        raise stored.error("does not hold numbers")
    unpacked = data.values
    values: Array = unpacked.astype(np.float32)
    _drop_unwritten(stored, unpacked, values)
    values[~(np.abs(values) < _HUGE)] = np.nan
    low, high = _valid_range(stored.data)
    outside = (values < low) | (values > high)
    if count := int(outside.sum()):
        limits = f"its valid range, {low:g} to {high:g}"
        if count == np.isfinite(values).sum() and count > values.size / 2:
            raise stored.error(f"is all outside {limits}; correct or drop that attribute")
        values[outside] = np.nan
        cause = f"has {counted(count, 'value')} outside {limits}, taken as missing"
        stored.tell("grid-valid-range", cause, count)
    _drop_undeclared_code(stored, values)
    return values


def _drop_unwritten(stored: Stored, unpacked: Array, values: Array) -> None:
    """Drop NetCDF's default fill of integers, which xarray unpacks like any other number."""
    encoding = stored.data.encoding
    packed = np.dtype(encoding.get("dtype", unpacked.dtype))
    fill = _DEFAULT_FILLS.get(f"{packed.kind}{packed.itemsize}")
    if fill is None or encoding.get("_FillValue") is not None or "_Unsigned" in encoding:
        return
    scale, offset = encoding.get("scale_factor", 1), encoding.get("add_offset", 0)
    code = np.array([fill], unpacked.dtype)
    if code.dtype.kind == "f":  # in place, so that it is rounded as the values were
        code *= scale
        code += offset
    unwritten = unpacked == code
    if count := int(unwritten.sum()):
        values[unwritten] = np.nan
        cause = f"has {counted(count, 'value')} of NetCDF's default fill, {fill}, taken as missing"
        stored.tell("grid-missing-code", f"{cause}; declare that as its `_FillValue`", count)


def _valid_range(data: Any) -> tuple[np.float32, np.float32]:
    attrs, encoding = data.attrs, data.encoding
    ends = [attrs.get("valid_min"), attrs.get("valid_max")]
    if np.size(attrs.get("valid_range")) == 2:
        ends = list(attrs["valid_range"])
    scale, offset = encoding.get("scale_factor", 1), encoding.get("add_offset", 0)
    packed = np.dtype(encoding.get("dtype", data.dtype))
    limits = [-np.inf, np.inf]
    for side, (end, outward) in enumerate(zip(map(np.asarray, ends), (-0.5, 0.5), strict=True)):
        if end.dtype.kind not in "iuf" or end.size != 1:
            continue
        limit = float(end.item())
        if limit < 0 and str(encoding.get("_Unsigned")).lower() == "true":
            limit += 256**packed.itemsize
        if packed.kind == "f":
            limits[side] = limit * scale + offset
        elif end.dtype.kind == "f":  # a range in floats on packed integers is of unpacked values
            limits[side] = limit + outward * abs(scale)
        else:
            limits[1 - side if scale < 0 else side] = (limit + outward) * scale + offset
    return np.float32(limits[0]), np.float32(limits[1])


def _drop_undeclared_code(stored: Stored, values: Array) -> None:
    """A usual code is dropped only if it is further from the other values than they spread."""
    lowest = np.fmin.reduce(values, axis=None)
    if lowest not in np.array(_USUAL_CODES, np.float32):
        return
    coded, others = values == lowest, values[values > lowest]
    if not others.size or others.min() - lowest > np.ptp(others):
        values[coded] = np.nan
        count = int(coded.sum())
        cause = f"has {counted(count, 'value')} of {lowest:g}, taken as missing"
        stored.tell("grid-missing-code", f"{cause}; declare that as its `missing_value`", count)
