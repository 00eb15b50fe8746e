"""The hourly formats, the one table, and its way back onto tapes."""

import gzip
import lzma
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib
import pytest
from notices import warned
from synthetic_tapes import steady

import port
from port.core.bundled import FIXTURES
from port.weather.hourly.sun import elevation
from port.weather.tapes.deck144 import write_deck144

MIAMI = FIXTURES / "miami.tm2.gz"
PVLIB = Path(pvlib.__file__).parent / "data"
QUANTITIES = ("temperature", "humidity", "wind", "sky_cover", "radiation")
NAN = np.nan


def read(text, **options):
    return port.read_hourly(text.encode(), **options)


def row(hourly, time):
    (at,) = np.flatnonzero(hourly.times == np.datetime64(time))
    return [float(getattr(hourly, quantity)[at]) for quantity in QUANTITIES]


def approx(*values):
    return pytest.approx(list(values), abs=0.06, nan_ok=True)


def isd(time, kind="FM-15", wind="N00411", temperature="+02001", cavok="N", added=""):
    fixed = f"72254013904{time}4+30183-097680{kind}+0151KAUS V0301601{wind}2200019{cavok}0160931N1"
    return f"{len(added):04d}{fixed}{temperature}+01001102681{added}\n"


@pytest.mark.slow
def test_tmy2_and_tmy3_agree_with_pvlib():
    ours, (theirs, site) = (
        port.read_hourly(PVLIB / "12839.tm2"),
        pvlib.iotools.read_tmy2(str(PVLIB / "12839.tm2")),
    )
    expected = [theirs.DryBulb / 10, theirs.RHum, theirs.Wspd / 10, theirs.TotCld, theirs.GHI]
    for quantity, values in zip(QUANTITIES, expected, strict=True):
        np.testing.assert_allclose(getattr(ours, quantity), values)
    assert (ours.site.longitude, ours.typical) == (pytest.approx(site["longitude"]), True)
    assert (ours.times.astype(int) % 24 == theirs.index.hour).all()
    ours, (theirs, _) = (
        port.read_hourly(PVLIB / "723170TYA.CSV"),
        pvlib.iotools.read_tmy3(PVLIB / "723170TYA.CSV", map_variables=True),
    )
    names = ["temp_air", "relative_humidity", "wind_speed", "TotCld (tenths)", "ghi"]
    for quantity, name in zip(QUANTITIES, names, strict=True):
        np.testing.assert_allclose(getattr(ours, quantity), theirs[name])


@pytest.mark.slow
def test_the_sun_agrees_with_the_files_own():
    ours = port.with_sun(port.read_hourly(PVLIB / "12839.tm2"))
    theirs, _ = pvlib.iotools.read_tmy2(str(PVLIB / "12839.tm2"))
    assert np.abs(ours.extraterrestrial - theirs.ETR).mean() < 0.015 * theirs.ETR.mean()
    assert elevation(ours).max() == pytest.approx(85, abs=2)


def test_isd_reports_go_to_the_nearest_local_hour():
    hourly = read(
        isd("201401010053", added="ADDGA1021+060961991GA2071+070961991")
        + isd("201401010101", "FM-16", temperature="+03001")
        + isd("201401010253", wind="C99999", cavok="Y")
        + isd("201401010353", temperature="+05503", added="ADDGF109991999999999999999999")
        + isd("201401012400", temperature="-00501"),
        utc_offset=-6,
    )
    assert row(hourly, "2013-12-31T19") == approx(20, 52.5, 4.1, 8.75, NAN)
    assert row(hourly, "2013-12-31T20") == approx(*[NAN] * 5)
    assert row(hourly, "2013-12-31T21") == approx(20, 52.5, 0, 0, NAN)
    assert row(hourly, "2013-12-31T22") == approx(NAN, NAN, 4.1, 10, NAN)
    assert row(hourly, "2014-01-01T18")[0] == -5
    assert hourly.site == port.Site("72254013904", 30.183, -97.68, -6)


SAMPLES = {
    "ISD-Lite": (
        "2020 02 29 17   200   100 10370   310    41     4 -9999 -9999\n",
        (20, 52.5, 4.1, 5, NAN),
    ),
    "global-hourly CSV": (
        'STATION,DATE,WND,CIG,TMP,DEW,GA1\n1,2020-02-29T16:51:00,"330,1,N,0041,1","22000,1,9,N",'
        '"+0200,1","+0100,1","04,1,+01200,1,06,1"\n',
        (20, 52.5, 4.1, 5, NAN),
    ),
    "GHCNh": (
        "STATION|DATE|temperature|temperature_Quality_Code|dew_point_temperature|wind_speed|"
        "sky_cover_summation_1|sky_cover_summation_2\nA|2020-02-29T16:51:00|20|5|10|4.1|FEW:02;|SCT:04;\n",
        (20, 52.5, 4.1, 5, NAN),
    ),
    "IEM ASOS": (
        "station,valid,tmpf,dwpf,relh,sknt,skyc1,skyc2\nJFK,2020-02-29 16:51,68,50,M,8,FEW,VV \n",
        (20, 52.5, 4.1, 10, NAN),
    ),
    "Open-Meteo": (
        "latitude,longitude,elevation,utc_offset_seconds,timezone\n40,-74,3,3600,Etc/GMT-1\n\n"
        "time,temperature_2m (°F),dew_point_2m (°F),wind_speed_10m "
        "(km/h),shortwave_radiation (W/m²)\n"
        "2020-02-29T18:00,68,50,18,100\n2020-02-29T19:00,60,50,18,300\n",
        (20, 52.5, 5, NAN, 300),
    ),
    "SCRAM": ("137222002291203210008068 5 5\n", (20, NAN, 4.1, 5, NAN)),
    "SAMSON": (
        "~13722 RALEIGH                NC  -5  N35 52  W078 47   134\n~YR MO DA HR I 3 6 8 10 13\n"
        " 20  2 29 13 0  557 E4  5  20.0  52  4.1\n",
        (20, 52, 4.1, 5, 557),
    ),
    "NSRDB PSM": (
        "Source,Location ID,Latitude,Longitude,Time Zone,Local Time Zone\nNSRDB,1,40,-74,0,-5\n"
        "Year,Month,Day,Hour,Minute,GHI,Dew Point,Wind Speed,Temperature\n"
        "2020,2,29,17,0,500,10,4,19\n2020,2,29,17,30,600,10,5,21\n2020,2,29,18,0,540,9,5,22\n",
        (20, 52.5, 4.5, NAN, (500 + 2 * 600 + 540) / 4),
    ),
    "EPW": (
        "LOCATION,Here,NY,USA,x,1,40,-74,-5,3\nDATA PERIODS,1,1,Data\n"
        "2020,2,29,13,60,?,20,10,999,1,1,1,1,557,1,1,1,1,1,1,1,4.1,99,1,1,1,1,1,1,1,1,1\n",
        (20, 52.5, 4.1, NAN, 557),
    ),
    "table": (
        "Date;Time;Air temp (°F);RH;Wind speed [knots];Cloud cover "
        "(oktas)\n29.02.2020;12:00;68,0;52;8;4\n",
        (20, 52, 4.1, 5, NAN),
    ),
}
for version, station, numbers in (
    (1, "72219013874", "68,50,9,29.9"),
    (2, "USW00014939", "20,10,4,1013"),
):
    SAMPLES[f"LCD version {version}"] = (
        "STATION,DATE,HourlyDryBulbTemperature,HourlyDewPointTemperature,HourlyWindSpeed,"
        "HourlyStationPressure,HourlyRelativeHumidity,HourlySkyConditions\n"
        f"{station},2020-02-29T11:52:00,{numbers},90s,FEW:02 25 BKN:07 250\n",
        (20, 52.5, 4, 8.75, NAN),
    )


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_each_format_gives_noon_on_a_leap_day(name, encoding):
    text, expected = SAMPLES[name]
    hourly = port.read_hourly(text.replace("\n", "\r\n").encode(encoding), utc_offset=-5)
    assert (hourly.format, row(hourly, "2020-02-29T12")) == (name, approx(*expected))


def test_cards_are_read_without_portps_defects():
    for degrees in (105, -4):
        hourly = port.read_hourly(
            write_deck144(steady(temperature=degrees, wind=112, humidity=NAN))
        )
        assert row(hourly, "1960-07-04T12") == approx((degrees - 32) / 1.8, NAN, 57.6, 3, NAN)


def test_a_tables_clock():
    table = "time,temperature_c\n2020-07-01 12:00{0},20\n2020-07-01 13:00{0},21\n"
    assert row(read(table.format("")), "2020-07-01T12")[0] == 20
    assert row(read(table.format(""), hour_ending=True), "2020-07-01T11")[0] == 20
    assert row(read(table.format(""), utc=True, utc_offset=-5), "2020-07-01T07")[0] == 20
    assert row(read(table.format("-04:00"), utc_offset=-5), "2020-07-01T11")[0] == 20
    repeated = read(table.format("").replace("13:", "12:"))
    assert (row(repeated, "2020-07-01T12")[0], warned(repeated)) == (20.5, {"repeated-times": 1})


@pytest.mark.parametrize(
    ("text", "mend"),
    [
        (SAMPLES["IEM ASOS"][0], "not known; give --utc-offset ("),
        (SAMPLES["IEM ASOS"][0] + "LGA,2020-02-29 16:51,68,50,M,8,FEW,M\n", "--station"),
        (SAMPLES["SCRAM"][0], "--humidity"),
        (SAMPLES["table"][0], "--latitude"),
        (SAMPLES["table"][0].replace(" (°F)", ""), "temperature=Air temp:UNIT"),
        (SAMPLES["table"][0].replace("29.02.", "01/02/"), "--date-order"),
        (SAMPLES["table"][0].replace("Wind speed", "Gust"), "--column wind="),
    ],
)
def test_what_is_absent_names_its_option(wxport, text, mend):
    done = wxport("equilibrium", "-", stdin=text.encode())
    assert (done.exit_code, done.stdout) == (2, "")
    assert mend in done.stderr


def test_a_shifted_or_cut_line_is_refused():
    lines = gzip.decompress(MIAMI.read_bytes()).splitlines(keepends=True)[:30]
    for changed in (b" " + lines[9], lines[9][:90] + b"\n"):
        with pytest.raises(port.InputError, match=r"line 10: .* cut short or shifted"):
            port.read_hourly(b"".join([*lines[:9], changed, *lines[10:]]))


def test_estimates_are_told_and_near_the_truth():
    whole = port.read_hourly(MIAMI)
    blank = np.full(len(whole.times), NAN)
    dark = port.with_sun(port.Hourly(**vars(whole) | {"radiation": blank}))
    assert dark.radiation.mean() == pytest.approx(whole.radiation.mean(), rel=0.15)
    clear = port.with_sun(port.Hourly(**vars(whole) | {"sky_cover": blank}))
    assert np.corrcoef(clear.sky_cover[12::24], whole.sky_cover[12::24])[0, 1] > 0.5
    assert (list(warned(dark)), list(warned(clear))) == (
        ["estimated-radiation"],
        ["estimated-sky-cover"],
    )


def test_conversion_to_csv_and_tapes_and_back(wxport):
    whole = port.read_hourly(MIAMI)
    for layout in ("csv", "tdf14", "deck144", "deck280"):
        assert wxport("convert", MIAMI, "--to", layout, "-o", layout).exit_code == 0
    assert Path("csv").read_text(encoding="utf-8").splitlines()[0] == (
        "time,air_temperature_c,relative_humidity_percent,wind_speed_ms,sky_cover_tenths,"
        "solar_radiation_wm2,dew_point_c,wind_direction_deg"
    )
    for files, within in (
        (["csv"], 0.005),
        (["tdf14", "deck280"], 1),
        (["deck144", "deck280"], 1),
    ):
        back = port.read_hourly(files)
        for quantity in QUANTITIES:
            np.testing.assert_allclose(
                getattr(back, quantity), getattr(whole, quantity), atol=within
            )
    assert Path("tdf14").read_bytes() == gzip.decompress((FIXTURES / "miami.tdf14.gz").read_bytes())


def test_an_original_deck_runs_on_todays_file(wxport):
    on_tapes = port.run_thermos(
        FIXTURES / "miami_thermos.nml", FIXTURES / "miami.tdf14.gz", FIXTURES / "miami.deck280.gz"
    )
    assert port.run_thermos(FIXTURES / "miami_thermos.nml", MIAMI).listing == on_tapes.listing
    boston = wxport("thermos", FIXTURES / "figure_a1.nml", "--surface", MIAMI)
    assert (boston.exit_code, "YEAR  52 MONTH   6 STATION  94701FOUND" in boston.stdout) == (
        0,
        True,
    )
    assert "is called year 52" in boston.stderr
    cards = ["portp", FIXTURES / "miami_portp.nml", "--surface"]
    expected = wxport(*cards, FIXTURES / "miami.deck144.gz").stdout
    assert wxport(*cards, MIAMI).stdout == expected
    assert wxport(*cards, FIXTURES / "miami.tdf14.gz", "--convert").stdout == expected


def test_a_record_across_2000_keeps_its_years_in_order():
    times = pd.date_range("1999-01-01", "2001-12-31 23:00", freq="h")
    table = pd.DataFrame({"time": times, "temperature_c": 20, "wind_ms": 3}).to_csv(index=False)
    result = port.run_thermos({"IPTN": 3, "NHIST": (1, 2), "IYEAR": 2}, table.encode())
    assert result.cases[0].points == 2 * 368
    assert "leap-day" not in warned(result)


@pytest.mark.slow
def test_real_epw_and_tmy3_files_agree_with_each_other_and_pvlib(tmp_path, weather):
    epw, tmy3 = (
        weather / "hourly" / "study-sites" / f"boston-tmy3.{end}.xz" for end in ("epw", "csv")
    )
    first, second = port.read_hourly(epw), port.read_hourly(tmy3)
    assert (first.times == second.times).all()
    for quantity in QUANTITIES:
        np.testing.assert_allclose(getattr(first, quantity), getattr(second, quantity))
    (tmp_path / "plain.epw").write_bytes(lzma.decompress(epw.read_bytes()))
    theirs, _ = pvlib.iotools.read_epw(tmp_path / "plain.epw")
    np.testing.assert_allclose(first.radiation, theirs.ghi)
    assert (first.times == theirs.index.tz_localize(None).to_numpy()).all()


@pytest.mark.slow
def test_every_real_file_gives_a_result_or_names_an_option(weather):
    files = sorted((weather / "hourly").glob("*/*z"))
    assert len(files) > 30
    for row in port.summarize_sites(files):
        if "error" in row:
            assert re.search(r"`\w+`|\w=", row["error"]), row["error"]
        else:
            assert row["hours"] > 1000
    supplied = {"latitude": 40, "longitude": -80, "utc_offset": -5, "humidity": 70, "year": 2000}
    partial = ("netherlands", "-temperature")  # several stations, no wind
    single = [
        file
        for file in files
        if file.parent.name != "lake" and not any(word in file.name for word in partial)
    ]
    assert not [row for row in port.summarize_sites(single, reading=supplied) if "error" in row]


def test_a_superscript_is_not_a_samson_variable():
    with pytest.raises(port.InputError, match="line 2: SAMSON needs one list"):
        read(
            "~13722 RALEIGH                NC  -5  N35 52  W078 47   134\n~YR MO DA HR I "
            "²\n 88  1  1  1 0    0\n"
        )
