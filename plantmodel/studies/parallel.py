"""Run independent jobs on this machine's cores or on a Dask cluster, and keep each result as it comes.

A job that raises, or that takes its process down with it, fails alone. Results are saved one to a file, under
a digest of what was asked, so a second run does only what is missing, has failed or has changed.
"""

import hashlib
import json
import logging
import os
import pickle
import signal
import threading
import time
import warnings
from collections import Counter, deque
from collections.abc import Callable, Generator, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from itertools import chain
from numbers import Integral
from pathlib import Path
from typing import Any

from _atomic_write import atomic_write
from efi import InputError
from plantmodel.output.folders import make_folder

ATTEMPTS = 2  # a process may be lost through no fault of its job
CONNECT_SECONDS = 10
SECONDS_WITHOUT_WORKERS = 120  # long enough for a cluster to start or replace them
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_LIKELY_CAUSE = "perhaps for lack of memory"

Function = Callable[[Any, Any], Any]


@dataclass(frozen=True)
class JobResult:
    name: str
    value: Any = None
    error: str | None = None
    resumed: bool = False  # read from an earlier run's file


JobResults = Generator[JobResult, None, None]


def run_jobs(
    function: Function,
    jobs: Mapping[str, Any],
    *,
    shared: Any = None,
    store: Path | None = None,
    version: str = "",
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> JobResults:
    """Yield the result of `function(shared, job)` for each named job, in the order in which they end.

    The function returns data that JSON can hold. A saved result is reused when the name, the job's repr and
    `version` all match, so `version` should change whenever `shared` does. `workers` is a number of local
    processes: None for one on each core, 0 to stay in this process. `scheduler` is a Dask cluster's address.
    `progress` is called with the number of jobs done and the number in all.
    """
    check_placement(workers, scheduler)
    files = {}
    if store is not None:
        make_folder(store)
        files = {name: store / f"{_digest(version, name, job)}.json" for name, job in jobs.items()}
    saved = {name: result for name, path in files.items() if (result := _read(name, path))}
    waiting = {name: job for name, job in jobs.items() if name not in saved}
    if workers == 0 or not waiting:
        results = (_attempt(function, shared, name, job) for name, job in waiting.items())
    elif scheduler is not None:
        results = _on_cluster(function, shared, waiting, scheduler)
    else:
        results = _on_cores(function, shared, waiting, workers)
    with closing(results):
        for done, result in enumerate(chain(saved.values(), results), 1):
            if files and result.error is None and not result.resumed:
                with atomic_write(files[result.name]) as path:
                    path.write_text(json.dumps({"name": result.name, "value": result.value}))
            if progress:
                progress(done, len(jobs))
            yield result


def check_placement(workers: int | None, scheduler: str | None) -> None:
    """Refuse what cannot work, which is worth knowing before any long preparation."""
    if workers is not None and not (isinstance(workers, Integral) and workers >= 0):
        raise InputError(f"workers must be a whole number from 0, not {workers!r}")
    if scheduler is None:
        return
    if workers is not None:
        raise InputError("give either a number of local workers or a scheduler, not both")
    try:
        import distributed  # noqa: F401
    except ImportError:
        raise InputError('a scheduler needs Dask: pip install "dask[distributed]"') from None


def _digest(version: str, name: str, job: Any) -> str:
    return hashlib.sha256(repr((version, name, job)).encode()).hexdigest()[:24]


def _read(name: str, path: Path) -> JobResult | None:
    with suppress(OSError, ValueError, KeyError, TypeError):  # a damaged file is a job still to do
        return JobResult(name, json.loads(path.read_text())["value"], resumed=True)
    return None


def _attempt(function: Function, shared: Any, name: str, job: Any) -> JobResult:
    try:
        # Through JSON and back, so that a fresh result is the same as a resumed one.
        return JobResult(name, json.loads(json.dumps(function(shared, job))))
    except Exception as error:
        return _failure(name, error)


def _failure(name: str, error: BaseException) -> JobResult:
    kind = "" if isinstance(error, InputError) else f"{type(error).__name__}: "
    return JobResult(name, error=f"{kind}{error}")


def _on_cores(function: Function, shared: Any, jobs: Mapping[str, Any], workers: int | None) -> JobResults:
    """Each process is a pool of its own, because a pool that loses one process fails all its jobs."""
    import loky

    def new_pool() -> Any:
        return loky.ProcessPoolExecutor(1, initializer=_serve, initargs=(os.getpid(),), env=ONE_THREAD)

    pools = [new_pool() for _ in range(min(workers or loky.cpu_count(), len(jobs)))]
    waiting, attempts = deque(jobs), Counter[str]()
    running: dict[Future, tuple[str, int]] = {}
    try:
        while waiting or running:
            idle = set(range(len(pools))) - {slot for _, slot in running.values()}
            while waiting and idle:
                name, slot = waiting.popleft(), idle.pop()
                attempts[name] += 1
                running[_submit(pools[slot], function, shared, name, jobs[name])] = name, slot
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                name, slot = running.pop(future)
                error = future.exception()
                if not isinstance(error, BrokenExecutor):
                    yield _failure(name, error) if error else future.result()
                    continue
                pools[slot].shutdown(kill_workers=True)
                pools[slot] = new_pool()
                if attempts[name] < ATTEMPTS:
                    waiting.append(name)
                else:
                    yield JobResult(name, error=f"its process died {ATTEMPTS} times, {_LIKELY_CAUSE}")
    finally:
        for pool in pools:
            pool.shutdown(kill_workers=bool(running))


def _serve(parent: int) -> None:
    """A worker leaves Ctrl-C, which reaches every process, to its parent, and ends with it."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":  # elsewhere an orphan keeps its parent's id
        threading.Thread(target=watch, daemon=True).start()


def _submit(pool: Any, *arguments: Any) -> Future:
    try:
        with _interrupts_held():
            return pool.submit(_attempt, *arguments)
    except BrokenExecutor as error:  # the process was lost while idle
        future: Future = Future()
        future.set_exception(error)
        return future


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A process started within this inherits the hold, so Ctrl-C cannot reach it before `_serve` has run."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _on_cluster(function: Function, shared: Any, jobs: Mapping[str, Any], address: str) -> JobResults:
    """Dask itself gives a lost worker's jobs to the others."""
    import distributed

    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with _unlogged("distributed.client"), client:
        # A task can be run again when its worker is lost, which scattered data cannot.
        with warnings.catch_warnings(action="ignore", category=UserWarning):  # that the task is large
            common = client.submit(pickle.loads, pickle.dumps(shared), pure=False)
        running = {
            client.submit(_attempt, function, common, name, job, pure=False): name
            for name, job in jobs.items()
        }
        last_seen = time.monotonic()
        while running and time.monotonic() - last_seen < SECONDS_WITHOUT_WORKERS:
            with client.as_current(), suppress(TimeoutError, distributed.CancelledError):
                distributed.wait(list(running), timeout=1, return_when="FIRST_COMPLETED")
            for future in [future for future in running if future.done()]:
                name = running.pop(future)
                try:
                    result = future.result(timeout=SECONDS_WITHOUT_WORKERS)
                except distributed.CancelledError:
                    result = JobResult(name, error="the scheduler was lost, or it cancelled the job")
                except distributed.KilledWorker:
                    result = JobResult(name, error=f"every worker that took it died, {_LIKELY_CAUSE}")
                except Exception as error:
                    result = _failure(name, error)
                yield result
            with suppress(Exception):  # a scheduler that does not answer has no workers to offer
                if running and client.nthreads():
                    last_seen = time.monotonic()
        for name in running.values():
            yield JobResult(name, error=f"the cluster had no workers for {SECONDS_WITHOUT_WORKERS} seconds")


@contextmanager
def _unlogged(name: str) -> Iterator[None]:
    """Dask logs tracebacks when it loses its scheduler, of which the results already tell."""
    logger = logging.getLogger(name)
    disabled, logger.disabled = logger.disabled, True
    try:
        yield
    finally:
        logger.disabled = disabled
