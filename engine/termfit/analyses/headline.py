"""A book's headline figures: its value-at-risk with its traffic light, and its worst stress."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from termfit.analyses.analysis import Record
from termfit.analyses.historical import ThreeWays
from termfit.analyses.inputs import Inputs
from termfit.analyses.prices import Prices, treatments_record
from termfit.analyses.stress import StressTest
from termfit.analyses.value_at_risk import ValueAtRisk
from termfit.analyses.var_backtest import RiskBacktest
from termfit.base.notes import Note, warning
from termfit.cells.text import counted
from termfit.forecast.horizons import horizon_label
from termfit.risk.backtest import basel_horizons
from termfit.risk.breaches import AMBER, GREEN, NO_ZONE, RED
from termfit.risk.treatments import shares_of
from termfit.risk.valuation import BASIS_POINT
from termfit.risk.value_at_risk import Risk
from termfit.sheets.page import Chart, Page
from termfit.sheets.var_charts import distribution_chart
from termfit.tables.bond_columns import money_format
from termfit.tables.bond_stress import gain_format
from termfit.tables.table import Format, shown

UNTESTED = "Not tested"
_JUDGED = ("zone", "recent_zone", "verdict", "outcomes", "breaches", "rate")


class Finding(NamedTuple):
    name: str
    figure: float
    format: Format
    words: str
    test: str | None = None  # what its back-test found

    @property
    def is_light(self) -> bool:
        return str(self.test).lower() in (GREEN, AMBER, RED)


class BookHeadline:
    def __init__(self, inputs: Inputs) -> None:
        self.inputs, self.prices, self.stress = inputs, Prices.of(inputs), StressTest.of(inputs)
        self.stress.own_notes()  # first, as it is quick and may refuse a shock
        self.risk, self.ways = ValueAtRisk.of(inputs), ThreeWays.of(inputs)
        self.backtest = RiskBacktest.of(inputs)

    @property
    def test(self) -> RiskBacktest | None:
        return None if self.backtest.refusal else self.backtest

    def notes(self) -> Sequence[Note]:
        parts = (self.prices, self.risk, self.stress, self.ways)
        notes = [note for part in parts for note in part.own_notes()]
        if self.test:
            return [*notes, *self.test.failures()]
        untested = f"The value-at-risk is untested. {self.backtest.refusal}"
        return [*notes, warning("no_backtest", untested)]

    def pages(self) -> list[Page]:
        return [page for part in (self.prices, self.risk, self.stress) for page in part.pages()]

    def record(self) -> Record:
        book, worst = self.prices.portfolio, self.stress.result.worst
        rows = [
            {"horizon": x.horizon, "confidence": x.confidence}
            | {"var": x.var.loss, "shortfall": x.shortfall.loss}
            | self._judged(x)
            for x in self._risks
        ]
        return {
            "method": self.risk.method.name,
            "value": self.prices.today.values.sum(),
            "dv01": self.prices.sensitivities.dv01.sum(),
            "var": rows,
            "worst_stress": {"shock": worst.name, "gain": worst.gains.sum()},
            "priced_share": shares_of(book)[0].share,
            **treatments_record(book),
        }

    def findings(self) -> Iterator[Finding]:
        book, stress = self.prices.portfolio, self.stress.result
        yield from map(self._risk_finding, self._risks)
        gain, worst = stress.worst.gains.sum(), stress.worst
        kind = f"Basel's for {stress.currency}" if worst.kind == "Basel" else "one of your own"
        words = f"The worst of {len(stress.outcomes):,} shocks is '{worst.name}', {kind}."
        words += " Even that one gains." * bool(gain > 0)
        yield Finding("Loss in the worst stress", -gain, gain_format(stress), words)
        shares = shares_of(book)
        parts = [
            f"{counted(x.rows, 'row')} {x.treatment} ({x.share:.1%})" for x in shares if x.rows
        ]
        words = f"By gross notional: {', '.join(parts)}."
        yield Finding("Share of the book priced", shares[0].share, Format.SHARE, words)
        dv01 = float(self.prices.sensitivities.dv01.sum())
        words = (
            f"It {'loses' if dv01 >= 0 else 'gains'} "
            f"{shown(abs(dv01), money_format(book, BASIS_POINT))} for each basis point that yields "
            "rise. Amounts are in the currency of the book's totals."
        )
        yield Finding(
            "Value of the book", self.prices.today.values.sum(), money_format(book), words
        )

    def charts(self) -> list[Chart]:
        simulation = self.risk.simulation
        if self.test and self._judged(self._risks[0])["outcomes"]:
            return [self.test.chart(0), self.stress.chart()]
        risk = simulation.risks[len(self.inputs.options.confidence) - 1]
        return [distribution_chart(simulation, risk), self.stress.chart()]

    @cached_property
    def _risks(self) -> list[Risk]:
        """At the back-test's first and last horizons, and the highest confidence."""
        test = self.test
        horizons = test.result.schedule.horizons if test else basel_horizons(self.inputs.step)
        return [self.risk.at(each)[-1] for each in dict.fromkeys([horizons[0], horizons[-1]])]

    def _judged(self, risk: Risk) -> Record:
        if self.test is None:
            return dict.fromkeys(_JUDGED)
        row = self.test.value.loc[self.risk.method.name, risk.horizon, risk.confidence]
        return {name: row[name] for name in _JUDGED}

    def _risk_finding(self, risk: Risk) -> Finding:
        money, held = self.risk.money, self._judged(risk)
        words = (
            f"The expected shortfall is {shown(risk.shortfall.loss, money)} (method "
            f"'{self.risk.method.name}')."
        )
        words += " A negative figure is a gain." * bool(risk.var.loss < 0)
        if held["outcomes"]:
            words += (
                f" The value-at-risk was breached on {held['rate']:.1%} of {held['outcomes']:,} "
                f"past dates. The verdict is '{held['verdict']}'."
            )
            if (recent := held["recent_zone"]) != NO_ZONE:
                words += f" The light for the last 250 days is {recent}."
        name = (
            f"{risk.confidence:g}% value-at-risk, {horizon_label(risk.horizon, self.inputs.step)}"
        )
        return Finding(name, risk.var.loss, money, words, (held["zone"] or UNTESTED).capitalize())
