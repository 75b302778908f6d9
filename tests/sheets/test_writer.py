import datetime as dt
import gc
import re
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from xlsxwriter import Workbook

from termfit.base.errors import InputError
from termfit.sheets import charts, drawing, writer
from termfit.sheets.charts import MOST_POINTS
from termfit.sheets.drawing import draw_page
from termfit.sheets.layout import lay_out
from termfit.sheets.page import Band, Chart, Mark, Page, Series
from termfit.sheets.writer import write_workbook
from termfit.tables.table import Format, Table

TABLE = Table(
    "Rates",
    ["=1+1", "Rate (%)", "Name"],
    [[dt.datetime(2020, 1, 2), 1.5, "=HYPERLINK(1)"], [dt.datetime(2020, 1, 3), None, "{=A1}"]],
    [Format.DATE, Format.THREE, Format.TEXT],
)
PAGE = Page("Rates", "Rates", tables=[TABLE])


def chart_columns(tmp_path, chart):
    write_workbook([Page("A", "A", charts=[chart])], tmp_path / "a.xlsx")
    return pd.read_excel(tmp_path / "a.xlsx", "Chart data", engine="openpyxl")


def test_numbers_are_numbers_and_text_stays_text(tmp_path):
    write_workbook([PAGE], tmp_path / "a.xlsx", "=provenance")
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx")["Rates"]
    assert [cell.value for cell in sheet[5][:3]] == TABLE.rows[0]
    assert (sheet["A5"].number_format, sheet["B5"].number_format) == (Format.DATE, Format.THREE)
    assert {sheet[each].data_type for each in ("A2", "A4", "C5", "C6")} == {"s"}
    assert (sheet.freeze_panes, sheet.print_title_rows) == ("A5", "$4:$4")


def test_the_quick_writer_gives_what_xlsxwriter_does(tmp_path, monkeypatch):
    rows = [[dt.datetime(2020, 1, day), day / 7 * 10.0 ** (day - 20), None] for day in range(1, 30)]
    rows += [[None] * 3, [None, -0.0, 2.5], [1.5, 2, "100% @ NAN"], [rows[0][0], None, rows[1][0]]]
    table = replace(TABLE, rows=rows, marked=frozenset({(3, 1)}))
    chart = Chart("T", "x", "y", ["2030", "2040", "2050"], [Series("s", [1 / 3, np.nan, -2e-9])])

    def parts(name):
        write_workbook([Page("A", "A", tables=[table], charts=[chart])], tmp_path / name)
        book = openpyxl.load_workbook(tmp_path / name)
        cells = [(x.value, x.number_format, x.font.b) for s in book for r in s.rows for x in r]
        drawn = zipfile.ZipFile(tmp_path / name).read("xl/charts/chart1.xml")
        heights = [[row.height for row in sheet.row_dimensions.values()] for sheet in book]
        return cells, [sheet.dimensions for sheet in book], drawn, heights

    quick = parts("quick.xlsx")
    monkeypatch.setattr(drawing, "QuickSheet", None)
    monkeypatch.setattr(writer, "QuickBook", Workbook)
    monkeypatch.setattr(charts, "quick_chart", Workbook.add_chart)
    assert quick == parts("plain.xlsx")
    assert b"<c:v>0.3333333333333333</c:v>" in quick[2]


def test_a_column_is_wide_enough_for_its_longest_number():
    rows = [[1.0]] * 999 + [[-1e12]]
    layout = lay_out(Page("A", "A", tables=[Table("A", ["x"], rows, [Format.TWO])]))
    assert layout.widths[0] > len("-1,000,000,000,000.00")


def test_paper_never_breaks_inside_a_chart(tmp_path):
    charts = [Chart("T", "x", "y", [1, 2], [Series("s", [1, 2])], wide=True)] * 7
    write_workbook([Page("A", "A", ["Words. " * 90], charts=charts)], tmp_path / "a.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx")["A"]
    breaks = {each.id for each in sheet.row_breaks.brk}
    assert len(breaks) == 3
    assert breaks <= {chart.anchor._from.row for chart in sheet._charts}


def test_a_page_a_little_too_tall_prints_on_one_sheet(tmp_path):
    write_workbook([Page("A", "A", ["Words."] * 38)], tmp_path / "a.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx")["A"]
    assert not sheet.row_breaks.brk
    assert sheet.page_setup.fitToHeight in (None, 1)


def test_a_long_chart_is_thinned_but_keeps_its_spikes(tmp_path):
    values = np.random.default_rng(0).normal(size=16_000)
    values[[777, 9_001]] = 50, -60
    dates = pd.bdate_range("1962-01-02", periods=len(values))
    drawn = chart_columns(tmp_path, Chart("T", "Date", "y", dates, [Series("s", values)]))
    assert len(drawn) <= MOST_POINTS + 2
    assert drawn.set_index("Date")["s"][dates[[777, 9_001]]].tolist() == [50, -60]


def test_each_chart_has_columns_of_its_own(tmp_path):
    drawn = [Chart("T", f"x{n}", "y", [n, 9], [Series(f"s{n}", [n / 2, 7])]) for n in (1, 2)]
    write_workbook([Page("A", "A", charts=drawn)], tmp_path / "a.xlsx")
    found = pd.read_excel(tmp_path / "a.xlsx", "Chart data", engine="openpyxl").to_dict("list")
    assert found == {"x1": [1, 9], "s1": [0.5, 7], "x2": [2, 9], "s2": [1, 7]}


def test_stacked_areas_add_up_to_the_edges_of_nested_bands(tmp_path):
    bands = [Band("wide", [-2, -4], [2, 5]), Band("narrow", [-1, -1], [1, 2])]
    drawn = chart_columns(tmp_path, Chart("T", "x", "y", [0, 5], [], bands))
    assert drawn.iloc[1, 1:].cumsum().tolist() == [-4, -1, 2, 5]


@pytest.mark.parametrize("values", [[np.nan, np.nan], [0.0, 0.0], [3.0, np.nan], [1e-12, 2e-12]])
@pytest.mark.parametrize("mark", [Mark.LINE, Mark.BARS])
def test_axes_hold_flat_or_missing_values(tmp_path, values, mark):
    chart = Chart("T", "x", "y", ["a", "b"], [Series("s", values, mark)])
    with Workbook(tmp_path / "a.xlsx") as book:
        draw_page(book, Page("Charts", "Charts", charts=[chart]))
    xml = zipfile.ZipFile(tmp_path / "a.xlsx").read("xl/charts/chart1.xml").decode()
    low, high = (float(re.search(f'<c:{end} val="(.*?)"', xml)[1]) for end in ("min", "max"))
    assert low < high
    assert all(low <= value <= high for value in values if np.isfinite(value))
    assert openpyxl.load_workbook(tmp_path / "a.xlsx").sheetnames == ["Charts"]


def test_a_failure_leaves_the_earlier_file_and_nothing_else(tmp_path):
    (path := tmp_path / "a.xlsx").write_text("earlier")
    broken = Table("T", ["x"], [[float("nan")]], [Format.TWO])
    with pytest.raises(TypeError):
        write_workbook([PAGE, Page("B", "B", tables=[broken])], path)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("earlier", [path])
    assert gc.isenabled()


def test_a_file_that_windows_holds_open_is_reported(tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(InputError, match=r"locked.*Close it"):
        write_workbook([PAGE], tmp_path / "a.xlsx")
    assert list(tmp_path.iterdir()) == []


def test_a_file_open_in_excel_is_not_replaced(tmp_path):
    for name in ("a.xlsx", "~$a.xlsx"):
        (tmp_path / name).write_text("mine")
    with pytest.raises(InputError, match="open in another program"):
        write_workbook([PAGE], tmp_path / "a.xlsx")


def test_a_read_only_file_is_not_replaced(tmp_path):
    (path := tmp_path / "a.xlsx").write_text("mine")
    path.chmod(0o444)
    with pytest.raises(InputError, match="locked or read-only"):
        write_workbook([PAGE], path)


def test_an_input_is_not_overwritten_under_another_name(tmp_path):
    (source := tmp_path / "yields.xlsx").write_text("mine")
    (alias := tmp_path / "alias.xlsx").hardlink_to(source)
    with pytest.raises(InputError, match="is an input"):
        write_workbook([PAGE], alias, inputs=[source])
    assert source.read_text() == "mine"


def test_a_title_is_never_printed_alone(tmp_path):
    table = Table("Errors", ["Row"], [[row] for row in range(34)], [Format.COUNT])
    chart = Chart("Chart", "x", "y", [1.0, 2.0], [Series("y", [1.0, 2.0])])
    page = Page("Errors", "Errors", ["A line."], [table], [chart], charts_last=True)
    write_workbook([page], tmp_path / "a.xlsx")
    breaks = openpyxl.load_workbook(tmp_path / "a.xlsx")["Errors"].row_breaks.brk
    assert min(each.id for each in breaks) > 30
