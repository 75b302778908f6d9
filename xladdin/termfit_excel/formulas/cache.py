"""Results kept by the content of their inputs, within a bound on memory."""

import hashlib
import io
import pickle
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from termfit.analyses.inputs import Inputs
from termfit.base.options import SEARCHING, Group, Options
from termfit.fitting.compare import fit_all
from termfit.fitting.filtered import Filtered
from termfit.fitting.fit import Fit, fit
from termfit.forecast.backtest import Backtest, backtest
from termfit.panel.panel import Panel

Result = TypeVar("Result")

MOST_BYTES = 100_000_000
_ENTRY_BYTES = 500  # a key, and its place in the order
_FIT_BYTES = 20_000  # a fit without its yields, but for its matrices
_NO_YIELDS = Panel(pd.DatetimeIndex([]), np.empty(0), np.empty((0, 0)), 1.0, np.empty(0))


class Memory:
    """Drops what was used longest ago."""

    def __init__(self, most_bytes: int) -> None:
        self.most_bytes, self.bytes = most_bytes, 0
        self._kept: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._lock = threading.Lock()  # a report runs several jobs at once

    def get(self, key: Hashable) -> Any:
        with self._lock:
            if key not in self._kept:
                return None
            self._kept.move_to_end(key)
            return self._kept[key][0]

    def keep(self, key: Hashable, value: Any, size: int) -> None:
        with self._lock:
            self.bytes -= self._kept.pop(key, (None, 0))[1]
            if (size := size + _ENTRY_BYTES) > self.most_bytes:
                return
            while self.bytes + size > self.most_bytes:
                self.bytes -= self._kept.popitem(last=False)[1][1]
            self._kept[key] = value, size
            self.bytes += size


RESULTS = Memory(MOST_BYTES)


def remembered(inputs: Any, work: Callable[[], Result], size: Callable[[Result], int]) -> Result:
    content = io.BytesIO()
    pickler = pickle.Pickler(content)
    pickler.fast = True  # or equal inputs would differ by which of their parts are one object
    pickler.dump(inputs)
    key = hashlib.sha256(content.getbuffer()).digest()
    if (result := RESULTS.get(key)) is None:
        result = work()
        RESULTS.keep(key, result, size(result))
    return result


class CachedInputs(Inputs):
    @staticmethod
    def run_fit(panel: Panel, label: str, options: Options) -> Fit:
        return _fits(("fit", label), panel, options, lambda: [fit(panel, label, options)])[0]

    @staticmethod
    def run_fits(panel: Panel, labels: Sequence[str] | str | None, options: Options) -> list[Fit]:
        return _fits(("compare", labels), panel, options, lambda: fit_all(panel, labels, options))

    @staticmethod
    def run_backtest(panel: Panel, label: str, options: Options) -> Backtest:
        entries = options.texts(*SEARCHING, Group.SCENARIOS, Group.BACKTEST)
        kept = remembered(
            ("backtest", label, _numbers(panel), entries),
            lambda: replace(backtest(panel, label, options), panel=_NO_YIELDS),
            lambda test: sum(np.asarray(part).nbytes for part in vars(test.forecasts).values()),
        )
        return replace(kept, panel=panel)


def _fits(request: Any, panel: Panel, options: Options, work: Callable[[], list[Fit]]) -> list[Fit]:
    """Fits are kept without their yields, and get back those of the caller, wherever they moved."""
    earlier = [getattr(options.initial, name, None) for name in ("name", "loglik")]
    kept = remembered(
        (request, _numbers(panel), options.texts(*SEARCHING), earlier),
        lambda: [_on(each, _NO_YIELDS, each.options) for each in work()],
        lambda fits: sum(_FIT_BYTES + 32 * len(each.params) ** 2 for each in fits),
    )
    return [_on(each, panel, options) for each in kept]


def _on(result: Fit, panel: Panel, options: Options) -> Fit:
    return replace(result, filtered=Filtered(result.model, panel), options=options)


def _numbers(panel: Panel) -> tuple[Any, ...]:
    days = panel.dates.to_numpy("datetime64[D]")
    arrays = (days, panel.maturities, panel.intervals, panel.values)
    return panel.step, *(array.tobytes() for array in arrays)
