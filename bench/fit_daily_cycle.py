"""Fits the three constants of the nowcast's daily cycle to the reports of 18 March 1995.

That case has no upper winds and is not scored. The 1991 case plays no part.
"""

import numpy as np
from common import folder
from scipy.optimize import least_squares

from port.methods.advection.deck import AdvectDeck
from port.methods.advection.editing import edited
from port.methods.advection.local import DailyCycle, filled
from port.methods.advection.surface import read_surface

DECK = {
    "SURFACE": folder("WXPORT_WEATHER") / "forecast" / "advection" / "1995-03-18_surface.csv.xz",
    "TEMPERATURE": "T:C",
    "DEW_POINT": "TD:C",
    "SPEED": "SPD:m/s",
    "VISIBILITY": "VIS:km",
    "ELEVATION": "elev:m",
    "COVER": ("CC1", "CC2", "CC3", "CC4"),
    "COVER_CODE": "oktas",
    "BASES": ("ZCL1:m", "ZCL2:m", "ZCL3:m", "ZCL4:m"),
    "WEATHER": "WX1",
    "WEATHER_CODE": "wmo",
}

network = read_surface(AdvectDeck.read(DECK))
values, _ = edited(network, slice(None))
north, east = network.latitude, network.longitude
kept = (north > 25) & (north < 50) & (east > -125) & (east < -65)
temperature, cloud = values["temperature"][:, kept], filled(values["cloud"], 0.5)[:, kept]


def unexplained(constants):
    """The changes over three and six hours that the cycle leaves."""
    rest = temperature - DailyCycle(*constants).departures(
        network.hours[0], north[kept], east[kept], cloud
    )
    changes = np.concatenate([(rest[span:] - rest[:-span]).ravel() for span in (3, 6)])
    return changes[np.isfinite(changes)]


gain, lag, loss = least_squares(unexplained, [20, 3, 0.5]).x
print(f"gain {gain:.1f} C, lag {lag:.1f} h, overcast loss {loss:.2f}")
