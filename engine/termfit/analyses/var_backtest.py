"""How this book's value-at-risk would have held."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import pandas as pd

from termfit.analyses.analysis import Record, rows_of
from termfit.analyses.book import BookAnalysis
from termfit.analyses.prices import treatments_record
from termfit.analyses.value_at_risk import ValueAtRisk
from termfit.base.errors import InputError
from termfit.base.notes import Note, warning
from termfit.base.options import CALIBRATING, Group
from termfit.forecast.horizons import horizon_label
from termfit.forecast.measures import real_world_only
from termfit.risk import breaches
from termfit.risk.backtest import HISTORY, VarBacktest, backtest_risk
from termfit.sheets.page import Chart, Mark, Page, Series
from termfit.tables import var_backtest as tables
from termfit.tables.table import Table

_FORECASTING = ("method", "measure", "horizons", "paths")
SCHEDULING = ("first_origin", "spacing", "refit_every", "window")
_SHEET, _TITLE = "VaR back-test", "Back-test of the value-at-risk"
_FAILURES = (breaches.TOO_LOW, breaches.DEEP)


class RiskBacktest(BookAnalysis):
    """How the book's value-at-risk would have held on past dates, beside historical simulation:
    breaches, their tests and Basel's traffic light."""

    uses = (*CALIBRATING, Group.PORTFOLIO, *_FORECASTING, *SCHEDULING)
    takes_fit = False

    @cached_property
    def risk(self) -> ValueAtRisk:
        return ValueAtRisk.of(self.inputs)

    @cached_property
    def result(self) -> VarBacktest:
        real_world_only(self.options, "The back-test of value-at-risk")
        inputs, risk = self.inputs, self.risk
        if not risk.legs:
            raise InputError(
                "A back-test needs the history of yields, and a saved fit holds none. Give the "
                "yields too."
            )
        fitting = (
            [each.options for each in inputs.curves.blocks]
            if inputs.curves
            else [inputs.source.options]
        )
        return backtest_risk(self.risk.legs, fitting, self.risk.method, self.options)

    @cached_property
    def value(self) -> pd.DataFrame:
        return breaches.summary_of(self.result)

    @cached_property
    def refusal(self) -> str | None:
        """Beside other results, too little history is a finding and not an error."""
        try:
            self.failures()
        except InputError as error:
            return str(error)
        return None

    def pages_or_reason(self) -> list[Page]:
        if self.refusal is None:
            return self.pages()
        reason = Note("no_backtest", f"There is no back-test. {self.refusal}")
        return [Page(_SHEET, _TITLE, [reason])]

    @property
    def series(self) -> pd.DataFrame:
        return tables.series_of(self.result)

    def own_notes(self) -> Sequence[Note]:
        failures, joined = self.failures(), self.inputs.joined  # first, as it may refuse
        data = joined.notes if joined else self.inputs.filtered.panel.notes
        return [*data, *self.risk.prices.own_notes(), *failures]

    def failures(self) -> list[Note]:
        rows = self.value.loc[self.risk.method.name]
        failed = rows.verdict.isin(_FAILURES) | (rows[["zone", "recent_zone"]] == breaches.RED).any(
            axis=1
        )
        if not failed.any():
            return []
        horizon, confidence = rows.index[failed][0]
        over = horizon_label(horizon, self.result.panel.step)
        text = (
            f"The {confidence:g}% value-at-risk over {over} fails its back-test: the method "
            f"'{self.risk.method.name}' has understated this book's risk. Compare it with "
            "historical simulation before you rely on it."
        )
        return [warning("var_understated", text)]

    def table(self) -> Table:
        return tables.whole_table(self.result, self.value)

    def tables(self) -> list[Table]:
        return [*tables.summary_tables(self.result, self.value), self._worst()]

    csv = table

    def lines(self) -> Sequence[str]:
        return [*map(self.finding, self.result.schedule.horizons), self._basis()]

    def finding(self, horizon: int) -> str:
        """At the highest confidence."""
        test = self.result
        confidence, over = test.confidences[-1], horizon_label(horizon, test.panel.step)
        own, benchmark = (
            self.value.loc[each, horizon, confidence] for each in test.schedule.methods
        )
        if not own.outcomes:
            return f"Over {over}, no outcome has come about to compare with."
        light = "" if own.zone == breaches.NO_ZONE else f" The traffic light is {own.zone}."
        return (
            f"Over {over}, the {confidence:g}% value-at-risk was breached on {own.breaches:,} of "
            f"{own.outcomes:,} dates ({own.rate:.1%}), against {benchmark.rate:.1%} for historical "
            f"simulation.{light} {own.verdict}."
        )

    def record(self) -> Record:
        return {
            "model": self.result.model,
            "method": self.risk.method.name,
            "summary": rows_of(self.value),
            "worst": rows_of(tables.worst_dates(self.result)),
            "series": rows_of(self.series),
            **treatments_record(self.portfolio),
        }

    def pages(self) -> list[Page]:
        test, (*summary, worst) = self.result, self.tables()
        series = tables.series_table(test, self.risk.money)
        charts = [self.chart(index) for index in range(len(test.schedule.horizons))]
        lines = [
            *self.lines(),
            *(x for x in self.own_notes() if x.is_warning or x.code == "treatments"),
        ]
        return [
            Page(_SHEET, _TITLE, lines, summary),
            Page("VaR breaches", "Gains against the value-at-risk", [], [worst], charts),
            Page(
                "VaR series",
                series.title,
                ["A breached figure is marked."],
                [series],
                prints_whole=False,
            ),
        ]

    def chart(self, index: int) -> Chart:
        test = self.result
        known = np.isfinite(test.gains[index])
        gains, (own, benchmark) = test.gains[index, known], test.var[:, index, -1, known]
        return Chart(
            f"Gains over {horizon_label(test.schedule.horizons[index], test.panel.step)}, against "
            f"the {test.confidences[-1]:g}% value-at-risk",
            "Date of the forecast",
            "Gain (currency)",
            test.panel.dates[test.schedule.origins][known],
            [
                Series("Gain", gains, colour=4),
                Series(f"Value-at-risk ({test.schedule.methods[0]})", -own, colour=0),
                Series(f"Value-at-risk ({HISTORY})", -benchmark, colour=1),
                Series(
                    "Breach", np.where(breaches.is_breach(-gains, own), gains, np.nan), Mark.ALERTS
                ),
            ],
            wide=True,
        )

    def _worst(self) -> Table:
        return tables.worst_table(self.result, self.risk.money)

    def _basis(self) -> str:
        test = self.result
        dates, schedule = test.panel.dates[test.schedule.origins], test.schedule
        carry = (
            "the same ageing and carry on both sides"
            if test.has_carry
            else "no ageing, coupons or drift"
        )
        return (
            f"On each of {len(dates):,} dates from {dates[0]:%Y-%m-%d} to {dates[-1]:%Y-%m-%d}, "
            "today's cash flows were held at today's distances. The method "
            f"'{schedule.methods[0]}' forecast their gain from what was known then, with "
            f"{test.model} refitted every {schedule.refit_every:,} dates. It is set against the "
            f"gain on the curve that followed, with {carry}."
        )
