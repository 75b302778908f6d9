"""Bands made at past dates from what was known then, against the yields that followed."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
import pandas as pd

from termfit.base.arrays import Floats, frozen
from termfit.base.errors import InputError
from termfit.base.notes import Note
from termfit.base.options import Options
from termfit.fitting.filtered import Filtered
from termfit.fitting.fit import check_request, idle_variants
from termfit.fitting.snapshot import marginal_snapshots
from termfit.fitting.threads import each, serial_blas
from termfit.fitting.volatility import weighted_variances
from termfit.forecast.coverage import Judgement, judge_band, overall
from termfit.forecast.horizons import clock, rows_at, yields_at
from termfit.forecast.moments import moments_of
from termfit.forecast.paths import check_size
from termfit.forecast.percentiles import bands, normal_percentiles
from termfit.forecast.refits import Refits
from termfit.forecast.scenarios import rows_by
from termfit.forecast.schedule import Schedule, Span, schedule_of, unused_percentiles
from termfit.forecast.scoring import Forecasts
from termfit.model.spec import Spec
from termfit.panel.panel import Panel

WALK_WEIGHT = 0.015  # of the latest squared change, in the walk's variance
MOST_BANDS = 10_000_000  # methods x origins x horizons x maturities


@dataclass(frozen=True, eq=False)
class Backtest:
    panel: Panel
    name: str  # of the model
    schedule: Schedule
    forecasts: Forecasts  # methods x origins x horizons x maturities
    notes: tuple[Note, ...] = ()

    @property
    def summary(self) -> pd.DataFrame:
        """Rows (method, horizon), over all maturities."""
        index = rows_by(method=self.schedule.methods, horizon=self.schedule.horizons)
        return self._frame(index, (1, 3), [overall(row) for row in self._judgements])

    @property
    def by_maturity(self) -> pd.DataFrame:
        """Rows (method, horizon, maturity in years)."""
        index = rows_by(
            method=self.schedule.methods,
            horizon=self.schedule.horizons,
            maturity=self.panel.maturities.tolist(),
        )
        return self._frame(index, 1, [one for row in self._judgements for one in row])

    def _frame(
        self, index: pd.MultiIndex, axis: int | tuple[int, ...], judgements: list[Judgement]
    ) -> pd.DataFrame:
        scores = {name: values.ravel() for name, values in self.forecasts.scores(axis).items()}
        return pd.DataFrame(scores | pd.DataFrame(judgements).to_dict("list"), index=index)

    @cached_property
    def _judgements(self) -> list[list[Judgement]]:
        """For each method and horizon, by maturity."""
        made, schedule, found = self.forecasts, self.schedule, []
        times, (lower, upper) = clock(self.panel)[schedule.origins], schedule.percentiles
        rates, known = (lower / 100, 1 - upper / 100), ~np.isnan(made.outcome)
        sides = np.stack([made.outcome < made.lower, made.outcome > made.upper], axis=-1)
        for misses, (index, horizon) in product(sides, enumerate(schedule.horizons)):
            apart = separate_periods(times, horizon)
            columns = zip(misses[apart, index].swapaxes(0, 1), known[apart, index].T, strict=True)
            found.append([judge_band(x[kept, 0], x[kept, 1], rates) for x, kept in columns])
        return found


@serial_blas()
def backtest(panel: Panel, label: str, options: Options) -> Backtest:
    spec, schedule = Spec.parse(label, options).at(panel.maturities), schedule_of(panel, options)
    check_request([spec], options)
    _check_size(panel, schedule)
    refits = Refits(panel, spec, options, list(schedule.refits))

    def bands_from(span: Span) -> Floats:
        first, origins = span.first, schedule.refits[span]
        filtered = Filtered(refits.model(span), schedule.history(panel, first, origins[-1] + 1))
        return np.array([*_method_bands(filtered, first, origins, schedule, options.seed)])

    found = np.concatenate(each(bands_from, schedule.refits, f"Back-testing {spec.label}"))
    walk = _walk_bands(panel, schedule)
    mean, lower, upper = map(frozen, np.concatenate([found, walk], axis=1).transpose(2, 1, 0, 3, 4))
    times = clock(panel)[schedule.origins][:, None] + schedule.horizons
    # Where the walk has no band, as after a gap, no method is judged: all face the same outcomes.
    outcome = np.where(np.isnan(lower[-1]), np.nan, yields_at(panel, rows_at(panel, times)))
    forecasts = Forecasts(mean, lower, upper, frozen(outcome), schedule.percentiles)
    notes = (*idle_variants(label, spec, options), *unused_percentiles(options))
    return Backtest(panel, spec.label, schedule, forecasts, notes)


def _method_bands(
    filtered: Filtered, first: int, origins: list[int], schedule: Schedule, seed: int
) -> Iterator[list[Floats]]:
    """For each origin, methods x (mean, lower, upper) x horizons x maturities."""
    snapshots = marginal_snapshots(filtered, [origin - first for origin in origins])
    for origin, snapshot in zip(origins, snapshots, strict=True):
        moments, methods = moments_of(snapshot, schedule.horizons), schedule.methods[:-1]
        yield [*bands(moments, methods, schedule.percentiles, schedule.paths, (seed, origin))]


def _walk_bands(panel: Panel, schedule: Schedule) -> Floats:
    """The same for the benchmark."""
    variances = weighted_variances(panel, 1, 1 - WALK_WEIGHT)[schedule.origins]
    years = np.array(schedule.horizons)[:, None] * panel.step
    deviations = np.sqrt(variances[:, None] * years)
    today = np.broadcast_to(panel.values[schedule.origins][:, None], deviations.shape)
    edges = normal_percentiles(today, deviations, schedule.percentiles)
    return np.stack([today, *edges], axis=1)[:, None]


def separate_periods(times: Floats, horizon: int) -> list[int]:
    """The origins whose periods follow one another without overlapping."""
    chosen = [0]
    for index, time in enumerate(times):
        if time > times[chosen[-1]] + horizon - 0.5:
            chosen.append(index)
    return chosen


def _check_size(panel: Panel, schedule: Schedule) -> None:
    check_size(schedule.paths, len(schedule.horizons))
    forecasts = len(schedule.methods) * len(schedule.origins) * len(schedule.horizons)
    if (count := forecasts * len(panel.maturities)) > MOST_BANDS:
        raise InputError(
            f"This back-test would make {count:,} bands, and the most is {MOST_BANDS:,}. "
            "Give a wider spacing, fewer horizons or maturities, or one method."
        )
