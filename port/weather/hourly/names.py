"""What a column's name says: which quantity it holds, in what unit, and from what height.

The names are those of loggers, lake models, national services, reanalyses and the CF conventions.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from port.core.units import Scale
from port.weather.hourly.name_units import Marked, split_name, unit_scale
from port.weather.quantities import find_unit
from port.weather.tables.named_columns import (
    DEW_POINT,
    SKY_COVER,
    TEMPERATURE,
    WIND_SPEED,
    Quantity,
)
from port.weather.tables.spellings import key


class Names(NamedTuple):
    plain: Quantity
    """Names that can mean nothing else, so that a lacking unit is asked for."""
    usual: str
    """Matches other names, once their unit, height and word for a mean are taken off."""
    alike: str
    """Is found in any name that looks like the quantity's."""


_DOWN = "(surface)?(down(welling|wards?)?|incoming|incident)?"
_FLUX = "(rad(iation)?|irradiance|flux)?(down(welling|wards?)?|dn|in|incoming)?(inair)?"
_COMPONENT = "{0}(wind|wnd|grd)?(vector|component)?(ofwind)?|wind{0}|{1}(ward)?wind"
NAMES = {
    "temperature": Names(
        TEMPERATURE,
        "(air|ambient|outdoor|outside|drybulb)(t|tmp|temp(erature)?)|t(emp(erature)?)?(air|out)?"
        "|t(dry|amb)|drybulb|ta|atmp|tt(tu|10)|lufttemperatur",
        "temp|^air_?t|dry.?bulb|^ta?(_|$)|^t_?air",
    ),
    "dew_point": Names(
        DEW_POINT, "dew(p|pt|point)?(t|temp(erature)?)?|tdew|td(10)?|dpt?|dwpt|d2m", "dew"
    ),
    "humidity": Names(
        Quantity("share", r"(rel(ative)?)?hum(idity)?(2m)?|rh"),
        "(air|out|outdoor|outside)?(rel(ative)?)?(hum(id|idity)?|rh)(air|out)?|rhum|relh|hurs"
        "|rf(tu|10)",
        "hum|^rh|^qv|^q_?air|^huss|vap(ou?r)?.?pres|wet.?bulb",
    ),
    "wind": Names(
        WIND_SPEED,
        "(surface|sfc|scalar)?(wind|wnd)(speed|spd|sp|vel(ocity)?)?|ws|wspd?|ff(10)?|si10"
        "|windgeschwindigkeit",
        "wind|wnd|^ws(_|pd|\\d|$)|^(spd|speed)[ _]?\\d",
    ),
    "wind_u": Names(Quantity("speed", ""), _COMPONENT.format("u", "east") + "|u10|uas", "^u\\d"),
    "wind_v": Names(Quantity("speed", ""), _COMPONENT.format("v", "north") + "|v10|vas", "^v\\d"),
    "wind_direction": Names(
        Quantity("angle", ""),
        "(surface|sfc)?(wind|wnd|w)(from)?(dir(ection)?|dr)(d1wvt|du)?(deg(rees?)?|rad(ians?)?)?"
        "|wd|drct|windrichtung",
        "^wind.?dir",
    ),
    "sky_cover": Names(
        SKY_COVER,
        "(tot(al)?)?(sky|cloud|cld)s?(cover(age)?|amount|(area)?fraction)?(total)?|cloudiness"
        "|tcc|clt|tcdc",
        "cloud|cld|sky.?co",
    ),
    "radiation": Names(
        Quantity("flux", r"(solar|global|shortwave)(radiation)?|radiation|ghi|sw"),
        f"{_DOWN}(global)?(sol(ar)?|slr|glob(al)?(horiz(ontal)?)?|shortwave|sw){_FLUX}"
        "|(global|solar)(psp|cmp?\\d+)|ghi|srad|rsds|ssrd|dswrf|gs10|globalstrahlung",
        "sol(ar|.?rad)|^slr|short.?wave|^sw|_sw_|radiation|irradian|global|pyrano|^ghi",
    ),
    "longwave": Names(
        Quantity("flux", ""),
        f"{_DOWN}(longwave|lw|thermal(?=rad)){_FLUX}|rlds|strd|dlwrf|ls10",
        "long.?wave|^lw|_lw_|infrared|pyrgeo",
    ),
    "direct": Names(Quantity("flux", ""), "dni|directnormal(irradiance|radiation)?", "^dni"),
    "diffuse": Names(
        Quantity("flux", ""), "dhi|diffuse(horizontal)?(irradiance|radiation)?|ds10", "diffuse"
    ),
    "extraterrestrial": Names(Quantity("flux", ""), "extraterrestrial", "^extraterrestrial$"),
}
# Such a column is of something else, though its name has a quantity's word in it.
_OTHER_THINGS = re.compile(
    "soil|water|wtr|sea|lake|panel|batt|skin|ground|road|apparent|feel|chill|dir(ection)?(?![a-z])"
    "|gust|peak|flag|qc|quality|code|source|uncert|type|base|height|ceil|zenith|azimuth|angle"
    "|clear.?sky|net|up(well|ward)|outgoing|reflect|accum|max|min(?!u)|std|daily|monthly"
    "|(?<![a-z])(poa|gti)(?![a-z])|plane|tilt|inclined|module|ref.?cell"  # a solar array's
)
# Words that an abbreviation, like `wdsp` or `clamt`, may be cut from.
_IN_FULL = {
    "temperature": ("airtemperature", "temperature"),
    "humidity": ("relativehumidity",),
    "wind": ("windspeed", "windvelocity"),
    "sky_cover": ("cloudamount", "cloudcover"),
    "radiation": ("solarradiation", "globalradiation"),
}
# FLUXNET, AmeriFlux and ICOS share these names and units. A qualifier may follow, the best first:
# gap-filled (_F), none, and the first sensor of several (_1_1_1).
FLUX_TOWER_NAMES = [
    (quantity, stem + qualifier, unit)
    for quantity, stem, unit in (
        ("temperature", "ta", "C"),
        ("humidity", "rh", "%"),
        ("wind", "ws", "m/s"),
        ("radiation", "swin", "W/m2"),
        ("longwave", "lwin", "W/m2"),
    )
    for qualifier in ("f", "pif", "", "pi", "fmds", "111", "pif111")
]
FLUX_TOWER_TIMES = frozenset(("TIMESTAMP_START", "TIMESTAMP_END"))
_MEAN = r"(?<![a-z])(avg|ave|average|mean|smp|tot|hourly|instant|wvc|s_wvt)(?![a-z])"
_HEIGHT = r"(?:@|(?<![a-z])at)? ?(\d+(?:\.\d+)?) ?_?m(?:et(?:er|re)s?)?(?![a-z/]|[ .]s\W*1)"
# Campbell Scientific's programs run a unit into the name, as in AirTC and SlrkW.
_RUN_IN = {"airtc": "C", "airtf": "F", "slrw": "W/m2", "slrkw": "kW/m2"}
_RUN_IN |= {"slrmj": "MJ/m2", "slrkj": "kJ/m2"}
_NAMES_KEPT = 2**15  # more than a table may have
_STARTS = {
    quantity: re.compile("|".join(filter(None, (each.usual, each.plain.pattern))))
    for quantity, each in NAMES.items()
}
_SERIAL_NUMBER = re.compile(r"[^(\[]*(?<![\d/.,mp])\d{3}")  # not as in 0.001, 1/100 or CM121


class Reading(NamedTuple):
    """A name, taken apart."""

    stem: str
    scale: Scale | None
    height: float | None
    """[m]"""
    suffix: str = ""
    """The ending that gave `scale`, if that is only a guess."""


@lru_cache(maxsize=_NAMES_KEPT)
def _without_height(name: str) -> tuple[str, float | None]:
    """Take the height [m] and any word for a mean out of a name."""
    text = re.sub(r"(?<=\dm)(?=[A-Z])", "_", name).lower()  # as in Spd80mN, on the north boom
    text = re.sub("ten_meter(_elevation)?", "10m", text)
    text = re.sub(_MEAN, " ", text).strip(" _")
    height = re.search(_HEIGHT, text)
    text = re.sub(r"[(\[] *[)\]]", "", re.sub(_HEIGHT, " ", text)).strip(" _")
    return text, float(height[1]) if height else None


@lru_cache(maxsize=_NAMES_KEPT)
def _likely_quantities(name: str) -> tuple[str, ...]:
    """List the quantities for which a name is worth taking apart, which is slow."""
    text = _without_height(name)[0]
    if _SERIAL_NUMBER.match(text):
        return ()
    if len(re.findall(r"[^\W\d_]+|%", text)) > 2 or not text[:1].isalnum():
        return tuple(NAMES)  # a unit may stand before the name, or inside it
    letters = key(text)
    return tuple(quantity for quantity, start in _STARTS.items() if start.match(letters))


@lru_cache(maxsize=4096)
def take_apart(kind: str, name: str) -> Reading:
    text, metres = _without_height(name)
    stem, scale, suffix = split_name(kind, text)
    if scale is None:
        stem, scale, suffix = split_name(kind, text.replace(".", "_"))
    elif not suffix and (inner := split_name(kind, stem.strip())).suffix:
        stem = inner.rest  # as in TA_F (degC)
    if scale is None:
        stem, scale, suffix = _run_together(kind, text)
    stem = key(re.sub(r"[(\[].*", "", stem))
    if stem in _RUN_IN:
        stem, scale = stem[: 4 if stem[0] == "a" else 3], find_unit(kind, _RUN_IN[stem])
    return Reading(stem, scale, 10.0 if stem in ("u10", "v10", "si10") else metres, suffix)


def _run_together(kind: str, text: str) -> Marked:
    """Part a known name from a unit that follows with no gap, as in `windspeedmph`."""
    patterns = [each.usual for each in NAMES.values() if each.plain.kind == kind]
    if not any(re.fullmatch(each, key(text)) for each in patterns):
        for cut in range(4, min(len(text), 30)):
            stem, unit = text[:cut], text[cut:]
            is_known = unit[0].isalpha() and any(re.fullmatch(p, key(stem)) for p in patterns)
            if is_known and key(text) not in _RUN_IN and (scale := find_unit(kind, unit)):
                return Marked(stem, scale, unit if len(unit) <= 2 else "")
    return Marked(text)


def is_plain(quantity: str, name: str) -> bool:
    plain = NAMES[quantity].plain
    return bool(plain.pattern) and quantity in _likely_quantities(name) and plain.could_be(name)


def is_usual(quantity: str, name: str) -> bool:
    names = NAMES[quantity]
    if quantity not in _likely_quantities(name):
        return False
    if not re.fullmatch(names.usual, take_apart(names.plain.kind, name).stem):
        return False
    notes = re.findall(r"[(\[](.*?)[)\]]", name.lower())
    return not any(_OTHER_THINGS.search(n) for n in notes if not unit_scale(names.plain.kind, n))


def is_other_thing(name: str) -> bool:
    """Tell whether the name speaks of something that is not read, like a gust or the soil."""
    return bool(_OTHER_THINGS.search(name.lower()))


def abbreviates(quantity: str, name: str) -> bool:
    """Tell whether the name is the quantity's with letters left out."""
    letters = take_apart(NAMES[quantity].plain.kind, name).stem
    pattern = ".*".join(map(re.escape, letters))
    return 4 <= len(letters) <= 8 and any(re.match(pattern, w) for w in _IN_FULL.get(quantity, ()))


def is_a_label(suffix: str, kind: str, name: str, names: Sequence[str]) -> bool:
    """Tell whether other columns show a name's ending to be a label, and no unit.

    They do if another kind of quantity ends alike, as in `TA_F` and `WS_F`, or if the same name has
    another letter that is no unit, as in `Temp_B` and `Temp_C`.
    """
    others = [q for q, each in NAMES.items() if each.plain.kind != kind]
    for other in names:
        if other == name or not (parts := re.fullmatch(r"(.+)[ _.-]([^\W_]{1,2})", other)):
            continue
        stem, ending = parts.groups()
        if ending.lower() != suffix:
            is_sibling = name[:-2] == stem and ending.isalpha() and len(ending) == 1
            if is_sibling and abs(ord(ending.lower()[0]) - ord(suffix[0])) == 1:
                return True
        elif any(
            (is_plain(q, stem) or is_usual(q, stem)) and not find_unit(NAMES[q].plain.kind, ending)
            for q in others
        ):
            return True
    return False


@lru_cache(maxsize=_NAMES_KEPT)
def resembles(name: str) -> str | None:
    """The quantity that the name looks like, if any."""
    likely = _likely_quantities(name)
    if usual := next((q for q in likely if is_plain(q, name) or is_usual(q, name)), None):
        return usual
    text = re.sub(r"[(\[][^(\[]*$", "", name.lower())  # without its unit
    if _OTHER_THINGS.search(text):
        return None
    order = ("dew_point", "humidity", "longwave", "direct", "diffuse", *NAMES)
    return next((quantity for quantity in order if re.search(NAMES[quantity].alike, text)), None)
