"""How much each yield has been moving lately, judged from a date and those before it only."""

import numpy as np
import pandas as pd

from termfit.base.arrays import Floats, frozen
from termfit.fitting.gaps import last_seen
from termfit.panel.panel import Panel, per_panel

# In years: the span of the changes, and the half-life of their weights. The short memory follows
# a shock. The long one is steadier, sees trends, and recalls that calm ends. Neither takes daily
# changes, which overstate quotes that bounce and understate smoothed ones.
MEMORIES = ((1 / 52, 1 / 12), (1 / 12, 1 / 2))
STALE = 1 / 2  # years without a yield, after which its volatility is no longer recent


def weighted_means(values: Floats, decay: float) -> Floats:
    """For each row, of those up to it, each weighted `decay` times the next. Gaps do not count."""
    return pd.DataFrame(values).ewm(alpha=1 - decay).mean().to_numpy()


def weighted_variances(panel: Panel, span: int, decay: float) -> Floats:
    """Dates x maturities: the mean of the squared changes over `span` dates, per year, each
    weighted `decay` times the next. NaN before the first change."""
    values, times = panel.values, np.cumsum(panel.intervals)[:, None]
    before, then = values[:-span], times[:-span]
    if (gaps := np.isnan(before)).any():  # reach further back, and count the time that it took
        seen = last_seen(gaps)
        before, then = np.take_along_axis(before, seen, axis=0), then[seen, 0]
    squares = np.full(values.shape, np.nan)
    squares[span:] = (values[span:] - before) ** 2 / (times[span:] - then)
    return weighted_means(squares, decay)


@per_panel
def recent_vols(panel: Panel) -> Floats:
    """Dates x maturities, per square root of a year; NaN where a yield has not been seen lately."""
    short, long = (
        weighted_variances(panel, max(round(span / panel.step), 1), 0.5 ** (panel.step / half_life))
        for span, half_life in MEMORIES
    )
    variances = (short + np.where(np.isnan(long), short, long)) / 2
    ages = np.arange(len(short))[:, None] - last_seen(np.isnan(panel.values))
    return frozen(np.where(ages > round(STALE / panel.step), np.nan, np.sqrt(variances)))
