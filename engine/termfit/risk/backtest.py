"""The value-at-risk of past dates, from what was known then, against the gains that followed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from termfit.base.arrays import Floats, frozen
from termfit.base.errors import InputError
from termfit.base.options import Options
from termfit.fitting.covariance import MONTH
from termfit.fitting.filtered import Filtered
from termfit.fitting.threads import each, serial_blas
from termfit.forecast.horizons import step_name, steps_in, whole_horizons
from termfit.forecast.method import Method
from termfit.forecast.methods import ADAPTIVE
from termfit.forecast.refits import QuickRefits, Refits
from termfit.forecast.schedule import Schedule, Span, schedule_of
from termfit.panel.panel import Panel
from termfit.risk.approximation import Draws, approximate_tails
from termfit.risk.historical import LEAST_MOVES, LOOK_BACK, Moves, carry_of, gains_under, moves_of
from termfit.risk.holding import Leg
from termfit.risk.past_curves import PastCurves, Rows
from termfit.risk.tail import both_tails

HISTORY = "history"  # the benchmark's name among the methods
CONFIDENCE = 99.0
WARM_UP = 3  # years before the first origin
MOST_FORECASTS = 500_000  # origins x horizons x confidences
_BATCH = 256  # dates at a time, which bounds the memory


@dataclass(frozen=True, eq=False)
class VarBacktest:
    panel: Panel  # for its dates
    model: str
    schedule: Schedule  # its methods end with the benchmark
    confidences: tuple[float, ...]
    has_carry: bool
    gains: Floats  # horizons x origins; NaN where no method is judged
    # Methods x horizons x confidences x origins:
    var: Floats
    shortfall: Floats
    upper: Floats  # the gain that is as unlikely as the value-at-risk


def basel_horizons(step: float) -> tuple[int, ...]:
    """One day and ten, or the nearest that the data allows."""
    return (1, 10) if step_name(step) == "day" else tuple(sorted({1, steps_in(10 / 252, step)}))


@serial_blas()
def backtest_risk(
    legs: Sequence[Leg], fitting: Sequence[Options], method: Method, options: Options
) -> VarBacktest:
    """The legs' histories are on the same dates. Each model has seen them all, so it is refitted,
    with its own options in `fitting`."""
    panel = legs[0].filtered.panel
    confidences = options.confidence if "confidence" in options.given else (CONFIDENCE,)
    schedule = _schedule(panel, method, options, len(confidences))
    levels = np.array(confidences) / 100

    # Up to a month ahead, the model has almost no say in adaptive's forecast.
    is_quick = method is ADAPTIVE and schedule.horizons[-1] <= steps_in(MONTH, panel.step)
    kind, spans = QuickRefits if is_quick else Refits, list(schedule.refits)
    refits = [
        kind(leg.filtered.panel, leg.filtered.model.spec, own, spans)
        for leg, own in zip(legs, fitting, strict=True)
    ]
    batch = partial(_batch, method, levels, Draws.of(options), options.carry)

    def from_one_fit(span: Span) -> list[Floats]:
        first, origins = span.first, schedule.refits[span]
        stop = origins[-1] + schedule.horizons[-1] + 1
        histories = [schedule.history(leg.filtered.panel, first, stop) for leg in legs]
        then = [
            leg._replace(filtered=Filtered(own.model(span), history))
            for leg, own, history in zip(legs, refits, histories, strict=True)
        ]
        return [
            np.array([batch(then, rows, h) for h in schedule.horizons])
            for rows in _batches(np.array(origins) - first)
        ]

    batches = each(from_one_fit, spans, "Back-testing the value-at-risk")
    found = np.concatenate([one for some in batches for one in some], axis=-1)
    gains, figures = found[:, 0], found[:, 1:].reshape(len(found), 2, 3, len(levels), -1)
    gains = np.where(np.isnan(figures).any(axis=(1, 2, 3)), np.nan, gains)  # all face the same
    names = ", ".join(dict.fromkeys(leg.filtered.model.spec.label for leg in legs))
    figures = frozen(figures.transpose(2, 1, 0, 3, 4))
    return VarBacktest(panel, names, schedule, confidences, options.carry, frozen(gains), *figures)


def _schedule(panel: Panel, method: Method, options: Options, confidences: int) -> Schedule:
    horizons = (
        whole_horizons(panel.step, options) if options.horizons else basel_horizons(panel.step)
    )
    first = min(steps_in(WARM_UP, panel.step), len(panel.dates) // 2)
    schedule = schedule_of(
        panel,
        options.updated(
            horizons=horizons,
            first_origin=options.first_origin or panel.dates[first],
            spacing=options.spacing or 1,
            method=method.name,
        ),
    )
    if (count := len(schedule.origins) * len(horizons) * confidences) > MOST_FORECASTS:
        raise InputError(
            f"This back-test would make {count:,} forecasts, and the most is {MOST_FORECASTS:,}. "
            "Give a wider spacing, or fewer horizons or confidences."
        )
    return replace(schedule, methods=(method.name, HISTORY))


def _batches(rows: Rows) -> list[Rows]:
    return np.split(rows, np.flatnonzero(np.diff((rows - rows[0]) // _BATCH)) + 1)


def _batch(
    method: Method,
    levels: Floats,
    draws: Draws,
    carry: bool,
    legs: Sequence[Leg],
    rows: Rows,
    horizon: int,
) -> Floats:
    """By origin: the gain, then the method's figures and the benchmark's, by level."""
    panel = legs[0].filtered.panel
    ageing, moves = horizon * panel.step * carry, moves_of(panel, horizon)
    carries = {
        curve: sum(carry_of(leg, rows, ageing, curve) for leg in legs) if ageing else 0.0
        for curve in {"observed", method.curve}
    }
    signs = np.array([-1, -1, 1])[:, None, None]  # two losses and a gain
    figures = [
        approximate_tails(legs, method, rows, horizon, ageing, levels, draws)
        + signs * carries[method.curve],
        _historical_tails(legs, rows, moves, ageing, levels) + signs * carries["observed"],
    ]
    gains = carries["observed"] + _outcomes(legs, rows, moves, ageing)
    return np.vstack([gains, np.reshape(figures, (-1, len(rows)))])


def _outcomes(legs: Sequence[Leg], rows: Rows, moves: Moves, ageing: float) -> Floats:
    """Revalued in full, carry aside, on the curve that followed; NaN if none has yet."""
    gains, followed = np.zeros(len(rows)), np.isin(rows, moves.starts)
    starts = rows[followed]
    ends = moves.ends[np.searchsorted(moves.starts, starts)]
    for leg in legs:
        flows = leg.flows(ageing)
        curves = PastCurves(leg.filtered, flows.times)
        growth = np.expm1(-flows.times * curves.changes(starts, ends))
        gains[followed] += (flows.present_values(curves.on(starts)) * growth).sum(axis=1)
    return np.where(followed, gains, np.nan)


def _historical_tails(
    legs: Sequence[Leg], rows: Rows, moves: Moves, ageing: float, levels: Floats
) -> Floats:
    """From the latest moves that had ended by each origin."""
    stops = np.searchsorted(moves.ends, rows, side="right")
    kept = slice(first := max(stops[0] - LOOK_BACK, 0), stops[-1])
    gains = gains_under(legs, rows, Moves(moves.starts[kept], moves.ends[kept]), ageing)
    found = np.full((3, len(levels), len(rows)), np.nan)
    padded = np.pad(gains, ((0, 0), (LOOK_BACK, 0)), constant_values=np.nan)
    windows = sliding_window_view(padded, LOOK_BACK, axis=1)
    samples = np.sort(windows[np.arange(len(rows)), stops - first])  # with the gaps last
    counts = (~np.isnan(samples)).sum(axis=1)
    for count in np.unique(counts[counts >= LEAST_MOVES]):
        alike = counts == count
        found[..., alike] = both_tails(samples[alike, :count], levels)
    return found
