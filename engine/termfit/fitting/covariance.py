"""How the yields have been moving together, judged from a date and those before it only."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, reduce

import numpy as np
from numpy.typing import ArrayLike

from termfit.base.arrays import Floats, frozen
from termfit.fitting.gaps import contrasts, own_moves, without_gaps
from termfit.fitting.volatility import MEMORIES, weighted_means
from termfit.panel.panel import Panel, per_panel

WEEK, FORTNIGHT, MONTH = 1 / 52, 2 / 52, 1 / 12
# Up to a fortnight ahead, in years: the longest span of a memory's changes, and its half-life.
# Yesterday's shock says most about tomorrow, so these begin with a quick memory. Over a
# fortnight its changes would be too few, and over a week they would count noisy quotes twice.
NEAR_MEMORIES = ((1.5 * WEEK, WEEK), (FORTNIGHT, MONTH), (FORTNIGHT, 1 / 2))
# A variance estimated from n independent changes falls short of the errors that follow by
# n / (n - 2). That matters only for monthly changes, of which the memories hold about 26.
MONTHLY_ALLOWANCE = 26 / 24

Term = Callable[[int, float], Floats]  # dates x maturities, from a memory's span and decay


class RecentCovariance:
    """Per year, from changes over the span of the horizon itself.

    Daily changes scaled up would overstate quotes that bounce, and understate how markets that
    close at different hours move together. A weighted sum of outer products is never indefinite.
    """

    def __init__(self, levels: Floats, intervals: Floats, step: float) -> None:
        self.levels, self.intervals, self.step = levels, intervals, step
        self.spans = sorted({1, *map(self._steps, (WEEK, FORTNIGHT, MONTH))})
        self._times = np.cumsum(intervals)
        self._kept: dict[tuple[str, int], Floats] = {}  # a back-test reads them from many fits

    @staticmethod
    def of(*panels: Panel) -> "RecentCovariance":
        """The maturities of one curve after another. The curves have the same dates."""
        curves = [_of_panel(panel) for panel in panels]
        return _OfSeveral(curves) if len(curves) > 1 else curves[0]

    def on(self, horizon: float, row: int) -> Floats:
        """For a horizon in steps."""
        known = self.levels[: row + 1]
        return np.diag(self._unseen(horizon, [row])[0]) + sum(
            share * _products(self._changes(known, span), decay) / _total(decay, row)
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
            changes = self._changes(self.levels[: rows[-1] + 1], span)
            powers = decay ** np.arange(rows[-1] - first + 1)
            gains = np.tensordot(weights, changes[first:].T, 1)
            earlier = np.tensordot(weights, _products(changes[:first], decay), 1) @ across
            later = (gains * (powers[ages.clip(0)] * (ages >= 0))[:, None]) @ gains.swapaxes(1, 2)
            sums = powers[ends - first, None, None] * earlier + later
            found += share * sums / _total(decay, ends)[:, None, None]
        return found

    def variances(self, horizon: float, rows: Sequence[int]) -> Floats:
        """The diagonals alone, rows x maturities."""
        return self._unseen(horizon, rows) + self._by_spans(self._seen_term, horizon, rows)

    def _seen_term(self, span: int, decay: float) -> Floats:
        return _means_by_date(self._changes(self.levels, span) ** 2, decay)

    def _unseen(self, horizon: float, rows: Sequence[int]) -> Floats:
        """The variances that gaps hide."""
        return np.zeros((len(rows), self.levels.shape[1]))

    def _by_spans(self, term: Term, horizon: float, rows: Sequence[int]) -> Floats:
        """The sum of a term over a horizon's memories."""
        shares = zip(self.spans, span_shares(self.spans, horizon), strict=True)
        return np.sum([x * self._over(term, span)[rows] for span, x in shares if x], axis=0)

    def _over(self, term: Term, span: int) -> Floats:
        if (key := (term.__name__, span)) not in self._kept:
            terms = (share * term(own, decay) for share, own, decay in self._memories(span))
            self._kept[key] = reduce(np.add, terms)
        return self._kept[key]

    def _memories(self, horizon: float) -> Iterator[tuple[float, int, float]]:
        """Each one's share, the span of its changes and their decay from one date to the next."""
        for span, share in zip(self.spans, span_shares(self.spans, horizon), strict=True):
            memories, allowance = (
                (MEMORIES, MONTHLY_ALLOWANCE) if span == self.spans[-1] else (NEAR_MEMORIES, 1.0)
            )
            for longest, half_life in memories if share else ():
                own = min(span, self._steps(longest))
                yield share * allowance / len(memories), own, 0.5 ** (self.step / half_life)

    def _changes(self, levels: Floats, span: int, power: float = 0.5) -> Floats:
        """To each row after the first, over that power of their years. Early ones span less."""
        changes = _differences(levels, span)
        changes /= _differences(self._times[: len(levels)], span)[:, None] ** power
        return changes

    def _steps(self, years: float) -> int:
        return max(round(years / self.step), 1)


class _WithGaps(RecentCovariance):
    """In a gap a yield follows its neighbours, so that its butterfly would be riskless: it is taken
    to have moved apart as it does when it is seen."""

    def __init__(self, panel: Panel) -> None:
        super().__init__(without_gaps(panel.values, panel), panel.intervals, panel.step)
        self._gappy = np.isnan(panel.values).any(axis=0)
        self._apart, self._seen = (each[:, self._gappy] for each in own_moves(self.levels, panel))

    def _unseen(self, horizon: float, rows: Sequence[int]) -> Floats:
        found = super()._unseen(horizon, rows)
        found[:, self._gappy] = self._by_spans(self._unseen_term, horizon, rows)
        return found

    def _unseen_term(self, span: int, decay: float) -> Floats:
        variances = _means_by_date(self._changes(self._apart, span) ** 2, decay)
        known = _means_by_date(self._changes(self._seen, span, 1), decay)
        return variances * (1 - known).clip(0) / known.clip(1e-100)


class _OfSeveral(RecentCovariance):
    def __init__(self, curves: Sequence[RecentCovariance]) -> None:
        super().__init__(np.hstack([x.levels for x in curves]), curves[0].intervals, curves[0].step)
        self._curves = curves

    def _unseen(self, horizon: float, rows: Sequence[int]) -> Floats:
        return np.hstack([each._unseen(horizon, rows) for each in self._curves])


@per_panel
def _of_panel(panel: Panel) -> RecentCovariance:
    if np.isnan(panel.values).any():
        return _WithGaps(panel)
    return RecentCovariance(panel.values, panel.intervals, panel.step)


@per_panel
def of_butterflies(panel: Panel) -> RecentCovariance:
    """Of each maturity against its neighbours."""
    levels = contrasts(_of_panel(panel).levels.T, panel.maturities).T
    return RecentCovariance(levels, panel.intervals, panel.step)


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


def _means_by_date(changes: Floats, decay: float) -> Floats:
    """For each date, of the changes up to it. The first date has none."""
    return np.pad(weighted_means(changes, decay), ((1, 0), (0, 0)), constant_values=np.nan)
