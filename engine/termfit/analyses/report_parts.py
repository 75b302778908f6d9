"""What a report is made of. Its back-tests and trials run while its other pages are made."""

from collections.abc import Sequence
from dataclasses import replace

from termfit.analyses.bands import Bands
from termfit.analyses.calibration import Calibration
from termfit.analyses.check import Check
from termfit.analyses.comparison import all_factors_page, side_by_side_pages
from termfit.analyses.headline import BookHeadline
from termfit.analyses.inputs import Inputs
from termfit.analyses.remedies import Remedies
from termfit.analyses.scenarios import Scenarios
from termfit.base.garbage import no_collection
from termfit.base.progress import announce
from termfit.fitting.background import meanwhile
from termfit.fitting.compare import chosen
from termfit.fitting.kernels import prepare
from termfit.fitting.result import Fit
from termfit.sheets.fit_pages import block_page, dated_pages, estimates_page, quality_pages


class ReportParts:
    @no_collection()
    def __init__(self, inputs: Inputs, fits: Sequence[Fit]) -> None:
        best, several = chosen(fits), len(fits) > 1
        own = replace(inputs, yields=best.panel, fit=best)
        self.scenarios, self.bands = Scenarios.of(own), Bands(own, best)
        self.book, self.remedies = _book(own), Remedies(inputs, best)

        prepare([best.model.spec], hessian=False)  # here, as two jobs must not compile at once
        with meanwhile(
            lambda: self.book and self.book.test,
            lambda: self.bands.test,
            lambda: self.remedies.trials,
        ):
            self.portfolio = self.book.pages() if self.book else []
            self.more_on_var = self.book.ways.pages() if self.book else []
            announce("Simulating scenarios")
            self.forecasts = self.scenarios.pages(fits)
            self.yields = Check.of(own).pages()
            self.compared = side_by_side_pages(fits) if several else []
            self.model = [estimates_page(best), *quality_pages(best.filtered)]
            dated = dated_pages(best.filtered, inputs.options)
            dated += [all_factors_page(fits)] if several else []
            self.long_tables = [
                block_page(Calibration(own if best.starts else inputs).table()),
                *(replace(page, prints_whole=False) for page in dated),
            ]
            _ = self.bands.fans  # which keeps them: drawn now, and not after the back-tests
        self.more_on_var += self.book.backtest.pages_or_reason() if self.book else []


def _book(inputs: Inputs) -> BookHeadline | None:
    if inputs.bonds is None:
        return None
    if inputs.options.floor is None:
        return BookHeadline(inputs)
    return BookHeadline(replace(inputs, options=inputs.options.updated(floor=None)))
