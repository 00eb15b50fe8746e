"""The files of a batch on a Dask cluster, which is watched so that no wait is endless."""

import logging
import time
import warnings
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from contextlib import ExitStack, contextmanager, suppress
from pkgutil import resolve_name
from typing import Any

from port import __version__
from port.core.caller import option
from port.core.errors import InputError
from port.core.notices import Notice, notify
from port.methods.shared.batch.workers import Finished, Job, Row, Tasks, WorkersLost

_CONNECT_SECONDS = 10
_ANSWER_SECONDS = 30
_WORKER_SECONDS = 30
_POLL_SECONDS = 0.5
_CLOSE_SECONDS = 2
_WAITING_PER_THREAD = 2
# Resolved by a function of Python's own, which a machine without wxport can still unpickle.
# The version comes first, since another may not have the rest.
_VERSION, _NEEDED = "port:__version__", "port.methods.shared.batch.running:SiteJob"


def run_on_cluster(job: Job, tasks: Tasks, address: str) -> Finished:
    """Run the tasks on Dask, raising InputError if it is unfit at first and WorkersLost later."""
    with _without_dask_messages(), _connected(address) as client:
        cluster = _Cluster(client, address)
        try:
            cluster.wait_until_ready()
        except WorkersLost as error:
            raise InputError(str(error), argument="scheduler") from error
        for place, name, content in tasks:
            cluster.submit(job, place, name, content)
            yield from cluster.collect(until=_WAITING_PER_THREAD * sum(cluster.threads.values()))
        yield from cluster.collect(until=0)


def _run_on_version(version: str, job: Job, name: str, content: object) -> Row:
    """Run a job on a worker, which may have joined since the workers were last checked."""
    if version != __version__:
        raise RuntimeError(f"it has wxport {__version__}, not {version}")
    return job(name, content)


class _Cluster:
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._executor = client.get_executor(pure=False)
        self._running: dict[Future[Row], tuple[int, str]] = {}
        self._empty_since: float | None = None
        self.threads: dict[str, int] = {}
        """Of each worker that is known to have this version of wxport."""

    def wait_until_ready(self) -> None:
        for name in (_VERSION, _NEEDED):
            try:
                with self._asking():
                    answer = self._client.run_on_scheduler(
                        resolve_name, name, callback_timeout=_ANSWER_SECONDS
                    )
            except (ImportError, AttributeError) as error:
                answer = error
            self._check_answer("the scheduler", name, answer)
        self._check_workers()
        if not self.threads:
            message = f"has no worker yet; waiting up to {_WORKER_SECONDS} seconds for one"
            notify(Notice("no-worker", 1, f"{option('scheduler', self._address)}: {message}"))
        while not self.threads:
            time.sleep(_POLL_SECONDS)
            self._check_workers()

    def submit(self, job: Job, place: int, name: str, content: object) -> None:
        try:
            future = self._executor.submit(_run_on_version, __version__, job, name, content)
        except Exception as error:  # what a closed client raises depends on Dask's version
            raise self._scheduler_gone() from error
        self._running[future] = place, name

    def collect(self, until: int) -> Finished:
        """Yields rows until no more than `until` files are left with the cluster."""
        while len(self._running) > until:
            done = wait(self._running, _POLL_SECONDS, FIRST_COMPLETED).done
            failed = [each for each in done if each.cancelled() or each.exception()]
            for future in done.difference(failed):
                yield self._running.pop(future)[0], future.result()
            if failed or not done:
                self._check_workers()
            if failed:
                raise self._failure(failed[0])

    def _check_workers(self) -> None:
        with self._asking():
            threads = self._client.nthreads(callback_timeout=_ANSWER_SECONDS)
            for name in (_VERSION, _NEEDED):
                new = [worker for worker in threads if worker not in self.threads]
                for worker, answer in self._imported_on(new, name).items():
                    if isinstance(answer, OSError):  # it has just gone, which Dask will find
                        del threads[worker]
                    else:
                        self._check_answer(f"the worker at {worker}", name, answer)
        self.threads = threads
        if threads:
            self._empty_since = None
        elif self._empty_since is None:
            self._empty_since = time.monotonic()
        elif time.monotonic() - self._empty_since > _WORKER_SECONDS:
            raise self._lost(f"has had no worker for {_WORKER_SECONDS} seconds")

    def _imported_on(self, workers: list[str], name: str) -> dict[str, object]:
        if not workers:
            return {}
        answers: dict[str, object] = self._client.run(
            resolve_name,
            name,
            workers=workers,
            on_error="return",
            callback_timeout=2 * _ANSWER_SECONDS,  # Dask itself tries a dead worker for 30
        )
        return answers

    @contextmanager
    def _asking(self) -> Iterator[None]:
        if self._client.status != "running":
            raise self._scheduler_gone()
        try:
            yield
        except (OSError, RuntimeError, CancelledError) as error:
            raise self._scheduler_gone() from error

    def _failure(self, future: Future[Row]) -> WorkersLost:
        from distributed import KilledWorker

        name = self._running[future][1]
        if future.cancelled():
            return self._lost(f"the scheduler dropped the work on {name}")
        error = future.exception()
        if isinstance(error, KilledWorker):
            return self._lost(f"each worker that took {name} died")
        return self._lost(f"a worker failed on {name} ({_first_line(error)})")

    def _check_answer(self, who: str, name: str, answer: object) -> None:
        """Refuse a machine that could not import `name`, or that has another version."""
        if isinstance(answer, Exception):
            cause = f"{who} lacks this version of wxport[analysis] ({_first_line(answer)})"
            raise self._lost(f"{cause}; install it there")
        if name == _VERSION and answer != __version__:
            cause = f"{who} has wxport {answer}, and this is {__version__}"
            raise self._lost(f"{cause}; install wxport[analysis]=={__version__} there")

    def _scheduler_gone(self) -> WorkersLost:
        return self._lost("the scheduler stopped answering")

    def _lost(self, cause: str) -> WorkersLost:
        return WorkersLost(f"{option('scheduler', self._address)}: {cause}")


def _first_line(error: BaseException | None) -> str:
    return str(error).partition("\n")[0] or type(error).__name__


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    from distributed import Client

    try:
        client: Any = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        cause = f"{option('scheduler', address)}: no Dask scheduler answers there"
        raise InputError(cause, argument="scheduler") from error
    try:
        yield client
    finally:
        with suppress(OSError):
            client.close(timeout=_CLOSE_SECONDS)


@contextmanager
def _without_dask_messages() -> Iterator[None]:
    """Dask logs pages about a failure that is reported here in one line."""
    from distributed.versions import VersionMismatchWarning

    with ExitStack() as restore, warnings.catch_warnings():
        warnings.simplefilter("ignore", VersionMismatchWarning)
        warnings.filterwarnings("ignore", "Sending large graph")
        for name in ("distributed", "distributed.client", "tornado.application", "asyncio"):
            logger = logging.getLogger(name)
            restore.callback(logger.setLevel, logger.level)
            logger.setLevel(logging.CRITICAL + 1)
        yield
