"""Missing yields in a history of changes."""

import numpy as np

from termfit.base.arrays import Floats
from termfit.panel.panel import Panel

_LONGEST_GAP = 1 / 12 + 1e-9  # years, after which a yield that is back does not catch up


def last_seen(gaps: np.ndarray) -> np.ndarray:
    """For each cell, the latest row up to its own that is no gap in its column; else the first."""
    return np.maximum.accumulate(np.where(gaps, 0, np.arange(len(gaps))[:, None]))


def without_gaps(values: Floats, panel: Panel) -> Floats:
    """Levels whose changes are those of `values`, which have the panel's shape.

    A missing value moves as its neighbours do, and catches up when it is back. After more than a
    month it starts afresh, since all that it had to catch up would pass for one step's change.
    """
    if not (gaps := np.isnan(values)).any():
        return values
    changes = from_neighbours(np.diff(values, axis=0, prepend=values[:1]), panel.maturities)
    levels, rows = np.cumsum(changes, axis=0), np.arange(len(values))[:, None]
    seen = last_seen(gaps)
    catch_up = np.diff(np.take_along_axis(values - levels, seen, axis=0), axis=0)
    catch_up[(rows[:-1] - seen[:-1]) * panel.step > _LONGEST_GAP] = 0
    levels[1:] += np.nancumsum(catch_up, axis=0)
    return levels


def from_neighbours(changes: Floats, maturities: Floats) -> Floats:
    """Each row's gaps filled linearly, and flat beyond its ends; zero if it is all gaps."""
    gaps, columns = np.isnan(changes), np.arange(len(maturities))
    left = np.maximum.accumulate(np.where(gaps, 0, columns), axis=1)
    right = np.minimum.accumulate(np.where(gaps, columns[-1], columns)[:, ::-1], axis=1)[:, ::-1]
    low, high = (np.take_along_axis(changes, side, axis=1) for side in (left, right))
    low, high = np.where(np.isnan(low), high, low), np.where(np.isnan(high), low, high)
    widths = np.where(right > left, maturities[right] - maturities[left], 1)
    return np.nan_to_num(low + (high - low) * (maturities - maturities[left]) / widths)


def own_moves(levels: Floats, panel: Panel) -> tuple[Floats, Floats]:
    """For levels without gaps, two running sums: of each maturity's moves apart from its
    neighbours, and of the years that those span. A gap that is not caught up adds to neither."""
    gaps, rows = np.isnan(panel.values), np.arange(len(levels))[:, None]
    seen, times = np.maximum.accumulate(np.where(gaps, -1, rows))[:-1], np.cumsum(panel.intervals)
    is_seen = ~gaps[1:] & (seen >= 0) & ((rows[:-1] - seen) * panel.step <= _LONGEST_GAP)
    moves = contrasts(np.diff(levels, axis=0).T, panel.maturities).T
    sums = np.cumsum([moves * is_seen, (times[1:, None] - times[seen]) * is_seen], axis=1)
    apart, years = np.pad(sums, ((0, 0), (1, 0), (0, 0)))
    return apart, years


def contrasts(values: Floats, quoted: Floats) -> Floats:
    """Each row less the line through its two neighbours; the end rows less their one neighbour."""
    if len(quoted) == 1:
        return 0 * values
    shares = ((quoted[1:-1] - quoted[:-2]) / (quoted[2:] - quoted[:-2]))[:, None]
    lines = (1 - shares) * values[..., :-2, :] + shares * values[..., 2:, :]
    return values - np.concatenate([values[..., 1:2, :], lines, values[..., -2:-1, :]], axis=-2)
