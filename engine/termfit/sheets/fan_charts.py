"""Fan charts, with the yields that came about where they are known."""

import numpy as np
import pandas as pd

from termfit.base.arrays import Floats
from termfit.base.options import Options
from termfit.base.tenors import tenor_label
from termfit.fitting.snapshot import Snapshot
from termfit.forecast.fans import Fan
from termfit.forecast.horizons import horizon_label, horizons_of
from termfit.forecast.measures import MEASURE_WORDS
from termfit.forecast.scenarios import percentile_label
from termfit.panel.panel import Panel
from termfit.sheets.page import Band, Chart, Mark, Series
from termfit.tables.table import RateUnits

_CHARTED = (0.25, 2.0, 10.0)  # years: the maturities nearest to these get a fan


def fan_charts(snapshot: Snapshot, options: Options, fan: Fan, panel: Panel | None) -> list[Chart]:
    """`panel` gives the charts their past."""
    columns = sorted({int(np.abs(snapshot.maturities - each).argmin()) for each in _CHARTED})
    charts = [fan_chart(snapshot, options, fan, column, panel) for column in columns]
    return charts + ([_curve_chart(snapshot, options, fan)] if snapshot.maturities[1:].size else [])


def fan_chart(
    snapshot: Snapshot, options: Options, fan: Fan, column: int, panel: Panel | None
) -> Chart:
    """Of one maturity, after as much of the past as it looks ahead."""
    units = RateUnits(snapshot.units)
    dates, past = fan.dates, np.empty(0)
    if panel is not None:
        earlier = np.flatnonzero(panel.dates < snapshot.date)[-(len(dates) - 1) :]
        dates, past = panel.dates[earlier].append(dates), panel.values[earlier, column]
    observed = units.scale * np.append(past, fan.observed[:, column])
    ahead = units.scale * fan.values[:, :, column]
    lines = np.pad(ahead, ((0, 0), (len(past), 0)), constant_values=np.nan)
    series = [Series("Observed", observed), *_forecast_series(lines, observed, options)]
    # A shaded band cannot have gaps, so over the past it has no width.
    edges = np.pad(ahead[1:], ((0, 0), (len(past), 0)), mode="edge")
    measure = MEASURE_WORDS[options.measure].lower()
    return Chart(
        f"{tenor_label(snapshot.maturities[column])} zero yield: {measure} scenarios",
        "Date",
        f"Zero yield ({units.symbol})",
        pd.DatetimeIndex(dates),
        series,
        paired_bands(edges, options),
    )


def _curve_chart(snapshot: Snapshot, options: Options, fan: Fan) -> Chart:
    units = RateUnits(snapshot.units)
    lines, observed = units.scale * fan.values[:, -1], units.scale * fan.observed[-1]
    horizon = horizon_label(horizons_of(snapshot.step, options)[-1], snapshot.step)
    series = [Series(f"{snapshot.date:%Y-%m-%d}", units.scale * snapshot.curve, colour=3)]
    series += [Series("Observed", observed, Mark.POINTS, colour=0)]
    series += _forecast_series(lines, observed, options)
    return Chart(
        f"The curve in {horizon}",
        "Maturity",
        f"Zero yield ({units.symbol})",
        [tenor_label(maturity) for maturity in snapshot.maturities],
        [each for each in series if np.isfinite(each.values).any()],
        paired_bands(lines[1:], options),
    )


def _forecast_series(lines: Floats, observed: Floats, options: Options) -> list[Series]:
    """The mean, a percentile that no band pairs, and the observed yields outside the band."""
    series = [Series("Mean", lines[0], Mark.DASHES, colour=1)]
    pairs, is_odd = divmod(len(options.percentiles), 2)
    if is_odd:
        label = percentile_label(options.percentiles[pairs])
        series.append(Series(label, lines[1 + pairs], Mark.DASHES, colour=2))
    has_width = lines[-1] > lines[1]
    if (outside := has_width & ((observed < lines[1]) | (observed > lines[-1]))).any():
        series.append(Series("Outside", np.where(outside, observed, np.nan), Mark.ALERTS))
    return series


def paired_bands(edges: Floats, options: Options) -> list[Band]:
    """The percentiles in pairs, from the outside in."""
    labels = [percentile_label(each) for each in options.percentiles]
    pairs = range(len(labels) // 2)
    return [Band(f"{labels[i]} to {labels[-1 - i]}", edges[i], edges[-1 - i]) for i in pairs]
