"""Daily files as services issue them, and readings that are wrong."""

import numpy as np
import pytest

import port
from port.weather.tables.daily import read_daily, read_network

GHCN = (
    "XX000000001,20210101,TMAX,105,,,7,\nXX000000001,20210101,PRCP,30,,,7,\n"
    "XX000000001,20210102,TMAX,480,,M,7,\nXX000000001,20210104,TMAX,-5,,,7,0700\n"
)
HEADER = "ID,DATE,ELEMENT,DATA_VALUE,M_FLAG,Q_FLAG,S_FLAG,OBS_TIME\n"


@pytest.mark.parametrize(("header", "units"), [("", None), (HEADER, "tenths-c")])
def test_ghcn_csv_loses_its_flagged_values(header, units):
    network = read_network([(header + GHCN).encode()], units=units)
    np.testing.assert_allclose(network.series("XX000000001", "max"), [10.5, np.nan, -0.5])
    assert [(n.code, n.count) for n in network.notices] == [("flagged", 1)]


def test_a_file_tells_what_was_understood():
    file = read_daily(GHCN.encode())
    assert (file.format, file.stations) == ("GHCN-Daily CSV", ["XX000000001"])
    assert list(map(str, file.period)) == ["2021-01-01", "2021-01-04"]
    assert file.columns == [("max", "DATA_VALUE", "tenths-C", 0.5)]
    assert file.unused == ("M_FLAG", "S_FLAG", "OBS_TIME")
    assert read_daily((HEADER + GHCN).encode()).columns[0].unit is None


def test_columns_are_named_and_flags_are_no_station():
    data = b"Farm,When,Tmax,QC_Tmax\nA,2021-01-01,3,*\nB,2021-01-01,4,R\n"
    with pytest.raises(port.InputError, match="`date_column`"):
        read_network([data.replace(b"2021-01-01", b"soon")], units="c")
    with pytest.raises(port.InputError, match="No station column was found"):
        read_network([data], units="c", date_column="when")
    network = read_network([data], units="c", date_column="when", station_column="farm")
    assert {pair: list(v) for pair, v in network.celsius.items()} == {
        ("A", "max"): [3],
        ("B", "max"): [4],
    }
    assert [notice.code for notice in network.notices] == ["flags-unused"]


def as_csv(values):
    days = np.datetime64("2020-01-01") + np.arange(len(values))
    header = ",".join(["date", *(f"{name}_tmin_c" for name in "ABC"[: values.shape[1]])])
    rows = (",".join(map(str, [day, *row])) for day, row in zip(days, values, strict=True))
    return "\n".join([header, *rows, ""]).encode()


def weather(stations):
    rng = np.random.default_rng(3)
    return (rng.normal(4, 3, (200, 1)) + rng.normal(0, 0.7, (200, stations))).round(1)


def test_a_failed_sensor_is_told_from_a_wrong_unit():
    values = weather(1)
    with pytest.raises(port.InputError, match="check the unit"):
        read_network([as_csv((values + 4) * 1.8 + 39)])
    values[:20, 0] = np.arange(70, 90)
    assert read_network([as_csv(values)]).notices[0].count == 20


@pytest.mark.parametrize("stations", [2, 3])
def test_a_gross_error_is_listed_and_a_cold_wave_is_not(stations):
    values = weather(stations)
    values[20] -= 18
    clean = port.derive_neighbors(as_csv(values), predictands=["A"], by="year")
    assert not clean.warnings
    values[50, 1] = -70
    kept, dropped = (
        port.derive_neighbors(as_csv(values), predictors=["B"], by="year", drop_gross_errors=drop)
        for drop in (False, True)
    )
    assert [(e.station, e.day, e.value) for e in kept.gross_errors] == [("B", "2020-02-20", -70)]
    assert [notice.code for notice in kept.warnings] == ["gross-error", "cubic-turns"]
    assert [notice.code for notice in dropped.warnings] == ["gross-error"]
    assert [r.equations.equations[0].days for r in (kept, dropped)] == [200, 199]
    frost = port.forecast_neighbors(kept.equations, b"date,B_tmin_c\n2021-01-01,-60\n")
    assert [notice.code for notice in frost.warnings] == ["cubic-turns"]
