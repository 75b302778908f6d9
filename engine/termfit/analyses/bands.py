"""The bands of the scenario methods side by side, with their back-test's scores."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from termfit.analyses.inputs import Inputs
from termfit.analyses.scenarios import Scenarios
from termfit.base.errors import EntryError, InputError
from termfit.base.notes import Note, warning
from termfit.base.options import OPTIONS, Group
from termfit.fitting.result import Fit
from termfit.forecast.backtest import Backtest
from termfit.forecast.measures import method_of
from termfit.forecast.methods import ADAPTIVE, MODEL
from termfit.sheets.axes import all_values
from termfit.sheets.backtest_pages import backtest_pages
from termfit.sheets.fan_charts import fan_chart
from termfit.sheets.fit_charts import MANY_MATURITIES, key_places
from termfit.sheets.page import Chart, Page
from termfit.tables.backtest import backtest_verdict
from termfit.tables.bands import bands_table, scores_table
from termfit.tables.scores import METHOD_WORDS

SHEET = "Bands by method"


class Bands:
    def __init__(self, inputs: Inputs, fit: Fit) -> None:
        self.inputs, self.options, self.fit = inputs, inputs.options, fit
        [self.place] = key_places(fit.panel, 1)  # of the most watched maturity

    @property
    def method(self) -> str:
        """The headline's: the user's, else adaptive."""
        own = method_of(self.options).name
        return own if "method" in self.options.given or not self._is_real else ADAPTIVE.name

    def name_of(self, method: str) -> str:
        return f"'{method}' scenarios" if self._is_real else "risk-neutral scenarios"

    @cached_property
    def scenarios(self) -> dict[str, Scenarios]:
        """By method."""
        own = {method_of(self.options).name: Scenarios.of(self.inputs)}
        names = dict.fromkeys([MODEL.name, *own, ADAPTIVE.name]) if self._is_real else own
        return {
            name: own.get(name)
            or Scenarios(replace(self.inputs, options=self.options.updated(method=name)))
            for name in names
        }

    @cached_property
    def fans(self) -> dict[str, Chart]:
        snapshot, history = self.inputs.snapshot, self.inputs.history
        return {
            name: replace(
                chart := fan_chart(snapshot, each.options, each.fan, self.place, history),
                title=f"{chart.title.partition(':')[0]}: {self.name_of(name)}",
            )
            for name, each in self.scenarios.items()
        }

    @property
    def test(self) -> Backtest | None:
        return self._tested if isinstance(self._tested, Backtest) else None

    def verdict(self, method: str) -> str:
        if isinstance(self._tested, Note):
            return self._tested
        return backtest_verdict(self._tested, method, SHEET)

    def backtest_pages(self) -> list[Page]:
        """As the back-test gives them by itself."""
        if self.test is None:
            return []
        is_given = "method" in self.options.given
        return backtest_pages(_of_method(self.test, self.method) if is_given else self.test)

    def pages(self) -> list[Page]:
        if not self._is_real:
            return []
        panel, names = self.fit.panel, list(self.scenarios)
        span = np.concatenate([all_values(chart).ravel() for chart in self.fans.values()])
        fans = [replace(chart, span=span) for chart in self.fans.values()]
        found = {name: each.value for name, each in self.scenarios.items()}
        tables = [scores_table(self.test, names)] if self.test else []
        figures = bands_table(found, panel, key_places(panel, MANY_MATURITIES))
        lines = [f"The method '{name}' {METHOD_WORDS[name]}." for name in names]
        return [
            Page(SHEET, "The bands of each method, and how they held", lines, tables, fans),
            Page("Band figures", figures.title, tables=[figures]),
        ]

    @property
    def _is_real(self) -> bool:
        return self.options.measure == "real_world"

    @cached_property
    def _tested(self) -> Backtest | Note:
        """Of every method, or of the user's alone if that would be too large.

        Too little data is a finding. A back-test option that cannot be met is an error.
        """
        own = self.options.only(*(group for group in Group if group is not Group.MODEL))
        for options in [own.updated(method=None), *[own] * ("method" in own.given)]:
            try:
                return self.inputs.run_backtest(self.fit.panel, self.fit.name, options)
            except InputError as error:
                name, reason = error.name if isinstance(error, EntryError) else "", str(error)
                if name in options.given and OPTIONS[name].group is Group.BACKTEST:
                    raise
        return warning("no_backtest", f"There is no back-test in this report. {reason}")


def _of_method(test: Backtest, method: str) -> Backtest:
    """With the walk, which is last."""
    methods, made = test.schedule.methods, test.forecasts
    kept = [methods.index(method), -1]
    return replace(
        test,
        schedule=replace(test.schedule, methods=(method, methods[-1])),
        forecasts=replace(
            made, mean=made.mean[kept], lower=made.lower[kept], upper=made.upper[kept]
        ),
    )
