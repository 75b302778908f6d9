"""The whole report: the findings first, and the long tables last."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from termfit.analyses.analysis import Record
from termfit.analyses.bands import SHEET as BANDS_SHEET
from termfit.analyses.comparison import Comparison
from termfit.analyses.overview import Overview
from termfit.analyses.report_parts import ReportParts
from termfit.base.notes import Note, warning
from termfit.base.options import Group
from termfit.base.progress import announce
from termfit.fitting.compare import chosen
from termfit.fitting.result import Fit
from termfit.sheets.contents import contents_page
from termfit.sheets.page import Page
from termfit.sheets.summary import summary_page
from termfit.sheets.wording import answered, why_chosen
from termfit.tables.table import Table

_LONG = "Long tables, for reference"
_NO_FLOOR = warning(
    "floor_unused",
    "The floor applies to the scenarios alone. The book's value-at-risk and stress tests do not "
    "use it, as it would hide the losses from falling rates.",
)


class Report(Comparison):
    uses = tuple(group for group in Group if group is not Group.TERM_PREMIUM)

    @cached_property
    def fits(self) -> list[Fit]:
        """One model named is the model wanted, options and all. Several are compared."""
        is_one = len(self.inputs.labels) == 1 and not self.inputs.fit
        return [self.inputs.estimate] if is_one else super().fits

    def own_notes(self) -> Sequence[Note]:
        book, bands = self._parts.book, self._parts.bands
        findings = [why_chosen(self.fits), *map(bands.verdict, (bands.method, self.options.method))]
        notes = [
            *super().own_notes(),
            *(each for each in findings if isinstance(each, Note)),
            *self._parts.scenarios.own_notes(),
            *(bands.test.notes if bands.test else ()),
            *(book.notes() if book else ()),
            *([_NO_FLOOR] if book and self.options.floor is not None else ()),
        ]
        return [self._answer(note) for note in notes]

    def tables(self) -> list[Table]:
        return [replace(self.table(), notes=()), self._overview.table()]

    def lines(self) -> Sequence[str]:
        return self._pages[1].lines  # the Summary's

    def record(self) -> Record:
        headline = {"headline": self._overview.record()}
        return super().record() | headline | self._parts.remedies.record()

    def pages(self) -> list[Page]:
        return self._pages

    @cached_property
    def _parts(self) -> ReportParts:
        return ReportParts(self.inputs, self.fits)

    @cached_property
    def _overview(self) -> Overview:
        return Overview(self._parts.bands, self._parts.book, len(self.fits))

    def _answer(self, note: Note) -> Note:
        if note.code == "false_start":
            text = (
                f"The sheet {BANDS_SHEET} also has 'adaptive', which starts from the observed one."
            )
            return answered(note, text)
        return self._parts.remedies.answer(note)

    @cached_property
    def _pages(self) -> list[Page]:
        fits, options, parts = self.fits, self.options, self._parts
        best, bands, warnings = chosen(fits), parts.bands, self.warnings
        announce("Laying out the report")
        tested = bands.backtest_pages()
        if len(fits) > 1 and tested:
            hindsight = f"{best.name} was chosen on all the dates, which flatters it a little here."
            tested[0] = replace(tested[0], lines=[*tested[0].lines, hindsight])
        # Contents keeps its released rows, so later sections follow the long tables there.
        sections: dict[str, Sequence[Page]] = {
            "The yields": parts.yields,
            "The models compared": parts.compared,
            f"The model {best.name}": parts.model,
            "Its forecasts": [*parts.forecasts, *tested],
            "The portfolio": parts.portfolio,
            _LONG: parts.long_tables,
            "More on the value-at-risk": parts.more_on_var,
            "What the warnings advise, tried": [*parts.remedies.pages(), *bands.pages()],
        }
        lines = [x for page in (*parts.forecasts, *tested, *parts.portfolio) for x in page.lines]
        leading = [
            self._answer(line)
            for line in (*best.warnings, *lines)
            if isinstance(line, Note) and line.is_warning
        ]
        verdict = bands.verdict(options.method)
        summary = summary_page(
            fits, options, parts.scenarios.value, verdict, parts.portfolio, leading, warnings
        )
        order = sorted(sections, key=lambda name: name == _LONG)
        pages = [page for name in order for page in sections[name]]
        return [self._overview.page(warnings), summary, contents_page(sections), *pages]
