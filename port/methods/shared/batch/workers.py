"""Where the files of a batch are worked on: here, or in other processes of this machine."""

import os
import signal
import sys
from collections.abc import Callable, Generator, Iterable
from contextlib import ExitStack, closing, suppress
from multiprocessing import get_context, parent_process, resource_tracker
from multiprocessing.connection import wait
from threading import Thread
from typing import Any, TypeAlias

from port.core.caller import option
from port.core.interrupts import STOP_SIGNALS, interrupts_held

Row: TypeAlias = dict[str, Any]
Job: TypeAlias = Callable[[str, Any], Row]
Tasks: TypeAlias = Iterable[tuple[int, str, Any]]
"""Each file's place in the batch, its name, and its bytes or its weather in memory."""
Finished: TypeAlias = Generator[tuple[int, Row], None, None]

# Windows waits on at most 63 handles. Python's own pool keeps two of them in hand.
_MOST_WINDOWS_PROCESSES = 61


class WorkersLost(Exception):
    """The batch cannot go on. The message says why, in one line."""


def run_here(job: Job, tasks: Tasks) -> Finished:
    for place, name, content in tasks:
        yield place, job(name, content)


def run_in_processes(job: Job, tasks: Tasks, count: int) -> Finished:
    """Each process has a pipe of its own, so that its death is seen and blocks no other."""
    if sys.platform == "win32":
        count = min(count, _MOST_WINDOWS_PROCESSES)
    busy: dict[Any, tuple[int, str]] = {}
    died_on: list[str] = []

    def collect() -> Finished:
        ready: list[Any] = wait(list(busy))
        for pipe in ready:
            place, name = busy.pop(pipe)
            try:
                answer = pipe.recv()
            except (EOFError, OSError):
                died_on.append(name)
                continue
            if isinstance(answer, Exception):
                raise answer
            yield place, answer

    with ExitStack() as cleanup:
        pipes = [_start_process(cleanup) for _ in range(count)]
        for place, name, content in tasks:
            if len(busy) == count:
                yield from collect()
            if died_on:
                break
            idle = next(pipe for pipe in pipes if pipe not in busy)
            busy[idle] = place, name
            with suppress(OSError):  # `collect` finds the pipe closed
                idle.send((job, name, content))
        while busy:
            yield from collect()
    if died_on:
        raise WorkersLost(
            f"{option('jobs')}: the process for {died_on[0]} died (if memory ran out, use fewer)"
        )


def _start_process(cleanup: ExitStack) -> Any:
    context = get_context("spawn")
    if sys.platform != "win32":
        resource_tracker.ensure_running()  # its first start would unblock the signals
    ours, theirs = context.Pipe()
    cleanup.enter_context(closing(ours))
    process = context.Process(target=_serve, args=(theirs,), daemon=True)
    with interrupts_held(), closing(theirs):
        process.start()
        cleanup.callback(process.join)
        cleanup.callback(process.kill)
    return ours


def _serve(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent
    if sys.platform != "win32":
        signal.pthread_sigmask(signal.SIG_UNBLOCK, STOP_SIGNALS)
    Thread(target=_end_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            job, name, content = pipe.recv()
            try:
                answer = job(name, content)
            except Exception as error:  # the parent raises it
                answer = error
            pipe.send(answer)


def _end_with_parent() -> None:
    if parent := parent_process():
        parent.join()
        os._exit(1)
