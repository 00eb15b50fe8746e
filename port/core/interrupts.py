"""The signals that ask a run to stop, and a way to put them off for a moment."""

import signal
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

STOP_SIGNALS = [
    signal.Signals[name] for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)
]


def stop_as_on_ctrl_c() -> None:
    """Make each of them unwind the run, so that unfinished files and workers are removed."""
    for number in STOP_SIGNALS:
        if signal.getsignal(number) != signal.SIG_IGN:  # as nohup leaves SIGHUP
            signal.signal(number, _interrupt)


def _interrupt(number: int, frame: object) -> None:
    if sys.platform != "win32":  # a closing terminal sends it twice
        signal.signal(signal.SIGHUP, lambda number, frame: None)
    raise KeyboardInterrupt


@contextmanager
def interrupts_held() -> Iterator[None]:
    """A stop that is asked for within the block takes effect at its end.

    A process started within it begins with these signals blocked, where the system allows.
    """
    held: list[int] = []
    try:
        with ExitStack() as restore:
            with suppress(ValueError):  # only the main thread has handlers
                for number in STOP_SIGNALS:
                    if signal.getsignal(number) not in (None, signal.SIG_IGN):
                        before = signal.signal(number, lambda caught, frame: held.append(caught))
                        restore.callback(signal.signal, number, before)
            if sys.platform != "win32":
                mask = signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)
                restore.callback(signal.pthread_sigmask, signal.SIG_SETMASK, mask)
            yield
    finally:
        if held:
            signal.raise_signal(held[0])
