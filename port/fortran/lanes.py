"""Solves, on whole columns, chains of rows that each start from what the row before left.

A chain is cut into lanes, which advance side by side from guessed starts. Each lane runs on into
the next until it finds a row that already had the right start. That is usually soon, because an
iteration forgets where it began. Guesses decide only how long this takes, never the result.
"""

import numpy as np

from port.core.arrays import Array, Integers, Mask
from port.fortran.formula import Formula

LANES = 8192
_ROWS_WORTH_A_STEP = 2500  # a step's fixed cost, as the number of rows that cost as much
_NARROWEST_WINDOW = 64
_FEWEST_IN_A_WINDOW = 4


class Chains:
    """`formula` gives a pass's result, and whether the row leaves the loop without taking it."""

    def __init__(self, formula: Formula, most_passes: int, first: Array, afresh: Mask) -> None:
        self._formula, self._most_passes = formula, most_passes
        size = len(first)
        self._follows = np.append(~afresh, False)
        self._begun = np.append(afresh, True)
        self.start = np.append(first, first[:1])
        self.argument = np.empty_like(first)
        """Of each row's latest pass, as is `result`."""
        self.result = np.empty_like(first)
        self.left = self.start.copy()
        """The variable as that pass left it."""
        self.passes = np.zeros(size + 1, dtype=np.int8)

        self._begun[:: size // LANES | 1] = True  # odd, so that lanes do not share cache sets
        front = self._with_guesses(np.flatnonzero(self._begun[:size]))
        self._without_guesses(front, chain=np.cumsum(afresh))
        self.start, self.left, self.passes = self.start[:size], self.left[:size], self.passes[:size]

    def _with_guesses(self, front: Integers) -> Integers:
        """Advances all lanes, for as long as that promises to be the faster way."""
        spent, moving = 0.0, 1.0
        while front.size and spent < 10 + moving * len(self.result) / 4:
            width = min(_ROWS_WORTH_A_STEP // len(front), _NARROWEST_WINDOW)
            if width >= _FEWEST_IN_A_WINDOW:
                front, taken, leaves = self._step_in_windows(front, width)
                leaves = leaves[taken]
                spent += 1 + taken.size / _ROWS_WORTH_A_STEP
            else:
                argument = self.left.take(front)
                result, leaves = self._formula(argument, front)
                spent += 1 + len(front) / _ROWS_WORTH_A_STEP
                front = self._advance(front, argument, result, leaves)
            moving = 0.8 * moving + 0.2 * (1 - np.count_nonzero(leaves) / len(leaves))
        return front

    def _without_guesses(self, front: Integers, chain: Integers) -> None:
        """Advances only each chain's earliest lane, whose start is sure."""
        width, waiting = _NARROWEST_WINDOW, np.zeros(len(self.result), dtype=bool)
        waiting[front] = True
        while front.size:
            earliest = np.append(True, chain[front[1:]] != chain[front[:-1]])
            lanes = front[earliest]
            width = max(min(width, 2 * LANES // len(lanes)), 1)
            going, taken, _ = self._step_in_windows(lanes, width)
            waiting[(lanes[:, None] + np.arange(width))[taken]] = False
            waiting[going] = True
            front = np.flatnonzero(waiting)
            if taken[:, -1].any():
                width *= 2
            elif not taken[:, width // 4].any():
                width = max(width // 2, _NARROWEST_WINDOW)

    def _step_in_windows(self, lanes: Integers, width: int) -> tuple[Integers, Mask, Mask]:
        """Tries the next `width` rows of each lane at once, up to the first that stays in the loop.

        A row that leaves on its first pass changes nothing, so where most do, a wrong start is
        never forgotten, but the rows can share one start. Gives the rows that now need a pass,
        and for each place in the windows whether its pass was taken and whether it left.
        """
        size = len(self.result)
        window = np.minimum(lanes[:, None] + np.arange(width), size)
        rows = np.minimum(window, size - 1).ravel()
        argument = np.repeat(self.left[lanes], width)
        result, leaves = self._formula(argument, rows)

        reached = self._needs(window.ravel(), argument).reshape(window.shape)
        reached[:, 1:] &= leaves.reshape(window.shape)[:, :-1]
        reached[:-1] &= window[:-1] < lanes[1:, None]
        reached[:, 0] = True
        taken = np.logical_and.accumulate(reached, axis=1)
        entered = np.flatnonzero(taken & (window != lanes[:, None]))
        self._begin(rows[entered], argument[entered])
        done = np.flatnonzero(taken)
        going = self._advance(rows[done], argument[done], result[done], leaves[done])
        return going, taken, leaves.reshape(window.shape)

    def _advance(self, rows: Integers, argument: Array, result: Array, leaves: Mask) -> Integers:
        """Records a pass of each of `rows`, and gives the rows that now need one."""
        left = np.where(leaves, argument, result)
        # A result that equals its argument, and still fails the test, will do so to the end.
        stuck = ~leaves & (result == argument)
        passes = np.where(stuck, self._most_passes, self.passes.take(rows) + 1)
        self.argument[rows], self.result[rows] = argument, result
        self.left[rows], self.passes[rows] = left, passes
        finished = leaves | (passes == self._most_passes)
        following = rows + finished
        woken = finished & self._needs(following, left)
        entered = np.flatnonzero(woken)
        self._begin(following[entered], left[entered])
        going: Integers = following[np.flatnonzero(woken | ~finished)]
        once = np.ones(len(going), dtype=bool)
        once[1:] = going[1:] != going[:-1]
        return going[once]

    def _needs(self, rows: Integers, start: Array) -> Mask:
        """Which of `rows` follow another, and have not been begun from this start."""
        bits = f"i{start.itemsize}"  # so that one NaN equals another
        other = self.start.take(rows).view(bits) != start.view(bits)
        needs: Mask = self._follows.take(rows) & (other | ~self._begun.take(rows))
        return needs

    def _begin(self, rows: Integers, start: Array) -> None:
        self.start[rows] = self.left[rows] = start
        self.passes[rows] = 0
        self._begun[rows] = True
