"""Independent pieces of work on threads. Results keep their order, so the count never matters."""

import os
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ALL_COMPLETED, FIRST_COMPLETED, ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import cache
from typing import TypeVar

import numba
from threadpoolctl import ThreadpoolController

from termfit.base.progress import announce, keep_alive, kept_alive
from termfit.model.compiled import announce_compilation

Item = TypeVar("Item")
Result = TypeVar("Result")

_WORKER, BACKGROUND = "termfit-worker", "termfit-background"  # how threads' names begin


@cache
def _pool() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(numba.config.NUMBA_NUM_THREADS, thread_name_prefix=_WORKER)


@cache
def _libraries() -> ThreadpoolController:
    return ThreadpoolController()


def each(work: Callable[[Item], Result], items: Iterable[Item], doing: str = "") -> list[Result]:
    """`doing` names the work, if its progress is worth announcing."""
    # A worker has its core already. A background job's short pieces would queue behind long ones.
    if threading.current_thread().name.startswith(_WORKER if doing else (_WORKER, BACKGROUND)):
        return [*map(work, kept_alive(items))]
    futures = [_pool().submit(work, item) for item in items]
    try:
        waiting = set(futures)
        while waiting:  # the workers have no listener, so this thread speaks for them
            waiting = wait(waiting, 1, FIRST_COMPLETED if doing else ALL_COMPLETED).not_done
            if not announce_compilation() and doing:
                announce(doing, len(futures) - len(waiting), len(futures))
            keep_alive()
    finally:  # so that Ctrl+C, or a listener that cancels, does not wait for the whole queue
        for future in futures:
            future.cancel()
    return [future.result() for future in futures]


if hasattr(os, "register_at_fork"):  # a forked process inherits the pool, but not its threads
    os.register_at_fork(after_in_child=_pool.cache_clear)


@contextmanager
def serial_blas() -> Iterator[None]:
    """BLAS's own threads would fight ours, and their number would change the last digits."""
    with _libraries().limit(limits=1, user_api="blas"):
        yield
