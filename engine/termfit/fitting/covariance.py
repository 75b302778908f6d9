"""How the yields have been moving together, judged from a date and those before it only."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from termfit.base.arrays import Floats, frozen
from termfit.fitting.gaps import own_moves, without_gaps
from termfit.fitting.volatility import MEMORIES
from termfit.panel.panel import Panel, per_panel

WEEK, FORTNIGHT, MONTH = 1 / 52, 2 / 52, 1 / 12
# Up to a fortnight ahead, in years: the longest span of a memory's changes, and its half-life.
# Yesterday's shock says most about tomorrow, so these begin with a quick memory. Over a
# fortnight its changes would be too few, and over a week they would count noisy quotes twice.
NEAR_MEMORIES = ((1.5 * WEEK, WEEK), (FORTNIGHT, MONTH), (FORTNIGHT, 1 / 2))
# A variance estimated from n independent changes falls short of the errors that follow by
# n / (n - 2). That matters only for monthly changes, of which the memories hold about 26.
MONTHLY_ALLOWANCE = 26 / 24


class RecentCovariance:
    """Per year, from changes over the span of the horizon itself.

    Daily changes scaled up would overstate quotes that bounce, and understate how markets that
    close at different hours move together. A weighted sum of outer products is never indefinite.
    """

    def __init__(self, levels: Floats, intervals: Floats, step: float) -> None:
        self.levels, self.intervals, self.step = levels, intervals, step
        self.spans = sorted({1, *map(self._steps, (WEEK, FORTNIGHT, MONTH))})
        self._times = np.cumsum(intervals)
        self._gappy: Any = np.zeros(levels.shape[1], dtype=bool)
        self._own = np.zeros((2, len(levels), 0))  # `own_moves` of the maturities that have gaps

    @classmethod
    def of(cls, *panels: Panel) -> "RecentCovariance":
        """The maturities of one curve after another. The curves have the same dates."""
        first, *others = every = [_of_one(panel) for panel in panels]
        if not others:
            return first
        recent = cls(np.hstack([each.levels for each in every]), first.intervals, first.step)
        recent._gappy = np.hstack([each._gappy for each in every])
        recent._own = np.dstack([each._own for each in every])
        return recent

    def on(self, horizon: float, row: int) -> Floats:
        """For a horizon in steps."""
        return np.diag(self._unseen(horizon, [row])[0]) + sum(
            share * _products(self._changes(self.levels, span, row), decay) / _total(decay, row)
            for share, span, decay in self._memories(horizon)
        )

    def of_positions(self, weights: Floats, horizon: float, rows: Sequence[int]) -> Floats:
        """W C W' on each of these rising rows, for weights of rows x positions x maturities.

        No C is formed but the first. Memory grows as the square of the dates that the rows span.
        """
        first, ends, across = rows[0], np.array(rows), weights.swapaxes(1, 2)
        ages = ends[:, None] - np.arange(first, rows[-1]) - 1
        found = (weights * self._unseen(horizon, rows)[:, None]) @ across
        for share, span, decay in self._memories(horizon):
            changes = self._changes(self.levels, span, rows[-1])
            powers = decay ** np.arange(rows[-1] - first + 1)
            gains = np.tensordot(weights, changes[first:].T, 1)
            earlier = np.tensordot(weights, _products(changes[:first], decay), 1) @ across
            later = (gains * (powers[ages.clip(0)] * (ages >= 0))[:, None]) @ gains.swapaxes(1, 2)
            sums = powers[ends - first, None, None] * earlier + later
            found += share * sums / _total(decay, ends)[:, None, None]
        return found

    def variances(self, horizon: float, rows: Sequence[int]) -> Floats:
        """The diagonals alone, rows x maturities."""
        return self._unseen(horizon, rows) + sum(
            share * _mean_squares(rows, self._changes(self.levels, span, rows[-1]), decay)
            for share, span, decay in self._memories(horizon)
        )

    def _unseen(self, horizon: float, rows: Sequence[int]) -> Floats:
        """The variances that gaps hide. In a gap a yield follows its neighbours, so that its
        butterfly would be riskless: it is taken to have moved apart as it does when it is seen."""
        found, (apart, seen) = np.zeros((len(rows), len(self._gappy))), self._own
        for share, span, decay in self._memories(horizon) if self._gappy.any() else ():
            variances = _mean_squares(rows, self._changes(apart, span, rows[-1]), decay)
            known = _mean_squares(rows, self._changes(seen, span, rows[-1], 1) ** 0.5, decay)
            found[:, self._gappy] += share * variances * (1 - known).clip(0) / known.clip(1e-100)
        return found

    def _memories(self, horizon: float) -> Iterator[tuple[float, int, float]]:
        """Each one's share, the span of its changes and their decay from one date to the next."""
        for span, share in zip(self.spans, span_shares(self.spans, horizon), strict=True):
            memories, allowance = (
                (MEMORIES, MONTHLY_ALLOWANCE) if span == self.spans[-1] else (NEAR_MEMORIES, 1.0)
            )
            for longest, half_life in memories if share else ():
                own = min(span, self._steps(longest))
                yield share * allowance / len(memories), own, 0.5 ** (self.step / half_life)

    def _changes(self, levels: Floats, span: int, last: int, power: float = 0.5) -> Floats:
        """To rows 1 to `last`, over that power of their years. The first few span what they can."""
        changes = _differences(levels[: last + 1], span)
        changes /= _differences(self._times[: last + 1], span)[:, None] ** power
        return changes

    def _steps(self, years: float) -> int:
        return max(round(years / self.step), 1)


@per_panel
def _of_one(panel: Panel) -> RecentCovariance:
    recent = RecentCovariance(without_gaps(panel.values, panel), panel.intervals, panel.step)
    recent._gappy = np.isnan(panel.values).any(axis=0)
    if recent._gappy.any():
        own = np.array(own_moves(recent.levels, panel))
        recent._own = np.ascontiguousarray(own[..., recent._gappy])
    return recent


def span_shares(spans: Sequence[int], horizons: ArrayLike) -> Floats:
    """Each span's share in a horizon's covariance per year, so that the total is linear between."""
    flat = _span_shares(tuple(spans), tuple(np.ravel(horizons).tolist()))
    return flat.reshape(*np.shape(horizons), len(spans))


@lru_cache(maxsize=16)  # a back-test asks for the same on each date
def _span_shares(spans: tuple[int, ...], horizons: tuple[float, ...]) -> Floats:
    within = np.clip(horizons, spans[0], spans[-1])
    return frozen(np.array([np.interp(within, spans, unit) / within for unit in np.diag(spans)]).T)


def _differences(values: Floats, span: int) -> Floats:
    return np.concatenate([values[1:span] - values[0], values[span:] - values[:-span]])


def _total(decay: float, count: ArrayLike) -> Floats:
    """Of so many weights, the latest of which is one."""
    return (1 - np.power(decay, count)) / (1 - decay)


def _weights(decay: float, count: int) -> Floats:
    return np.exp(np.log(decay) * np.arange(count - 1.0, -1, -1))


def _products(changes: Floats, decay: float) -> Floats:
    """The exponentially weighted sum of the changes' outer products."""
    return (changes.T * _weights(decay, len(changes))) @ changes


def _mean_squares(rows: Sequence[int], changes: Floats, decay: float) -> Floats:
    """Weighted means on all rows at once: each pass doubles how far a sum reaches."""
    first, ends, squares = rows[0], np.array(rows), changes**2
    totals, reach = np.vstack([_weights(decay, first) @ squares[:first], squares[first:]]), 1
    while reach < len(totals):
        totals[reach:] += decay**reach * totals[:-reach]
        reach *= 2
    return totals[ends - first] / _total(decay, ends)[:, None]
