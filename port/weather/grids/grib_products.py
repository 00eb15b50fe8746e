"""What a GRIB message is called: its parameter, and any statistic that stands in its place."""

import re
from typing import Any

# Code table 4.7. An ensemble's mean (0, 1 and 6) is a forecast of the quantity itself.
_MEANS = (0, 1, 6)
_DERIVED = {2: "stdev", 4: "spread", 7: "iqr", 8: "lowest", 9: "highest", 10: "variance"}
# Code table 4.9.
_EVENTS = {
    0: "below_{lower}",
    1: "above_{upper}",
    2: "{lower}_to_{upper}",
    3: "above_{lower}",
    4: "below_{upper}",
}
_ERROR_PROCESSES = (6, 7)
"""Code table 4.3: the error of a forecast, and of an analysis."""
_ERROR_TEMPLATE = 7
PROBABILITY = "prob_"


def parameter_of(message: Any) -> str:
    if message["cfVarName"] != "unknown":
        return str(message["cfVarName"])
    codes = ("discipline", "parameterCategory", "parameterNumber")
    if message["edition"] == 1:
        return f"p{message['table2Version']}_{message['indicatorOfParameter']}"
    return "p" + "_".join(str(message[code]) for code in codes)


def statistic_of(message: Any) -> str:
    """Give a prefix such as `spread_`, or '' if the message holds the parameter itself.

    A template is known by its keys, so that all its variants are too.
    """
    if (event := message.get("probabilityType:int")) is not None:
        if re.search("probab", message.get("name", ""), re.IGNORECASE):  # a parameter of its own
            return ""
        limits = {end: f"{message.get(f'{end}Limit:float', 0):g}" for end in ("lower", "upper")}
        words = _EVENTS.get(event, f"type{event}_{{lower}}_{{upper}}")
        return f"{PROBABILITY}{words.format_map(limits)}_"
    if (percent := message.get("percentileValue:int")) is not None:
        return f"percentile{percent}_"
    if (quantile := message.get("quantileValue:int")) is not None:
        return f"quantile{quantile}of{message['totalNumberOfQuantiles']}_"
    if (derived := message.get("derivedForecast:int", 0)) not in _MEANS:
        return f"{_DERIVED.get(derived, f'derived{derived}')}_"
    if message.get("spatialProcessing") is not None and message["statisticalProcess:int"]:
        return f"area{message['statisticalProcess:int']}_"
    if (
        message.get("typeOfGeneratingProcess:int") in _ERROR_PROCESSES
        or message.get("productDefinitionTemplateNumber:int") == _ERROR_TEMPLATE
    ):
        return "error_"
    return "stdev_" if message.get("dataType") == "es" else ""  # ECMWF's mark in GRIB 1
