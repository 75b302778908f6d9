"""The plan of a back-test: when it forecasts, how far, and from which fit."""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

import numpy as np

from termfit.base.errors import EntryError
from termfit.base.notes import Note, warning
from termfit.base.options import Options
from termfit.forecast.horizons import horizon_label, steps_in, whole_horizons
from termfit.forecast.measures import real_world_only
from termfit.forecast.methods import METHODS
from termfit.panel.panel import Panel

WALK = "walk"
# Each origin draws afresh, so errors of simulation average out over the origins.
PATHS = 2_000


class Span(NamedTuple):
    """The rows of a fit."""

    first: int
    last: int


@dataclass(frozen=True)
class Schedule:
    methods: tuple[str, ...]  # the walk is last
    origins: range  # rows of the panel
    horizons: tuple[int, ...]
    refit_every: int
    window: int | None
    percentiles: tuple[float, float]  # the edges of the band
    paths: int  # for models with CIR factors

    @property
    def band(self) -> float:
        """The percentage of outcomes that it should hold."""
        return self.percentiles[1] - self.percentiles[0]

    @cached_property
    def refits(self) -> dict[Span, list[int]]:
        """The origins that use each fit."""
        start, found = self.origins[0], {}
        for number, origins in groupby(self.origins, lambda row: (row - start) // self.refit_every):
            last = start + number * self.refit_every
            found[Span(max(last + 1 - self.window, 0) if self.window else 0, last)] = list(origins)
        return found

    def history(self, panel: Panel, first: int, stop: int) -> Panel:
        """Dates to filter, from a fit's first row to `stop` or beyond.

        Filters look only backwards, so without a window all fits share the panel, and with it
        whatever is kept of it.
        """
        return panel.rows(first, stop) if self.window else panel


def schedule_of(panel: Panel, options: Options) -> Schedule:
    real_world_only(options, "A back-test")
    horizons = whole_horizons(panel.step, options)
    if options.horizons is None and len(horizons) == 6:
        horizons = tuple(horizons[i] for i in (0, 2, 3, 5))  # a week, month, quarter and year
    dates, first = panel.dates, len(panel.dates) // 2
    if options.first_origin is not None:
        first = int(dates.searchsorted(options.first_origin))
    if first == 0 or panel.intervals[first + 1 :].sum() / panel.step < horizons[0] - 0.5:
        origin = options.first_origin or dates[first]
        raise EntryError(
            "first_origin",
            f"A back-test from {origin:%Y-%m-%d} needs dates before it to fit, and at least "
            f"{horizon_label(horizons[0], panel.step)} after it to compare with, but the yields "
            f"run from {dates[0]:%Y-%m-%d} to {dates[-1]:%Y-%m-%d}. "
            "Change first_origin or horizons, or give more dates.",
        )
    return Schedule(
        methods=(*([options.method] if "method" in options.given else METHODS), WALK),
        origins=range(first, len(dates) - 1, options.spacing or steps_in(1 / 52, panel.step)),
        horizons=horizons,
        refit_every=options.refit_every or steps_in(1, panel.step),
        window=options.window,
        percentiles=_edges(options),
        paths=options.paths if "paths" in options.given else PATHS,
    )


def unused_percentiles(options: Options) -> list[Note]:
    """A warning if some were given that are not the edges of the band."""
    lower, upper = edges = _edges(options)
    unused = [f"{each:g}" for each in options.percentiles if not np.isclose(each, edges).any()]
    if "percentiles" not in options.given or not unused:
        return []
    text = (
        f"The back-test judges one band, here from percentile {lower:g} to {upper:g}, and each of "
        f"its sides. It does not judge these percentiles: {', '.join(unused)}. To judge one, make "
        "it the lowest or the highest of percentiles, and leave band empty."
    )
    return [warning("unused_percentiles", text)]


def _edges(options: Options) -> tuple[float, float]:
    """Unless `band` is given, the band that the scenarios show."""
    lowest, highest = options.percentiles[0], options.percentiles[-1]
    if lowest == highest:  # one percentile is judged with its mirror image
        lowest, highest = sorted([lowest, round(100 - lowest, 10)])
    if "band" not in options.given and lowest < highest:
        return lowest, highest
    return (100 - options.band) / 2, (100 + options.band) / 2
