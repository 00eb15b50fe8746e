"""Solves, on whole columns, rows that each start from the TM that the row before left."""

import numpy as np

from port.fortran.real import Array, Mask, Real, where
from port.programs.heat_budget import Forcing, Iteration, iterate

_LANES = 4096  # enough rows in one step for numpy's cost per call not to matter
_MOST_LAPS = 2


def solve_in_turn(tm: Real, new_ta: Mask, forcing: Forcing, tmerr: float, passes: int) -> Iteration:
    """The first row starts from `tm`, and a row with a new TA from that TA.

    Starts are guessed, and a row whose start proves different is solved again until none does.
    The result is therefore the original's, whatever the guesses were.
    """
    rows = np.arange(len(new_ta))
    fixed = new_ta | (rows == 0)
    start = where(new_ta | (rows > 0), forcing.ta, tm)
    solved = Iteration(start.copy(), start.copy(), start.copy(), np.zeros(len(rows), dtype=bool))

    def solve(some: Array) -> Real:
        part = iterate(start[some], forcing.rows(some), tmerr, passes)
        for column, own in zip(solved, part, strict=True):
            column[some] = own  # type: ignore[index]
        return part.next_tm

    # Lanes of consecutive rows advance side by side. Each runs on into the next lane until
    # their TMs agree, which is soon, because the iteration forgets where it began.
    length = len(rows) // _LANES | 1  # odd, so that the lanes do not share cache sets
    waiting, follows = np.ones(len(rows), dtype=bool), np.append(~fixed, False)
    front = np.flatnonzero(fixed | (rows % length == 0))
    for _ in range(_MOST_LAPS * length):
        waiting[front] = False
        left = solve(front)
        going = follows[front + 1]
        front, left = front[going] + 1, left[going]
        changed = waiting[front] | _differ(left, start[front])
        front = front[changed]
        if not front.size:
            return solved
        start[front] = left[changed]

    # A row that passes its first test leaves TM alone, so where E barely moves, TM is not
    # forgotten. Hand it to the whole run of such rows at once: each round settles a move of TM.
    moves_tm = np.append(fixed | (solved.next_tm != start), True)
    waiting[front] = True
    # Only the earliest are taken, since a later one's start may change many times yet.
    while (front := np.flatnonzero(waiting)[: _LANES // 2 + 1]).size:
        waiting[front] = False
        moves_tm[front] = solve(front) != start[front]
        movers = np.flatnonzero(moves_tm)
        runs = np.unique(np.searchsorted(movers, front, side="right"))
        lengths = movers[runs] - movers[runs - 1]
        wanted = solved.next_tm[np.repeat(movers[runs - 1], lengths)]
        reached = np.arange(lengths.sum()) + np.repeat(movers[runs] + 1 - lengths.cumsum(), lengths)
        wanted, reached = wanted[follows[reached]], reached[follows[reached]]
        changed = _differ(wanted, start[reached])
        start[reached[changed]], waiting[reached[changed]] = wanted[changed], True
    return solved


def _differ(one: Real, other: Real) -> Mask:
    return (one != other) & ((one == one) | (other == other))  # two NaNs are alike
