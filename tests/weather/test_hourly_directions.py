"""The dew point and the wind's direction, through each reader."""

from pathlib import Path

import numpy as np
import pvlib
import pytest
from numpy.testing import assert_allclose

import port

pytestmark = pytest.mark.filterwarnings("ignore")
MIAMI = Path(__file__).parents[2] / "fixtures/miami.tm2.gz"
NAN = np.nan
ISD = "0000722540139042014010100004+30183-097680FM-15+0151KAUS V020{}1{}00301220005"
ISD += "9N016093199+01001+00501102001\n"
CARD = "14735{}030100" + " " * 22 + "041{}07    050" + " " * 30 + "0\n"
TDF14 = "".join(
    "1440147395207"
    + "01"
    + "".join(
        f"{hour:02d}{'':8}7700H05{{   04A 050{'':14}3{'':36}\\" for hour in range(first, first + 6)
    )
    + "\n"
    for first in range(0, 24, 6)
)
TMY = "23062590101010001000000" + "0" * 80 + "010000502700030" + "0505\n"
T = "2020-01-01T00:00"
SMALL = {
    "ISD": (ISD.format(270, "N"), 270),
    "ISD variable": (ISD.format(999, "V"), NAN),
    "ISD-Lite": ("2018 01 01 00 100 50 10200 270 30 0 0 0\n", 270),
    "global": (
        f'DATE,REPORT_TYPE,WND,TMP,DEW\n{T},FM-15,"270,1,N,0030,1","+0100,1","+0050,1"\n',
        270,
    ),
    "GHCNh": (
        "DATE|temperature|temperature_Quality_Code|dew_point_temperature|wind_direction|wind_speed\n"
        f"{T}|10|1|5|270|3\n",
        270,
    ),
    "LCD": (
        "STATION,DATE,HourlyDryBulbTemperature,HourlyDewPointTemperature,HourlyWindDirection,"
        f"HourlyWindSpeed\n722,{T},50,41,VRB,3\n",
        NAN,
    ),
    "IEM": (f"station,valid,tmpf,dwpf,drct,sknt\nJFK,{T},50,41,270,3\n", 270),
    "Open-Meteo": (
        "latitude,longitude,utc_offset_seconds\n50,0,0\n\ntime,dew_point_2m (°C),"
        f"wind_direction_10m (°)\n{T},5,270\n",
        270,
    ),
    "NSRDB": (
        "Source,Latitude,Longitude,Time Zone\nNSRDB,50,0,0\n"
        "Year,Month,Day,Hour,Minute,Dew Point,Wind Direction\n2020,1,1,0,30,5,270\n",
        270,
    ),
    "ERA5": (f"valid_time,d2m,u10,v10\n{T},278.15,3,3\n", 225),
    "SAMSON": (
        "~13722 RALEIGH                NC  -5  N35 52  W078 47   134\n~YR MO DA HR I 9 12 13\n"
        " 88  1  1  1 0  5.0 270  3.0\n",
        270,
    ),
    "TMY": (TMY, 270),
    "card in tens": (CARD.format(88, 22) * 2, 220),
    "card in points": (CARD.format(58, 22) * 2, 45),
    "TDF 14": (TDF14, 270),
    "compass": (f"time,dew_point_c,Wind Dir\n{T},5,WSW\n", 247.5),
    "tens": (f"time,dew_point_c,Wind Dir (10s deg)\n{T},5,27\n", 270),
    "calm": (f"time,dew_point_c,wind_ms,wind_direction\n{T},5,0,270\n", NAN),
}


@pytest.mark.parametrize("name", SMALL)
def test_each_reader(name):
    text, direction = SMALL[name]
    hourly = port.read_hourly(text.encode(), utc_offset=0)
    assert_allclose([hourly.dew_point[0], hourly.wind_direction[0]], [5, direction])


def test_scram():
    hourly = port.read_hourly(b"13722890101 0032100100451010\n")
    assert hourly.wind_direction[0] == 100 and "dew_point_c" not in hourly.to_frame()


def test_directions_are_averaged_as_vectors():
    rows = ["00:00,2,350", "00:30,2,30", "01:00,3,90", "01:30,1,270", "02:00,1,0", "02:30,1,180"]
    text = "time,wind_ms,vane\n" + "".join(f"2020-01-01 {row}\n" for row in rows)
    hourly = port.read_hourly(text.encode(), columns={"wind_direction": "vane"})
    assert_allclose(hourly.wind_direction, [10, 90, NAN])


def test_a_variable_report_takes_no_direction_from_another():
    text = "station,valid,tmpf,drct,sknt\nA,2020-01-01 00:00,50,M,3\nA,2020-01-01 00:20,50,90,9\n"
    assert np.isnan(port.read_hourly(text.encode(), utc_offset=0).wind_direction[0])


def test_a_frame_reads_back():
    hourly = port.read_hourly(MIAMI)
    frame = hourly.to_frame()
    assert list(frame)[-2:] == ["dew_point_c", "wind_direction_deg"]
    assert port.read_hourly(frame).to_frame().equals(frame)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["tmy2", "tmy3", "epw"])
def test_pvlib_agrees(kind, tmp_path):
    name = {"tmy2": "12839.tm2", "tmy3": "723170TYA.CSV", "epw": ""}[kind]
    path = Path(pvlib.__file__).parent / "data" / name
    if kind == "epw":
        rows = [
            f"2001,1,1,{h},0,?,10,{h / 4},70{',0' * 11},{15 * h},3{',0' * 13}" for h in range(1, 25)
        ]
        path = tmp_path / "a.epw"
        top = ["LOCATION,A,B,C,D,1,50,0,0,9", *["COMMENTS 1,"] * 6, "DATA PERIODS,1,1"]
        path.write_text("\n".join([*top, *rows, ""]), encoding="utf-8")
    frame, metadata = getattr(pvlib.iotools, f"read_{kind}")(str(path))
    if kind == "tmy2":
        dew, speed, direction = frame["DewPoint"] / 10, frame["Wspd"], frame["Wdir"]
    else:
        dew, speed, direction = frame["temp_dew"], frame["wind_speed"], frame["wind_direction"]
    none = (speed == 0) | ((direction == 0) & (kind == "tmy3"))
    for hourly in map(port.read_hourly, (path, (frame, metadata))):
        assert_allclose(hourly.dew_point, dew)
        assert_allclose(hourly.wind_direction, direction.mask(none))
