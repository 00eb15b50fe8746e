"""Which of a variable's times is the model's run, which the lead, and which the valid time."""

import re
from typing import Any, NamedTuple

import numpy as np

from port.core.arrays import Array
from port.weather.grids import calendars
from port.weather.grids.bounds import cell_of, has_bounds
from port.weather.grids.grib import SPANS
from port.weather.grids.stored import Stored, attribute

_RUN = (
    r"((forecast_?)?ref(erence)?|run|init(ial(i[sz]ation)?)?|analysis|base|issue|cycle)"
    r"_?(time|date)?\d*(_hours)?"
)
_LEAD = (
    r"(steps?|leads?|lead_?(time|hours?)|projection|forecast_?(period|hours?|time|step)"
    r"|fhr|fhour|fcst_?hour|prediction_timedelta)\d*"
)
_VALID = r"(valid(ity)?|verif(ying|ication)|target)_?(time|date)?\d*|time_valid"
_RUN_ATTRIBUTES = rf"simulation_start_date|{_RUN}"
_NAME_THE_RUN = "give the run's time the standard_name 'forecast_reference_time'"


class Timing(NamedTuple):
    """The run and lead of each of a variable's maps, in the order of `dims`."""

    dims: tuple[Any, ...]
    runs: Array
    """datetime64[s], and NaT for a map whose time is missing."""
    leads: Array
    """[h]; a map of an interval stands at its end."""
    spans: Array
    """The hours that each map covers; NaN for an instant, or if the file does not say."""
    moved: Array
    """The hours from the file's own stamp to the end of the interval."""
    is_sum: bool


def timing_of(stored: Stored, plane: tuple[Any, ...]) -> Timing:
    def usable(found: list[Any]) -> list[Any]:
        off_plane = (each for each in found if not set(each.dims) & set(plane))
        return sorted(off_plane, key=stored.belongs_to_another)

    clocks = [each for each in usable(stored.coordinates) if _may_be_clock(stored, each)]
    run, valid = _run_and_valid(stored, clocks)
    leads = [
        *stored.by_attributes("forecast_period"),
        *stored.by_name(_LEAD),
        *stored.having(lambda e: e.name in stored.dataset.coords and calendars.is_duration(e)),
    ]
    lead = next((each for each in usable(leads) if not calendars.is_date(each)), None)
    start, ahead = _start_and_ahead(stored, run, valid, lead)
    own_clock = run if valid is None and lead is None else valid
    cell = cell_of(stored, [each for each in (lead, own_clock) if each is not None])
    span, moved = (cell.before + cell.after, cell.after) if cell else (ahead * np.nan, ahead * 0)
    states_run = run is not None and valid is not None
    if states_run or ahead.any() or (lead is not None and has_bounds(stored, lead)):
        ahead = ahead + moved
    else:  # an analysis is not known until its interval has ended
        start = start + moved
    sizes = {**start.sizes, **ahead.sizes}
    seconds, hours, spans, moves = (
        each.set_dims(sizes).values.ravel()
        for each in (start, ahead / 3600, span / 3600, moved / 3600)
    )
    known = np.isfinite(seconds) & np.isfinite(hours)
    hours = np.where(known, hours, np.nan)
    if (hours < 0).any():
        cause = "is valid before its run begins; correct the run, or drop it if these are analyses"
        raise stored.error(cause)
    if not known.any():
        raise stored.error("has no time that is not missing")
    runs = np.full(len(seconds), np.datetime64("NaT", "s"))
    runs[known] = calendars.real_dates(stored, seconds[known], valid if run is None else run)
    hours = hours.round(6)
    if stated := stored.data.attrs.get(SPANS):
        spans = np.array([stated.get(each, np.nan) for each in zip(runs, hours, strict=True)])
    return Timing(tuple(sizes), runs, hours, spans, moves, bool(stated or (cell and cell.is_sum)))


def _may_be_clock(stored: Stored, each: Any) -> bool:
    """A date that is only a variable, such as when the file was made, must say what it is."""
    return calendars.is_date(each) and bool(
        each.name in stored.dataset.coords
        or attribute(each, "standard_name") in ("time", "forecast_reference_time")
        or re.fullmatch(rf"{_RUN}|{_VALID}|x?times?\d*", str(each.name).lower())
    )


def _run_and_valid(stored: Stored, clocks: list[Any]) -> tuple[Any, Any]:
    """A lone clock that does not say that it is the run is given second, to be judged later."""

    def first(*found: Any, but: Any = None) -> Any:
        names = {each.name for each in clocks} - {None if but is None else but.name}
        own = sorted((e for e in found if e.name in names), key=stored.belongs_to_another)
        return own[0] if own else None

    run = first(
        *stored.by_attributes("forecast_reference_time"),
        *stored.having(lambda each: attribute(each, "_CoordinateAxisType") == "RunTime"),
        *stored.by_name(_RUN),
        *stored.having(lambda each: _is_called(each, r"initial|reference time")),
    )
    valid = first(*stored.having(_says_valid), but=run)
    axes = [*stored.having(lambda each: each.name in stored.data.dims), *stored.by_attributes("T")]
    plain = [*axes, *stored.by_name(r"times?\d*")]
    if valid is None:
        valid = first(*plain, *(clocks if run is None else ()), but=run)
    elif run is None:
        run = first(*plain, but=valid)
    if run is None and valid is None:
        raise stored.error("has no time; give it a coordinate like 'hours since 2001-01-01'")
    return run, valid


def _says_valid(clock: Any) -> bool:
    return bool(re.fullmatch(_VALID, str(clock.name).lower())) or _is_called(clock, "valid|verif")


def _is_called(clock: Any, words: str) -> bool:
    return bool(re.search(rf"\b({words})", attribute(clock, "long_name").lower()))


def _start_and_ahead(stored: Stored, run: Any, valid: Any, lead: Any) -> tuple[Any, Any]:
    """The run and the lead [s], from whichever of the three the file has."""
    start: Any = None if run is None else calendars.date_seconds(stored, run)
    end = None if valid is None else calendars.date_seconds(stored, valid)
    if lead is None:
        if start is None:
            start = end if (stated := _run_in_attributes(stored, valid)) is None else stated
        return start, (start if end is None else end) - start
    ahead = calendars.duration_seconds(stored, lead)
    if start is not None and end is not None and (abs(end - start) > 0).any():
        if _has_unit(lead) and (abs(end - start - ahead) > 60).any():
            sums = f"{run.name} plus {lead.name} is not {valid.name}"
            raise stored.error(f"has times that disagree: {sums}; drop the one that is wrong")
        return start, end - start
    if not _has_unit(lead) and ahead.any():
        cause = f"has a lead, {lead.name}, with no `units`; it is taken to be in hours"
        stored.tell("grid-lead", cause)
    if start is None:
        start = end - ahead if ahead.any() and _is_valid_time(stored, valid, lead) else end
    return start, ahead


def _has_unit(lead: Any) -> bool:
    return calendars.is_duration(lead) or "hour" in str(lead.name).lower()


def _is_valid_time(stored: Stored, clock: Any, lead: Any) -> bool:
    """Of the only clock beside a lead. By custom it is the run; by CF, a `time` is not."""
    if _says_valid(clock):
        return True
    is_time = attribute(clock, "standard_name") == "time"
    is_period = attribute(lead, "standard_name") == "forecast_period"
    own_axis = not set(lead.dims) <= set(clock.dims)
    if is_time and is_period and not own_axis:
        return True
    if not is_time and (own_axis or np.ptp(lead.values) == 0):
        return False
    if is_time:
        is_valid = is_period or not own_axis
    else:  # a list of maps, which has many leads from few runs
        dates = calendars.date_seconds(stored, clock)
        starts = dates - calendars.duration_seconds(stored, lead)
        is_valid = len(np.unique(starts)) < len(np.unique(dates))
    taken = "the valid time" if is_valid else "the run"
    mend = _NAME_THE_RUN if is_valid else "call it valid_time"
    stored.tell(
        "grid-run",
        f"does not prove whether {clock.name} is the run or the valid time; it is taken for "
        f"{taken}. If it is not, {mend}",
    )
    return is_valid


def _run_in_attributes(stored: Stored, clock: Any) -> Any:
    """WRF gives its start as an attribute of the file, and wgrib2 as one of the time."""
    import xarray

    if attribute(clock, "reference_time_type") in ("1", "3"):  # one run for the whole file
        return xarray.Variable((), float(clock.attrs["reference_time"]))
    attributes = {**stored.dataset.attrs, **stored.data.attrs}
    for key, text in attributes.items():
        is_run = re.fullmatch(_RUN_ATTRIBUTES, str(key).lower())
        if is_run and (start := calendars.date_in_text(text)) is not None:
            if key != "SIMULATION_START_DATE":
                cause = f"is taken as a forecast from {text}, by the attribute {key}"
                stored.tell("grid-run", f"{cause}; drop that if these are analyses")
            return xarray.Variable((), start)
    for key, value in attributes.items():
        if re.fullmatch(_LEAD, str(key).lower()) and re.match(r"0*[1-9]", str(value)):
            cause = f"is read as analyses, though it has the attribute {key}"
            stored.tell("grid-lead", f"{cause}; if it is a forecast, give it a coordinate `step`")
    return None
