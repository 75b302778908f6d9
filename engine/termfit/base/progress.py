"""Progress of long work, for whoever listens: the terminal or Excel's status bar.

A listener may raise an exception to cancel the work.
"""

import time
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Self, TypeVar

Item = TypeVar("Item")

_REPEAT_SECONDS = 1.0


class Progress(str):
    """A message, which keeps its parts for a listener that draws a bar."""

    work: str
    done: int
    total: int | None  # None if the work cannot be counted

    def __new__(cls, work: str, done: int = 0, total: int | None = None) -> Self:
        text = work if total is None else f"{work} ({done:,} of {total:,} done)"
        progress = super().__new__(cls, text)
        progress.work, progress.done, progress.total = work, done, total
        return progress


Listener = Callable[[Progress], None]

# Worker threads start with no listener, so Excel is only ever called from its own thread.
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)
_latest: ContextVar[tuple[Progress, float] | None] = ContextVar("latest", default=None)


def announce(work: str, done: int = 0, total: int | None = None) -> None:
    if listener := _listener.get():
        progress = Progress(work, done, total)
        _latest.set((progress, time.monotonic()))
        listener(progress)


def counted(items: Collection[Item], work: str) -> Iterator[Item]:
    """The items, with an announcement at each whole percent of them."""
    total = len(items)
    for done, item in enumerate(items):
        if 100 * done // total > 100 * (done - 1) // total:
            announce(work, done, total)
        else:
            keep_alive()
        yield item
    announce(work, total, total)


def keep_alive() -> None:
    """Repeat the latest announcement if it is a second old, so that the listener can cancel."""
    if (latest := _latest.get()) and time.monotonic() - latest[1] >= _REPEAT_SECONDS:
        announce(latest[0].work, latest[0].done, latest[0].total)


def kept_alive(items: Iterable[Item]) -> Iterator[Item]:
    for item in items:
        keep_alive()
        yield item


@contextmanager
def listening(listener: Listener | None) -> Iterator[None]:
    """Send announcements to `listener` inside the block; None silences them."""
    token, latest = _listener.set(listener), _latest.set(None)
    try:
        yield
    finally:
        _listener.reset(token)
        _latest.reset(latest)
