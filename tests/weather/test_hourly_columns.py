"""Finding columns, and what each format declares. Every input here is made up."""

import numpy as np
import pytest
from notices import warned

import port
from port.core.bundled import FIXTURES

NAN = np.nan
SAM = "Source,Location ID,Latitude,Longitude,Time Zone,Version\n{},1,35,-106,{},{}\n"
METEO = "latitude,longitude,utc_offset_seconds,timezone\n53,-6,{}\n\n"


def read(*texts, **options):
    return port.read_hourly([text.encode() for text in texts], **options)


def table(header, cells):
    return f"time,{header}\n2021-06-01 12:00,{cells}\n2021-06-01 13:00,{cells}\n"


def first(hourly, *quantities):
    values = [float(getattr(hourly, quantity)[0]) for quantity in quantities]
    return pytest.approx(values, abs=0.01, nan_ok=True)


def start(hourly):
    return str(hourly.times[0])


def epw(hours, location="40,-75,-5,10", an_hour=1, comment="", humidity=50):
    rows = (
        f"2021,6,1,{hour},0,?,{n},-5,{humidity},1,1,1,330,0,0,0,1,1,1,1,1,3,8,2\n"
        for n, hour in enumerate(hours)
    )
    return (
        f"LOCATION,Here,ST,USA,x,725000,{location}\nCOMMENTS 2,{comment}\n"
        f"DATA PERIODS,1,{an_hour},Data\n{''.join(rows)}"
    )


@pytest.mark.parametrize(
    ("name", "cell", "quantity", "value"),
    [
        ("AirTC_Avg", 20, "temperature", 20),
        ("Air_Temperature_celsius", 20, "temperature", 20),
        ("Tair (degF)", 50, "temperature", 10),
        ("WS_ms_S_WVT", 4, "wind", 4),
        ("Wind Spd (km/h)", 18, "wind", 5),
        ("Avg Wind Speed @ 3m [m/s]", 4, "wind", 4),
        ("Ten_Meter_Elevation_Wind_Speed_meterPerSecond", 4, "wind", 4),
        ("cloud_area_fraction (%)", 40, "sky_cover", 4),
        ("Cloud_Cover_decimalFraction", 0.4, "sky_cover", 4),
        ("SlrkW_Avg", 0.5, "radiation", 500),
        ("SlrMJ_Tot", 1.8, "radiation", 500),
        ("Sol Rad (Ly/day)", 1000, "radiation", 484.26),
        ("surface_downwelling_shortwave_flux_in_air [W m-2]", 500, "radiation", 500),
        ("surface_downwelling_longwave_flux_in_air [W m-2]", 300, "longwave", 300),
        ("LW_in (W/m2)", 300, "longwave", 300),
    ],
)
def test_usual_names(name, cell, quantity, value):
    assert first(read(table(name, cell)), quantity) == [value]


@pytest.mark.parametrize(
    "name",
    [
        "Soil Temp (C)",
        "AirTC_Max",
        "Gust Dir (deg)",
        "Wind Spd (gust) [m/s]",
        "Net radiation (W/m2)",
    ],
)
def test_other_things_are_not_taken_for_weather(name):
    hourly = read(table(f"rh,{name}", "50,7"))
    assert first(hourly, "temperature", "wind", "radiation") == [NAN] * 3
    assert (hourly.warnings, list(hourly.sources[0].unused)) == ((), [name])


def test_wind_from_components_and_its_height():
    assert first(read(table("eastward_wind (m/s),northward_wind (m/s)", "3,-4")), "wind") == [5]
    named = {"wind_u": "a:knots", "wind_v": "b:knots"}
    assert first(read(table("wind_ms,a,b", "1,6,8"), columns=named), "wind") == [5.14]
    with pytest.raises(port.InputError, match='"wind_v": "NAME:UNIT"'):
        read(table("a,b", "6,8"), columns={"wind_u": "a:m/s"})
    assert read(table("wind_speed_2m (m/s)", 3)).wind_height == 2


def test_weather_that_is_not_used_is_named():
    hourly = read(table("temp_c,LongWave,Roof pyranometer,Tair @ 30m (C)", "20,300,500,19"))
    said = " ".join(map(str, hourly.warnings))
    for words in (
        '"longwave": "LongWave:UNIT"',
        "'Roof pyranometer' is not used",
        "'Tair @ 30m (C)'",
    ):
        assert words in said
    assert first(hourly, "temperature", "longwave", "radiation") == [20, NAN, NAN]


def test_flags_of_an_unknown_code_are_told():
    assert warned(read(table("temp_c,qc,wind_ms,qc", "20,R,3,"))) == {"flags-unread": 2}


def test_everything_lacking_is_asked_for_at_once():
    with pytest.raises(port.InputError) as refusal:
        read("when,AirTemp,WindSpeed,sw\nnoon,1,2,3\n", columns={"humidity": "wet"})
    whole = (
        'columns={"humidity": "NAME:UNIT", "time": "NAME", "temperature": "AirTemp:UNIT", '
        '"wind": "WindSpeed:UNIT", "radiation": "sw:UNIT"}'
    )
    for mend in (whole, "'wet'"):
        assert mend in str(refusal.value)


def test_a_named_column_wins_or_is_refused():
    assert first(read(epw([1, 2]), columns={"sky_cover": "opaque_sky_cover"}), "sky_cover") == [2]
    iem = "station,valid,tmpf,feel\nX,2021-06-01 12:00,68,50\n"
    assert first(read(iem, columns={"temperature": "feel:F"}, utc_offset=0), "temperature") == [10]
    models = METEO.format("0,Europe/London") + table(
        "temperature_2m_a (°C),temperature_2m_b (°C),wind_speed_10m_a (m/s)", "1,2,3"
    )
    chosen = read(models, columns={"temperature": "temperature_2m_b"})
    assert first(chosen, "temperature", "wind") == [2, 3]
    with pytest.raises(port.InputError, match="could both be meant"):
        read(models)
    with pytest.raises(port.InputError, match=r"TMY2.*leave out `columns`"):
        port.read_hourly(FIXTURES / "miami.tm2.gz", columns={"wind": "w:m/s"})
    with pytest.raises(port.InputError, match="none has the column"):
        read(table("temp_c", 1), table("rh", 50), columns={"wind": "w:m/s"})


def test_an_absent_column_refuses_nothing():
    texts = (
        "1,Here,ST,-5,40,-75,3\nDate (MM/DD/YYYY),Time (HH:MM),Dry-bulb (C)\n06/01/2021,13:00,5\n",
        SAM.format("TMY2", -7, "") + "Year,Month,Day,Hour,Tdry\n2021,6,1,12,5\n",
        "STATION,DATE,HourlyDryBulbTemperature\n72000099999,2021-06-01T11:53:00,41\n",
        'STATION,DATE,REPORT_TYPE,TMP\n1,2021-06-01T12:00:00,FM-15,"+0050,1"\n',
    )
    for text in texts:
        hourly = read(text, utc_offset=0 if "TMP" in text else None)
        assert (start(hourly), first(hourly, "temperature")) == ("2021-06-01T12", [5])


def test_epw_as_other_writers_make_it():
    halves = read(epw([1, 1, 2, 2], an_hour=2))
    assert (start(halves), list(halves.temperature)) == ("2021-06-01T00", [0.5, 2.5])
    assert "repeated-times" not in warned(halves)
    early = read(epw([0, 1]))
    assert (start(early), "stamp-guess" in warned(early)) == ("2021-06-01T00", True)
    assert start(read(epw([0, 1]), hour_ending=True)) == "2021-05-31T23"
    assert first(read(epw([1, 2], humidity=108)), "humidity", "longwave") == [100, 330]
    for location in ("40,-75,-5,10,Cfa", "40,-75,-5,10,4"):
        assert read(epw([1], location)).site == port.Site("Here", 40, -75, -5)
    given = read(epw([1], "?,?,?,?"), latitude=1, longitude=2, utc_offset=0)
    assert given.site == port.Site("Here", 1, 2, 0)
    pvgis = epw([1, 2], "45,8,1,9", comment="Irradiance Time Offset (h):0.1")
    assert "clock-guess" in warned(read(pvgis))
    assert start(read(pvgis, utc=True)) == "2021-06-01T01"


def test_sam_and_the_nsrdb():
    rows = "Year,Month,Day,Hour,Minute,Wind Speed\n2021,6,1,12,30,3\n2021,6,1,24,30,4\n"
    late = read(SAM.format("x", -7, "") + rows)
    assert (start(late), "stamp-guess" in warned(late)) == ("2021-06-01T11", True)
    rows = rows.replace(",24,", ",13,")
    with pytest.raises(port.InputError, match="utc_offset"):
        read(SAM.format("NSRDB", 0, "") + rows)
    assert start(read(SAM.format("NSRDB", 0, "") + rows, utc_offset=-7)) == "2021-06-01T05"
    unsaid = read(SAM.format("NSRDB", "", "") + rows)
    assert ("clock-guess" in warned(unsaid), unsaid.likely_wind_height) == (True, 2)
    assert (unsaid.wind_height, read(SAM.format("NSRDB", -7, "v3.2") + rows).wind_height) == (
        None,
        2,
    )


@pytest.mark.parametrize(
    ("text", "hour"),
    [
        ("#DEBUG: Time Zone -> Europe/Paris\nstation,valid,tmpc\nX,2021-06-01 12:00,5\n", 11),
        ("Date,Time,Time zone,temp_c\n2021-06-01,12:00,UTC,5\n", 13),
        ("Date Time (GMT-05:00),temp_c\n2021-06-01 12:00,5\n", 18),
        ("time (CEST),temp_c\n2021-06-01 12:00,5\n", 11),
        ("STATIONS_ID;MESS_DATUM;TT_TU\n1;2021060112;5\n", 13),
        ("#YY MM DD hh mm WSPD ATMP\n#yr mo dy hr mn m/s degC\n2021 06 01 12 00 99.0 5\n", 13),
        ("valid_time,t2m\n2021-06-01 12:00,278.15\n", 13),
        ("Latitude (decimal degrees): 45\ntime(UTC),T2m,G(h)\n20210601:1200,5,0\n", 13),
        (
            "NASA/POWER\nDates: 06/01/2021 in UTC\nT2M  Temperature (C)\nYEAR,MO,DY,HR,T2M\n"
            + "2021,6,1,12,5\n2021,6,1,13,5\n2021,6,1,14,5\n2021,6,1,15,5\n",
            13,
        ),
        (METEO.format("0,GMT") + "time,temperature_2m (°C)\n1622548800,5\n", 13),
    ],
)
def test_a_stated_clock_is_followed(text, hour):
    hourly = read(text, utc_offset=1)
    assert start(hourly) == f"2021-06-01T{hour}"
    assert first(hourly, "temperature", "wind") == [5, NAN]


def test_the_users_clock_wins_or_is_refused():
    named = "time (EST),temp_c\n2021-06-01 12:00,5\n"
    assert start(read(named, utc=True, utc_offset=-5)) == "2021-06-01T07"
    with pytest.raises(port.InputError, match="leave out `utc`"):
        read("time,temp_c\n2021-06-01 12:00-04:00,5\n", utc=True)
    assert "clock-guess" in warned(read("# All times are UTC\n" + table("temp_c", 5)))


SEASONS = ("2021-01-01 12:00", "2021-06-01 12:00")
ZONED = [
    "time,timezone,temp_c\n" + "".join(f"{t},America/Chicago,5\n" for t in SEASONS),
    "time (UTC-6),temp_c\n2021-01-01 12:00,5\n",
    METEO.format("-21600,America/Chicago") + "time,temperature_2m (°C)\n2021-01-01T12:00,5\n",
]


@pytest.mark.parametrize("text", ZONED)
def test_utc_outranks_a_named_zone_which_still_places_the_site(text):
    hourly = read(text, utc=True)
    assert start(hourly) == "2021-01-01T06"
    assert "zone-column" not in warned(hourly)


@pytest.mark.parametrize("text", ZONED)
def test_utc_leaves_a_named_zone_alone_if_another_file_needs_it(text):
    hourly = read(text, "time,wind_ms\n2021-01-01 18:00,3\n", utc=True, utc_offset=-6)
    assert start(hourly) == "2021-01-01T12"
    assert first(hourly, "temperature", "wind") == [5, 3]


@pytest.mark.parametrize("unit", ["", ":percent", ":fraction"])
@pytest.mark.parametrize("header", ["a,b", "a (%),b (%)", "a (fraction),b (fraction)"])
def test_a_percent_sign_means_percent_whatever_the_columns_unit(header, unit):
    columns = {"humidity": f"a{unit}", "sky_cover": f"b{unit}"}
    hourly = read(table(header, "60%,1%"), columns=columns)
    assert first(hourly, "humidity", "sky_cover") == [60, 0.1]


def test_percent_signs_do_not_settle_the_unit_of_cells_without_one():
    mixed = "time,humidity\n2021-06-01 12:00,60%\n2021-06-01 13:00,0.7\n"
    with pytest.raises(port.InputError, match="does not say its unit"):
        read(mixed)
    hourly = read(mixed, columns={"humidity": "humidity:fraction"})
    assert hourly.humidity.tolist() == pytest.approx([60, 70])
    with pytest.raises(port.InputError, match="'5%' in cloud"):
        read(table("cloud (%)", "5%"), columns={"sky_cover": "cloud:tenths"})


def test_a_missing_code_is_told_once():
    hourly = read(table("humidity", 50) + "2021-06-01 14:00,-999\n")
    assert [notice.code for notice in hourly.warnings] == ["missing-code"]


def test_pvgiss_legend_is_no_cause_for_a_warning():
    text = "time(UTC),T2m,G(h)\n20210601:1200,5,0\n20210601:1300,5,0\n\nT2m: the air\n"
    assert not read(text, utc_offset=1).warnings


def test_irelands_standard_time_is_its_winters():
    hourly = read(METEO.format("3600,Europe/Dublin") + table("temperature_2m (°C)", 5))
    assert (start(hourly), hourly.site.utc_offset) == ("2021-06-01T11", 0)


def test_stamps_that_end_their_records():
    toa5 = (
        '"TOA5","x"\n"TIMESTAMP","AirTC_Avg"\n"TS","Deg C"\n"","Avg"\n'
        '"2021-06-01 12:00:00",5\n"2021-06-01 13:00:00",6\n'
    )
    assert start(read(toa5)) == "2021-06-01T11"
    to_24 = read("Date,Hour,temp_c\n2021-06-01,2300,5\n2021-06-01,2400,6\n")
    assert (start(to_24), warned(to_24)) == ("2021-06-01T22", {"stamp-guess": 1})
    era5 = "valid_time,u10,v10,ssrd\n2021-06-01 12:00,3,4,0\n2021-06-01 13:00,3,4,1800000\n"
    assert first(read(era5, utc_offset=0), "wind", "radiation") == [5, 500]


def test_every_step_of_open_meteo_is_read():
    quarters = "".join(f"2021-06-01T12:{minute:02},{minute},9\n" for minute in (0, 15, 30, 45))
    text = (
        METEO.format("0,Europe/London")
        + f"time,temperature_2m (°C),wind_speed_10m (m/s)\n{quarters}\n"
        + table("wind_speed_10m (m/s),cloud_cover (%)", "3,40")
    )
    assert first(read(text), "temperature", "wind", "sky_cover") == [22.5, 3, 4]


def test_cavok_counts_only_in_the_observation():
    text = (
        "station,valid,tmpc,skyc1,metar\nX,2021-06-01 12:00,5,M,X 011200Z CAVOK 05/01 Q1010\n"
        "X,2021-06-01 13:00,5,M,X 011300Z 9999 05/01 Q1010 BECMG CAVOK\n"
    )
    np.testing.assert_array_equal(read(text, utc_offset=0).sky_cover, [0, NAN])


@pytest.mark.parametrize(
    ("code", "source", "kept"),
    [("5", 343, True), ("5", 222, False), ("7", 343, False), ("c", 343, False), ("1;", 222, True)],
)
def test_ghcnh_flags(code, source, kept):
    names = "|".join(
        f"{name}|{name}_Quality_Code|{name}_Source_Code" for name in ("temperature", "sky_cover_1")
    )
    text = f"DATE|wind_speed|{names}\n2021-06-01T12:00|1|5|{code}|{source}|OVC:08|{code}|{source}\n"
    hourly = read(text, utc_offset=0)
    assert first(hourly, "temperature", "sky_cover") == ([5, 10] if kept else [NAN, NAN])
    assert ("flagged" in warned(hourly)) != kept


@pytest.mark.parametrize(("group", "tenths"), [("3,06", 7.5), ("3,99", 8.75)])
def test_isds_summation_prefers_its_oktas(group, tenths):
    text = f'DATE,REPORT_TYPE,TMP,GD1\n2021-06-01T12:00,FM-15,"+0050,1","{group},1,+00900,1,9"\n'
    assert first(read(text, utc_offset=0), "sky_cover") == [tenths]


CRN = "11111 20210601 1800 20210601 1300 5.0\n11111 20210601 1900 20210601 1400 6.0\n"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (CRN, "USCRN"),
        ("  40.0N  75.0W  UA_ID: 1  SF_ID: 2\n21 6 1 152 1 0.1\n", "AERMET"),
        ("$a title\nJDAY,TAIR\n1.0,5\n1.5,6\n", "column Year"),
    ],
)
def test_a_format_with_no_reader_is_named(text, cause):
    with pytest.raises(port.InputError, match=cause):
        read(text)


def test_the_ways_on_lead_somewhere():
    headed = "WBANNO UTC_DATE UTC_TIME LST_DATE LST_TIME T\n" + CRN
    columns = {"time": "LST_DATE,LST_TIME", "temperature": "T:C"}
    assert start(read(headed, columns=columns, hour_ending=True)) == "2021-06-01T12"
    days = read("Year,JDAY,TAIR\n2021,32.5,5\n2021,32.5417,6\n", columns={"temperature": "TAIR:C"})
    assert start(days) == "2021-02-01T12"


def test_csv_has_longwave_only_if_the_file_has(wxport):
    for name, last in (
        ("longwave_wm2", "longwave_radiation_wm2"),
        ("ghi_wm2", "solar_radiation_wm2"),
    ):
        done = wxport("convert", "-", "--to", "csv", stdin=table(name, 300).encode())
        header, row, _ = done.stdout.splitlines()
        assert (header.split(",")[-1], row.split(",")[-1]) == (last, "300.00")
