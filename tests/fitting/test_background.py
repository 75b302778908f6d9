import threading
import time

import numba
import pytest

from termfit.base import progress
from termfit.base.progress import announce, listening
from termfit.fitting.background import meanwhile
from termfit.fitting.threads import each


@pytest.fixture(params=[1, 2])
def threads(request, monkeypatch):
    monkeypatch.setattr(numba.config, "NUMBA_NUM_THREADS", request.param)
    return request.param


def failing(text):
    def job():
        raise ValueError(text)

    return job


def test_progress_comes_in_the_order_of_the_jobs_and_on_the_callers_thread(threads):
    heard, second_has_spoken = [], threading.Event()

    def first():
        assert threads == 1 or second_has_spoken.wait(30)
        announce("First", 1, 2)

    def second():
        announce("Second")
        second_has_spoken.set()

    def hear(text):
        heard.append((text, threading.current_thread()))

    with listening(hear), meanwhile(first, second):
        announce("Block")
    here = threading.current_thread()
    assert heard == [("Block", here), ("First (1 of 2 done)", here), ("Second", here)]


def test_the_error_is_that_of_the_earliest_job(threads):
    second_has_failed = threading.Event()

    def first():
        assert threads == 1 or second_has_failed.wait(30)
        raise ValueError("first")

    def second():
        second_has_failed.set()
        raise ValueError("second")

    with pytest.raises(ValueError, match="first"), meanwhile(first, second):
        pass
    with pytest.raises(ValueError, match="block"), meanwhile(failing("job")):
        failing("block")()


def test_cancelling_stops_the_jobs(monkeypatch):
    monkeypatch.setattr(numba.config, "NUMBA_NUM_THREADS", 2)
    monkeypatch.setattr(progress, "_REPEAT_SECONDS", 0)
    begun = []

    def long_job():
        announce("Working")
        each(lambda item: (begun.append(item), time.sleep(0.01)), range(1000))

    def cancel(_):
        raise KeyboardInterrupt

    with listening(cancel), pytest.raises(KeyboardInterrupt), meanwhile(long_job):
        pass
    assert len(begun) < 1000
