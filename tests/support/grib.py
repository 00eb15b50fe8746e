"""GRIB messages, by default of three rows and four columns, made from ecCodes's blank samples."""

import eccodes
import numpy as np

FIELD = np.arange(12.0).reshape(3, 4)
REGULAR = {
    "Ni": 4,
    "Nj": 3,
    "latitudeOfFirstGridPointInDegrees": 50,
    "latitudeOfLastGridPointInDegrees": 40,
    "longitudeOfFirstGridPointInDegrees": 355,
    "longitudeOfLastGridPointInDegrees": 10,
    "iDirectionIncrementInDegrees": 5,
    "jDirectionIncrementInDegrees": 5,
}


def message(name, values=FIELD, *, edition=2, grid=REGULAR, **keys):
    handle = eccodes.codes_grib_new_from_samples(f"regular_ll_pl_grib{edition}")
    usual = {"dataDate": 20010227, "dataTime": 0, "typeOfLevel": "isobaricInhPa", "level": 500}
    for key, value in (grid | usual | {"shortName": name} | keys).items():
        eccodes.codes_set(handle, key, value)
    shape = grid.get("Nj", len(FIELD)), grid.get("Ni", len(FIELD.T))
    eccodes.codes_set_values(handle, np.broadcast_to(values, shape).astype(float).ravel())
    content = eccodes.codes_get_message(handle)
    eccodes.codes_release(handle)
    return content
