"""BLOCK DATA: the charts of EPA-660/2-73-003 as the programs tabulate them.

Each table is laid out with a column per value of its first axis and a row per value of its
second. A few slopes disagree with their parent table; they are kept as printed.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from port.fortran.real import Real

ATMOSPHERE = {"A1PRME": 0.81, "A2PRME": 0.708, "RG": 0.2, "DA": 0.07, "DS": 0.0}


class Axis(NamedTuple):
    first: float
    step: float
    size: int


class Table(NamedTuple):
    x: Axis
    y: Axis
    rows: str

    def transposed(self) -> "Table":
        columns = zip(*(row.split() for row in self.rows.strip().splitlines()), strict=True)
        return Table(self.y, self.x, "\n".join(" ".join(column) for column in columns))


class Stored(NamedTuple):
    """A table as the look-ups take it. The arrays have an unused element 0, to count from 1."""

    fxy: Real
    x: Real
    dx: Real
    m: int
    y: Real
    dy: Real
    n: int


def stored(table: Table, like: Real) -> Stored:
    """The table in the numbers of the machine that `like` belongs to."""
    return _stored(table, type(like))  # type: ignore[arg-type]


@cache
def _stored(table: Table, real: type[Real]) -> Stored:
    def axis(of: Axis) -> tuple[Real, Real, int]:
        points = np.round(of.first + of.step * np.arange(-1, of.size), 6)
        return real.of(points), real.of(of.step), of.size

    fxy = np.zeros((table.x.size + 1, table.y.size + 1))
    fxy[1:, 1:] = np.array(table.rows.split(), dtype=float).reshape(table.y.size, -1).T
    return Stored(real.of(fxy), *axis(table.x), *axis(table.y))


RADIATION_RATIO = Axis(0.5, 0.05, 10)
BRUNT_TEMPERATURE = Axis(28.0, 4.0, 17)
HUMIDITY = Axis(10.0, 10.0, 10)
VAPOUR_TEMPERATURE = Axis(40.0, 10.0, 7)
SOLAR_ANGLE = Axis(0.0, 10.0, 9)
CLOUD_COVER = Axis(3.0, 3.5, 3)

# Brunt's coefficient (Figure 2)
BC = Table(
    RADIATION_RATIO,
    BRUNT_TEMPERATURE,
    """
     .71  .705    .7    .69   .675   .655   .62    .59   .535    .45
     .72  .715   .71     .7   .685   .665   .64   .605   .555    .48
    .725   .72  .715   .705    .69   .675   .65    .62   .575    .51
     .73  .725   .72    .71     .7   .685   .66   .635   .595    .54
    .735   .73  .725   .715   .705   .695   .67    .65   .615    .56
     .74  .735   .73    .72    .71     .7   .68    .66    .63  .5825
     .74   .74  .735   .725   .715    .71   .69    .67  .6425  .6025
     .74   .74   .74    .73    .72   .715    .7  .6825    .66  .6225
     .74   .74   .74   .735   .725    .72  .705    .69    .67    .64
     .74   .74   .74  .7375    .73  .7225   .71     .7    .68   .655
     .74   .74   .74    .74   .735   .725  .715   .705    .69    .67
     .74   .74   .74    .74  .7375    .73   .72    .71     .7  .6825
     .74   .74   .74    .74    .74  .7325  .725   .715    .71     .7
     .74   .74   .74    .74    .74   .735   .73    .72  .7175  .7075
     .74   .74   .74    .74    .74  .7375  .735   .725    .72  .7125
     .74   .74   .74    .74    .74    .74  .735    .73  .7275    .72
     .74   .74   .74    .74    .74    .74  .735   .735   .735    .73
    """,
)
# Vapour pressure of the air [mm Hg] (Figure 3)
EA = Table(
    HUMIDITY,
    VAPOUR_TEMPERATURE,
    """
     .5  1.1     2   2.5     3   3.8   4.5     5   5.5     6
      1    2   2.8   3.9   4.8   5.5   6.5   7.5   8.2   9.1
    1.5  2.8     4   5.1   6.8     8   9.2  10.6    12  13.1
      2    4   5.5   7.5   9.3  11.2    13    15    17  18.8
    2.5  5.2     8  10.5    13  15.9  18.1    21  23.4    26
    3.5    7  10.9    14  17.9  21.6    25  28.8    32    36
      5   10  14.9  19.8  24.5  29.3  34.2  39.1    44    49
    """,
)
# Reflectivity of water to short-wave radiation (Figure 4)
RSR = Table(
    SOLAR_ANGLE,
    CLOUD_COVER,
    """
    .55  .25  .125   .08  .06   .05  .045   .04  .035
    .45  .18    .1   .07  .06   .05  .045   .04  .035
    .25  .14   .09  .075  .06  .055   .05  .045   .04
    """,
)
# Slope of BC with the radiation ratio
PBCR = Table(
    RADIATION_RATIO,
    BRUNT_TEMPERATURE,
    """
    -.1  -.1   -.2   -.3   -.4   -.7   -.6  -1.1  -1.8      -2
    -.1  -.1   -.2   -.3   -.4   -.5   -.7    -1  -1.5   -1.75
    -.1  -.1   -.2   -.3   -.3   -.5   -.6   -.9  -1.3    -1.5
    -.1  -.1   -.2   -.2   -.3   -.5   -.5   -.8  -1.1   -1.25
    -.1  -.1   -.2   -.2   -.2   -.5   -.4   -.7  -1.1    -1.2
    -.1  -.1   -.2   -.2   -.2   -.4   -.4   -.6  -.95  -1.125
      0  -.1   -.2   -.2   -.1   -.4   -.4  -.55   -.8   -.925
      0    0   -.2   -.2   -.1   -.3  -.35  -.45  -.75     -.9
      0    0   -.1   -.2   -.1   -.3   -.3   -.4   -.6     -.7
      0    0  -.05  -.15  -.15  -.25   -.2   -.4   -.5    -.55
      0    0     0   -.1   -.2   -.2   -.2   -.3   -.4    -.45
      0    0     0  -.05  -.15   -.2   -.2   -.2  -.35   -.425
      0    0     0     0  -.15  -.15   -.2   -.1   -.2    -.25
      0    0     0     0   -.1   -.1   -.2  -.05   -.2   -.275
      0    0     0     0  -.05  -.05   -.2   -.1  -.15   -.175
      0    0     0     0     0   -.1   -.1  -.05  -.15     -.2
      0    0     0     0     0   -.1     0     0   -.1    -.15
    """,
)
# Slope of BC with air temperature
PBCT = Table(
    RADIATION_RATIO,
    BRUNT_TEMPERATURE,
    """
     .0025   .0025   .0025   .0025   .0025   .0025    .005  .00375    .005   .0075
    .00125  .00125  .00125  .00125  .00125   .0025   .0025  .00375    .005   .0075
    .00125  .00125  .00125  .00125   .0025   .0025   .0025  .00375    .005   .0075
    .00125  .00125  .00125  .00125  .00125   .0025   .0025  .00375    .005    .005
    .00125  .00125  .00125  .00125  .00125  .00125   .0025   .0025  .00375    .006
         0  .00125  .00125  .00125  .00125   .0025   .0025   .0025  .00306    .005
         0       0  .00125  .00125  .00125  .00125   .0025  .00306   .0044    .005
         0       0       0  .00125  .00125  .00125  .00125   .0019   .0025   .0044
         0       0       0   .0006  .00125   .0006  .00125   .0025   .0025    .004
         0       0       0   .0006  .00125   .0006  .00125  .00125   .0025    .004
         0       0       0       0   .0006  .00125  .00125  .00125   .0025   .0031
         0       0       0       0   .0006   .0006  .00125  .00125    .005   .0044
         0       0       0       0       0   .0006  .00125  .00125   .0019   .0019
         0       0       0       0       0   .0006  .00125  .00125   .0006  .00125
         0       0       0       0       0   .0006       0  .00125   .0019   .0019
         0       0       0       0       0       0       0  .00125   .0019   .0025
         0       0       0       0       0       0       0       0       0       0
    """,
).transposed()
# Slope of EA with humidity
PEARH = Table(
    HUMIDITY,
    VAPOUR_TEMPERATURE,
    """
    .06  .09  .05  .05  .08  .07  .05  .05  .05   .05
     .1  .08  .11  .09  .07   .1   .1  .07  .09    .1
    .13  .12  .11  .17  .12  .12  .14  .14  .11  .095
     .2  .15   .2  .18  .19  .18   .2   .2  .18   .17
    .27  .28  .25  .25  .29  .22  .29  .24  .26   .27
    .35  .39  .31  .39  .37  .34  .38  .32   .4   .44
     .5  .49  .49  .47  .48  .49  .51  .49   .5  .505
    """,
)
# Slope of EA with air temperature
PEATA = Table(
    HUMIDITY,
    VAPOUR_TEMPERATURE,
    """
     .05  .09   .08   .14   .18  .17     .2    .25   .27   .29
     .05  .08   .12   .12    .2  .25    .27    .31   .38    .4
     .05  .12   .15   .24   .25  .32    .38    .44   .55   .57
     .05  .12   .25    .3   .37  .47    .51     .6   .64   .72
      .1  .18   .29   .35   .49  .57    .69    .78   .86     1
     .15   .3    .4   .58   .66  .77    .88   1.03   1.2   1.3
    .175  .36  .455  .695  .745  .87  1.035  1.155  1.37  1.45
    """,
).transposed()
# Slope of RSR with cloud cover
PRSRCC = Table(
    SOLAR_ANGLE,
    CLOUD_COVER,
    """
    -.028   -.02  -.007  -.003  0      0      0      0      0
    -.056  -.011  -.003  .0014  0  .0014  .0014  .0014  .0014
    -.057  -.011  -.003  .0014  0  .0014  .0014  .0014  .0014
    """,
).transposed()
