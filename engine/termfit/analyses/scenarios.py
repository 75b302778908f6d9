"""The mean and percentiles of future yields, beside any that came after `end`."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd

from termfit.analyses.analysis import SIMULATING, Analysis, Record
from termfit.analyses.joined_scenarios import JoinedScenarios
from termfit.base.arrays import Floats
from termfit.base.notes import Note
from termfit.base.options import Options
from termfit.base.tenors import tenor_label
from termfit.fitting.result import Fit
from termfit.forecast.fans import Fan, fan_of
from termfit.forecast.horizons import has_times, horizon_header, rows_at
from termfit.forecast.long_run import is_long, long_run_levels, sample_means
from termfit.forecast.measures import MEASURE_WORDS, later_of, method_of
from termfit.forecast.paths import simulate_paths
from termfit.forecast.scenarios import percentile_label, scenario_warnings, scenarios
from termfit.forecast.scoring import against
from termfit.forecast.sweep import Findings, Sweep
from termfit.panel.panel import Panel
from termfit.sheets.fan_charts import fan_charts
from termfit.sheets.page import Page
from termfit.tables.outcomes import outcomes_table
from termfit.tables.scores import band_label, horizon_format, scenario_basis
from termfit.tables.table import Cell, Format, RateUnits, Table, number_cell, number_rows


class Scenarios(Analysis):
    """The mean and percentiles of future zero yields, by horizon and maturity."""

    uses, for_joined = SIMULATING, JoinedScenarios

    @cached_property
    def value(self) -> pd.DataFrame:
        return scenarios(self.inputs.snapshot, self.options)

    @property
    def later(self) -> Panel | None:
        return later_of(self.inputs.history, self.options)

    @cached_property
    def fan(self) -> Fan:
        return fan_of(self.inputs.snapshot, self.options, self.later)

    def own_notes(self) -> Sequence[Note]:
        floored = [] if self.options.floor is None else self._sweep.floor_notes()
        return [*scenario_warnings(self.inputs.snapshot, self.options), *floored]

    def table(self) -> Table:
        """Each horizon that has come about is followed by its observed yields."""
        found, snapshot, options, later = self.value, self.inputs.snapshot, self.options, self.later
        units = RateUnits(snapshot.units)
        labelled = zip(found.index, number_rows(found.to_numpy() * units.scale), strict=True)
        rows: list[list[Cell]] = [
            [_plain(horizon), name, *row] for (horizon, name), row in labelled
        ]
        measure, horizons = MEASURE_WORDS[options.measure], found.index.unique("horizon")
        header = [horizon_header(snapshot.step), f"{measure} zero yield"]
        header += [f"{tenor_label(maturity)} ({units.symbol})" for maturity in snapshot.maturities]
        formats = [horizon_format(horizons), Format.TEXT]
        formats += [units.format] * len(snapshot.maturities)
        notes, marked = (
            [scenario_basis(snapshot, options), _reading_aid(options)],
            set[tuple[int, int]](),
        )

        if later is not None:
            forecasts = against(found, later, options)
            has_band, depth = len(options.percentiles) > 1, 1 + len(options.percentiles)
            plain, rows = rows, []
            for index, row in enumerate(rows_at(later, horizons)):
                rows += plain[index * depth : (index + 1) * depth]
                if row >= 0:
                    outside = np.flatnonzero(forecasts.outside[index] & has_band).tolist()
                    marked |= {(len(rows), 2 + column) for column in outside}
                    observed = map(number_cell, later.values[row] * units.scale)
                    label = f"observed {later.dates[row]:%Y-%m-%d}"
                    rows.append(
                        [_plain(horizons[index]), label, *observed, *[len(outside)] * has_band]
                    )
            if has_band and len(rows) > len(plain):
                header.append("Outside the band")
                formats.append(Format.COUNT)
                notes.append(
                    f"Observed yields outside the band, {band_label(options)}, are marked."
                )
        rows += [[None, name, *map(number_cell, y * units.scale)] for name, y in self._long_run()]
        rows = [row + [None] * (len(header) - len(row)) for row in rows]
        if has_times(options):
            header, formats = [*header, "Horizon (years)"], [*formats, Format.THREE]
            for cells in rows:
                cells.append(
                    cells[0] * snapshot.step if isinstance(cells[0], int | float) else None
                )
        means = frozenset(at for at, row in enumerate(rows) if row[1] == "mean")
        return Table("Scenarios", header, rows, formats, notes, {}, frozenset(marked), means)

    def record(self) -> Record:
        rows = zip(self.value.index, self.value.to_numpy(), strict=True)
        return {
            "model": self.inputs.source.name,
            "method": method_of(self.options).name,
            "scenarios": [{"horizon": h, "statistic": name, "yields": y} for (h, name), y in rows],
            "observed": self._observed(self.later) if self.later else [],
            "measure": self.options.measure,
            "floored_share": self._findings.floored_share,
            "long_run": [{"statistic": name, "yields": y} for name, y in self._long_run()],
        }

    def pages(self, fits: Sequence[Fit] = ()) -> list[Page]:
        """`fits` are to be compared on what came about."""
        table, inputs = self.table(), self.inputs
        lines = [table.notes[0], *self.own_notes()]
        charts = fan_charts(inputs.snapshot, self.options, self.fan, inputs.history)
        pages = [
            Page("Scenarios", "Scenarios", lines, [replace(table, notes=table.notes[1:])]),
            Page("Fan charts", "Fan charts", lines, charts=charts),
        ]
        own = [inputs.source] if isinstance(inputs.source, Fit) else []
        if (outcomes := outcomes_table(fits or own, self.options)).rows:
            pages.append(Page("Outcomes", outcomes.title, tables=[outcomes]))
        return pages

    @cached_property
    def _sweep(self) -> Sweep:
        snapshot = self.inputs.snapshot
        return Sweep(simulate_paths(snapshot, self.options), snapshot.maturities)

    @property
    def _findings(self) -> Findings:
        return Findings() if self.options.floor is None else self._sweep.findings

    def _long_run(self) -> list[tuple[str, Floats]]:
        snapshot, options = self.inputs.snapshot, self.options
        if not is_long(snapshot, options):
            return []
        levels = long_run_levels(snapshot, options)
        return [("long-run level", levels), ("sample mean", sample_means(snapshot))]

    def _observed(self, later: Panel) -> list[Record]:
        """At each horizon that has come about."""
        horizons = self.value.index.unique("horizon")
        forecasts = against(self.value, later, self.options)
        judged = np.isfinite(forecasts.outcome) & (len(self.options.percentiles) > 1)
        outside = np.where(judged, forecasts.outside.astype(object), np.array(None))
        return [
            {"horizon": h, "date": later.dates[row], "yields": later.values[row], "outside": out}
            for h, row, out in zip(horizons, rows_at(later, horizons), outside, strict=True)
            if row >= 0
        ]


def _plain(horizon: float) -> float:
    return float(horizon) if horizon % 1 else int(horizon)


def _reading_aid(options: Options) -> str:
    lowest = options.percentiles[0]
    return (
        f"The row {percentile_label(lowest)} is the percentile that {lowest:g}% of paths end below."
    )
