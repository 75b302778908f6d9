"""A panel in the form that the compiled filter reads."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from termfit.base.arrays import Floats
from termfit.model.system import FOREVER, Indices
from termfit.panel.panel import Panel, per_panel


class History(NamedTuple):
    maturities: Floats
    intervals: Floats  # the distinct spans between dates, in years
    interval_of: Indices  # by date, the span that leads to it
    yields: Floats  # zero in the gaps
    seen: NDArray[np.bool_]
    new_gaps: NDArray[np.bool_]  # by date: its gaps differ from those of the date before


@per_panel
def history_of(panel: Panel) -> History:
    return history_from(panel.maturities, panel.values, panel.intervals)


def thinned(panel: Panel, dates: int) -> History:
    """About so many evenly spaced dates; all of them if that would save little."""
    if len(panel.dates) < 1.5 * dates:
        return history_of(panel)
    kept = slice(None, None, round(len(panel.dates) / dates))
    steps = np.diff(np.cumsum(panel.intervals / panel.step)[kept], prepend=0)
    return history_from(panel.maturities, panel.values[kept], steps.round(1).clip(0.1) * panel.step)


def history_from(maturities: Floats, values: Floats, intervals: Floats) -> History:
    seen = np.ascontiguousarray(~np.isnan(values))
    distinct, interval_of = np.unique([FOREVER, *intervals[1:].tolist()], return_inverse=True)
    new_gaps = np.concatenate([[True], (seen[1:] != seen[:-1]).any(axis=1)])
    yields = np.ascontiguousarray(np.where(seen, values, 0.0))
    return History(np.array(maturities), distinct, interval_of, yields, seen, new_gaps)
