"""Long jobs in the background: one runs its Python while another is in the kernels."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager
from queue import Empty, SimpleQueue

import numba

from termfit.base.progress import Progress, announce, keep_alive, listening
from termfit.fitting.threads import BACKGROUND, serial_blas

Heard = SimpleQueue[Progress | None]  # what a job announces, and None when it has ended


@contextmanager
def meanwhile(*jobs: Callable[[], object]) -> Iterator[None]:
    """As if the jobs ran in turn after the block: their progress and errors come in that order.

    The first error stops the rest. A job must not need a `cached_property` that the caller is
    inside, even on another object: Python 3.11 has one lock for them all.
    """
    stopped = threading.Event()

    def run(job: Callable[[], object], heard: Heard) -> None:
        def hear(progress: Progress) -> None:
            if stopped.is_set():
                raise CancelledError
            heard.put(progress)

        try:
            with listening(hear):
                job()
        finally:
            heard.put(None)

    if numba.config.NUMBA_NUM_THREADS == 1:
        yield
        for job in jobs:
            job()
        return
    with serial_blas(), ThreadPoolExecutor(len(jobs), BACKGROUND) as threads:
        try:
            running = [(threads.submit(run, job, heard := Heard()), heard) for job in jobs]
            yield
            for future, heard in running:
                _pass_on(heard)
                future.result()
        finally:
            stopped.set()


def _pass_on(heard: Heard) -> None:
    while True:
        try:
            progress = heard.get(timeout=1)
        except Empty:
            keep_alive()
            continue
        if progress is None:
            return
        announce(progress.work, progress.done, progress.total)
