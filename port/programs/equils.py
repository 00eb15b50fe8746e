"""EQUILS (EPA-660/2-73-003, Figure A-31): equilibrium temperature and its five slopes.

The listing spells the chain rule out five times, once per input. Here each routine's step is
written once and applied to each input's partial derivatives; the terms that the listing sets
to zero stay in, because they decide the sign with which a zero slope prints.
"""

from port.fortran.format import Format
from port.fortran.machine import machine_named
from port.fortran.namelist import DeckSource
from port.fortran.real import Real, sqrt
from port.programs.heat_budget import Sky, balance, fbeta
from port.programs.routines.block_data import PBCR, PBCT, PEARH, PEATA, PRSRCC, tolook
from port.programs.sweep import Program, Rows, Sweep, SweepResult


def _fourth_power(ta: Real) -> Real:
    return (ta + 460.0) ** 3 * (ta + 460.0)


def _black_body(ta: Real) -> Real:
    return 4.15e-8 * _fourth_power(ta)


def _slopes(rows: Rows) -> dict[str, Real]:
    """Partial derivatives of E, with the tangent held fixed (equations 14 to 58)."""
    ta, hs, rh, cc, sa, hsc = (column[rows.outer] for column in rows.weather)
    sky = Sky(*(column[rows.outer] for column in rows.sky))
    zero = ta.of(0.0)

    # XHA
    hsc1 = hsc * rows.factor
    ratsr = hs / hsc1
    pearh, peata = tolook(PEARH, rh, ta), tolook(PEATA, ta, rh)
    root_slope = ta.of(0.031) * 0.5 / sqrt(sky.ea)
    phahs = _black_body(ta) * (tolook(PBCR, ratsr, ta) / hsc1)
    phata = 4.15e-8 * (
        4.0 * (ta + 460.0) ** 3 * (sky.bc + 0.031 * sqrt(sky.ea))
        + _fourth_power(ta) * (tolook(PBCT, ta, ratsr) + root_slope * peata)
    )
    pharh = _black_body(ta) * root_slope * pearh

    # XHAR, XHSR, XHR
    phr = {
        "TA": phata - 0.03 * phata,
        "HS": phahs - 0.03 * phahs + 1.0 - sky.rsr,
        "RH": pharh - 0.03 * pharh,
        "CC": zero - hs * tolook(PRSRCC, cc, sa),
        "W": zero,
    }

    tangent = fbeta(rows.solved.last_tm)
    k, capa, capb, _, capd, _ = balance(tangent, rows.forcing)
    bet26, sqk, wind_share = 0.26 + tangent.slope, k * k, (k - 15.7) / k
    air = (sky.ea - tangent.intercept + 0.26 * ta) / bet26
    through_air = {"TA": wind_share * (peata + 0.26) / bet26, "RH": wind_share * (pearh / bet26)}

    def slope(name: str) -> Real:
        pk = bet26 * rows.b if name == "W" else zero  # XK
        pca = -0.051 * pk / sqk  # XCAPA
        rise = (k * phr[name] - (sky.hr - 1801.0) * pk) / sqk  # XCAPB
        rise = rise + (k * pk - (k - 15.7) * pk) / sqk * air
        pcb = -(rise + through_air[name] if name in through_air else rise)
        pcd = 0.5 / capd * -4.0 * (pca * capb + pcb * capa)  # XCAPD
        return (capa * pcd - (-1.0 + capd) * pca) / (2.0 * capa * capa)  # XEQUIL

    return {f"dE_d{name}": slope(name) for name in phr}


EQUILS = Program(
    passes=5,
    black_body=_black_body,
    row=Format("(F10.2,5F15.2/F17.4,4F15.4)"),  # 500, then 502
    more_columns=_slopes,
)


def run_equils(deck: DeckSource, *, machine: str = "ibm360") -> SweepResult:
    """Run EQUILS on a deck of &IN cases.

    >>> result = run_equils({"TA1": 60})
    >>> result.cases[0].columns["dE_dW"].round(4).tolist()
    [-0.8198]
    """
    return Sweep(EQUILS, deck, machine_named(machine)).result()
