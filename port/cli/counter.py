"""The progress line that a long job shows on a terminal."""

import sys
import time

_QUIET_SECONDS, _REDRAW_SECONDS = 1.0, 0.2


class ProgressLine:
    """Silent for a job's first second, and wiped when its count is complete."""

    def __init__(self) -> None:
        self._width, self._due = 0, time.monotonic() + _QUIET_SECONDS

    def __call__(self, done: int, total: int, noun: str) -> None:
        if done >= total:
            self.wipe()
        elif time.monotonic() >= self._due:
            self._draw(f"{done:,} of {total:,} {noun} ({done / total:.0%})")
            self._due = time.monotonic() + _REDRAW_SECONDS

    def wipe(self) -> None:
        if self._width:
            self._draw("")

    def _draw(self, text: str) -> None:
        sys.stderr.write(text.ljust(self._width) + "\r")
        sys.stderr.flush()
        self._width = len(text)
