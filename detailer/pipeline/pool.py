"""Independent tasks on a pool of spawned processes."""

from __future__ import annotations

import gc
import os
import signal
import sys
import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from importlib import import_module
from multiprocessing import connection, parent_process
from multiprocessing.context import SpawnContext, SpawnProcess
from types import ModuleType
from typing import Any, TypeVar

Value = TypeVar("Value")

Progress = Callable[[str, int, int], None]
"""Told the stage, how many of its tasks are done, and how many it has."""

# The arrays are small, so a numerical library's own threads would only fight the pool's.
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
_USUAL_MOST = 8
_WINDOWS_MOST = 61
# Hardly any object here is part of a cycle, and Python's default of 700 looks for them too often.
_OBJECTS_BETWEEN_COLLECTIONS = 50_000
_starting = threading.Lock()


class _Worker(SpawnProcess):
    def start(self) -> None:
        # A spawned process first runs the caller's script again, which never ends well in a
        # script with no __main__ guard. No task needs that script, so it is hidden.
        with _starting:
            script = sys.modules["__main__"]
            earlier = {name: os.environ[name] for name in _ONE_THREAD if name in os.environ}
            try:
                sys.modules["__main__"] = ModuleType("__main__")
                os.environ.update(_ONE_THREAD)
                super().start()
            finally:
                sys.modules["__main__"] = script
                for name in _ONE_THREAD:
                    os.environ.pop(name, None)
                os.environ.update(earlier)


class _Context(SpawnContext):
    """Remembers its workers, so that an interrupt need not wait for their tasks."""

    def __init__(self) -> None:
        self.workers: list[_Worker] = []

    def Process(self, *args: Any, **kwargs: Any) -> _Worker:  # type: ignore[override]
        self.workers.append(_Worker(*args, **kwargs))
        return self.workers[-1]


class _Pool:
    """Its workers start as tasks need them, and start afresh after a stop."""

    def __init__(self, jobs: int | None) -> None:
        if jobs is not None and jobs < 1:
            raise ValueError("jobs must be at least 1")
        self.size = min(jobs or min(_cores(), _USUAL_MOST), _WINDOWS_MOST)
        self._context = _Context()
        self._executor: ProcessPoolExecutor | None = None

    def submit(self, task: Callable[[], Value]) -> Future[Value]:
        if self._executor is None:
            self._executor = ProcessPoolExecutor(self.size, self._context, _prepare_worker)
        return self._executor.submit(task)

    def stop(self) -> None:
        """At once, whatever the workers are doing."""
        for worker in self._context.workers:
            if worker.is_alive():
                worker.terminate()
        if self._executor:
            self._executor.shutdown()
        self._context, self._executor = _Context(), None


_kept: ContextVar[_Pool | None] = ContextVar("kept", default=None)


@contextmanager
def kept_workers(jobs: int | None, preload: str = "") -> Iterator[None]:
    """Within this, every `run_tasks` shares the same processes, which are slow to start.

    With `preload`, they start now and import that module while the caller is busy.
    """
    if _kept.get():
        yield
        return
    pool, thresholds = _Pool(jobs), gc.get_threshold()
    token = _kept.set(pool)
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        for _ in range(pool.size if preload and pool.size > 1 else 0):
            pool.submit(partial(_load, preload))
        yield
    finally:
        _kept.reset(token)
        gc.set_threshold(*thresholds)
        pool.stop()


def run_tasks(
    tasks: Sequence[Callable[[], Value]],
    jobs: int | None,
    lost: Callable[[int], Value] | None = None,
) -> Generator[tuple[int, Value], None, None]:
    """Each task's index and value, as they finish.

    A task that takes its process down with it gives `lost(index)`, and the others go on.
    """
    kept = _kept.get()
    pool = kept or _Pool(jobs)
    if min(pool.size, len(tasks)) <= 1:
        yield from ((index, task()) for index, task in enumerate(tasks))
        return
    try:
        yield from _run(pool, dict(enumerate(tasks)), lost)
    finally:
        if not kept:
            pool.stop()


def _run(
    pool: _Pool, waiting: dict[int, Callable[[], Value]], lost: Callable[[int], Value] | None
) -> Iterator[tuple[int, Value]]:
    while waiting:
        try:
            yield from _drain(pool, waiting, list(waiting))
        except BrokenProcessPool:
            # Tasks start in order, so the culprit is among the first that did not finish.
            for index in list(waiting)[: pool.size]:
                try:
                    yield from _drain(pool, waiting, [index])
                except BrokenProcessPool:
                    if lost is None:
                        raise
                    del waiting[index]
                    yield index, lost(index)


def _drain(
    pool: _Pool, waiting: dict[int, Callable[[], Value]], indices: list[int]
) -> Iterator[tuple[int, Value]]:
    try:
        futures = {pool.submit(waiting[index]): index for index in indices}
        for future in as_completed(futures):
            index, value = futures.pop(future), future.result()
            del waiting[index]
            yield index, value
    except BaseException:
        pool.stop()
        raise


def _load(module: str) -> None:
    import_module(module)


def _prepare_worker() -> None:
    """Leave Ctrl+C to the parent, and never outlive it."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if parent := parent_process():
            connection.wait([parent.sentinel])
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _cores() -> int:
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
