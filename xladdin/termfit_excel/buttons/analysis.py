"""The buttons that analyse yields. Each one only chooses among the analyses."""

import datetime as dt
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from termfit.analyses.analysis import Analysis
from termfit.analyses.backtest import BandsBacktest
from termfit.analyses.calibration import Calibration
from termfit.analyses.check import Check
from termfit.analyses.comparison import Comparison
from termfit.analyses.curve import TodaysCurve
from termfit.analyses.export import PathsExport
from termfit.analyses.inputs import Inputs
from termfit.analyses.likelihood import LogLikelihood
from termfit.analyses.paths import Paths
from termfit.analyses.portfolio import PortfolioRisk
from termfit.analyses.report import Report
from termfit.analyses.scenarios import Scenarios
from termfit.analyses.term_premium import TermPremium
from termfit.analyses.update import Update
from termfit.analyses.var_backtest import SCHEDULING, RiskBacktest
from termfit.base.errors import EntryError
from termfit.base.options import CALIBRATING, Group
from termfit.base.progress import listening
from termfit.sheets.export import check_export
from termfit.sheets.page import Page, warned
from termfit.sheets.writer import write_workbook
from termfit_excel.buttons.excel import Book
from termfit_excel.buttons.files import folder_for_files, free_path
from termfit_excel.buttons.press import BONDS_SHEET, Press
from termfit_excel.buttons.publishing import check_writable
from termfit_excel.formulas.cache import CachedInputs


def act(name: str, book: Book) -> None:
    if name != "report":  # which writes a file of its own
        check_writable(book)
    press = Press(book)
    with press.settings.pointing():
        ACTIONS[name](press)


def showing(subject: str, analysis: type[Analysis], model: bool = True) -> Callable[[Press], None]:
    """The action of a button that publishes one analysis, as it is."""

    def action(press: Press) -> None:
        inputs = press.inputs(analysis, model)
        result = analysis.of(inputs)
        press.publish(subject, warned(result.pages(), result.warnings), inputs.options)

    return action


def calibrate(press: Press) -> None:
    if press.settings.entries.get("fit"):
        return _update(press)
    inputs = press.inputs(Calibration)
    pages = [*Calibration.of(inputs).pages(whole=False), *_model_pages(press, inputs)]
    press.publish("Fit", pages, inputs.options)


def _update(press: Press) -> None:
    """A stored block run through the yields. It has sheets of its own: the block may be ours."""
    update = Update(_stored(press, Group.FACTORS))
    pages = [*update.pages(), *_model_pages(press, update.updated)]
    renamed = [replace(page, name=f"Updated {page.name.lower()}") for page in pages]
    press.publish("Updated", renamed, update.options)


def _stored(press: Press, *groups: Group) -> Inputs:
    """The block that the setting `fit` names, with all of the selected yields."""
    block, options = press.block_in("fit"), press.options(Group.READING, *groups)
    reading = block.reading_options(to_end=True).updated(**options.entries(Group.READING))
    return CachedInputs(options, press.panel(reading), block)


def _model_pages(press: Press, inputs: Inputs) -> list[Page]:
    """What TF_CURVE and TF_LIKELIHOOD give: a Mac has no other way to them."""
    with press.settings.pointing("curve_maturities"):
        inputs.maturities = press.argument("curve_maturities")
        curves = TodaysCurve.of(inputs).pages()
    return [*curves, *LogLikelihood.of(inputs).pages()]


def compare(press: Press) -> None:
    inputs = replace(press.inputs(Comparison, model=False), model=press.argument("models"))
    pages = [
        replace(page, name="Model outcomes") if page.name == "Outcomes" else page
        for page in Comparison.of(inputs).pages()
    ]
    used = inputs.options if inputs.panel.later else inputs.options.only(*Comparison.uses)
    press.publish("Comparison", warned(pages, Comparison.of(inputs).warnings), used)


def scenarios(press: Press) -> None:
    inputs = press.inputs(Scenarios)
    pages = Scenarios.of(inputs).pages()
    if maturity := press.argument("paths_maturity"):
        inputs.maturities = [maturity]
        pages += Paths.of(inputs).pages()
    press.publish("Scenario", warned(pages, Scenarios.of(inputs).warnings), inputs.options)


def risk(press: Press) -> None:
    if (inputs := press.on_named_curves(*PortfolioRisk.uses)) is None:
        press.accept_selected_bonds()
        if press.bonds() is None:
            raise EntryError(
                "bonds",
                f"Where are the bonds? Put them on a sheet called {BONDS_SHEET}, under the headers "
                "name, notional, coupon and maturity; or say where they are.",
            )
        inputs = press.inputs(PortfolioRisk)
    inputs.options = inputs.options.updated(**press.options(*SCHEDULING).entries())
    inputs.book_notes = press.book_notes
    pages = [*PortfolioRisk.of(inputs).pages(), *RiskBacktest.of(inputs).pages_or_reason()]
    if inputs.curves:
        block = inputs.curves.table()
        pages.append(Page("Joined curves", block.title, tables=[block]))
    press.publish("Portfolio", warned(pages, PortfolioRisk.of(inputs).warnings), inputs.options)


def export_paths(press: Press) -> None:
    """To a file beside the workbook unless Settings names a folder; never over an earlier one."""
    inputs = press.inputs(PathsExport)
    inputs.maturities = press.argument("export_maturities")
    with press.settings.pointing("export_file"):
        name = Path(press.argument("export_file") or f"termfit paths {dt.date.today()}.csv")
        wanted = folder_for_files(press.book) / (name if name.suffix else f"{name}.csv")
        check_export(path := free_path(wanted, press.book))
    export = PathsExport(inputs)
    export.write(path)
    with listening(None):  # the file is there, so it is too late to cancel
        press.publish("Export", warned(export.pages(), export.warnings), inputs.options)


def term_premium(press: Press) -> None:
    """It needs the history, so a selected block alone will not do."""
    if press.settings.entries.get("fit"):
        inputs = _stored(press, *TermPremium.uses)
    else:
        options = press.options(*CALIBRATING, *TermPremium.uses)
        inputs = CachedInputs(options, press.panel(), model=[press.model])
    inputs.maturities = press.argument("premium_maturities")
    premium = TermPremium.of(inputs)
    press.publish("Term premium", warned(premium.pages(), premium.warnings), inputs.options)


def report(press: Press) -> None:
    """A file of its own, beside the workbook if it can be; never in place of an earlier one."""
    labels = press.argument("model") or press.argument("models")
    inputs = replace(press.inputs(Report, model=False), model=labels)
    pages = Report.of(inputs).pages()
    folder = folder_for_files(press.book)
    path = free_path(folder / f"termfit report {dt.date.today()}.xlsx", press.book)
    write_workbook(pages, path, press.provenance(inputs.options))
    press.book.show_file(path)


ACTIONS = {
    "check": showing("Data", Check, model=False),
    "calibrate": calibrate,
    "compare": compare,
    "scenarios": scenarios,
    "backtest": showing("Back-test", BandsBacktest),
    "risk": risk,
    "term_premium": term_premium,
    "export_paths": export_paths,
    "report": report,
}
