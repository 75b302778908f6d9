"""Pages drawn on an XlsxWriter workbook."""

import re
from collections.abc import Sequence
from functools import cache
from itertools import groupby, pairwise
from typing import Any

import numpy as np
from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from termfit.base.progress import announce
from termfit.sheets.charts import ChartData, native_chart
from termfit.sheets.layout import PROSE, Layout, Role, lay_out
from termfit.sheets.page import Chart, Page
from termfit.sheets.paper import ROW_PIXELS, column_pixels, row_pixels, set_up_printing
from termfit.sheets.quick import QuickSheet, write_rows
from termfit.sheets.style import FONT, GREY, LINK, RULE, STYLES
from termfit.tables.table import Format

CHART_ROWS = 15
_LEAD = re.compile(r"([\w-]+:)(  .+)")  # a word, a colon and two spaces open a paragraph in bold
_GUTTER = 8  # pixels between charts
_ROLES, _FORMATS = list(Role), list(Format)


def draw_pages(book: Workbook, pages: Sequence[Page], provenance: str = "") -> None:
    """The charts' numbers go together on a hidden last sheet."""
    sheets = [book.add_worksheet(page.name, QuickSheet) for page in pages]
    data = None
    if any(page.charts for page in pages):
        data = ChartData(book, book.add_worksheet("Chart data", QuickSheet))
        data.sheet.freeze_panes(1, 0)
        data.sheet.hide()
    for sheet, page in zip(sheets, pages, strict=True):
        announce(f"Writing the sheets ({page.name})")
        _draw(book, sheet, page, provenance, data)


def draw_page(book: Workbook, page: Page, provenance: str = "") -> Worksheet:
    """A sheet that stands alone: its charts' numbers lie to the right of what is printed."""
    sheet = book.add_worksheet(page.name)
    _draw(book, sheet, page, provenance, None)
    return sheet


def _draw(
    book: Workbook, sheet: Worksheet, page: Page, provenance: str, data: ChartData | None
) -> None:
    shelves = _shelves(page.charts)
    layout = lay_out(page, provenance, CHART_ROWS * len(shelves))
    heights = row_pixels(layout)
    sheet.hide_gridlines(2)
    sheet.set_default_row(ROW_PIXELS * 0.75)
    sheet.freeze_panes(layout.frozen_rows, layout.frozen_columns)
    for column, width in enumerate(layout.widths):
        sheet.set_column_pixels(column, column, column_pixels(width))
    for row, height in enumerate(heights):
        if height != ROW_PIXELS:
            sheet.set_row_pixels(row, height)
    _write_cells(book, sheet, layout)
    if page.is_index:
        _link_sheets(book, sheet, layout)

    data = data or ChartData(book, sheet, first_column=len(layout.widths) + 8, first_row=3)
    across = sum(map(column_pixels, layout.widths[: layout.prose_columns]))
    tops = [layout.chart_row + CHART_ROWS * number for number in range(len(shelves))]
    for top, shelf in zip(tops, shelves, strict=True):
        share = across // len(shelf)
        for place, chart in enumerate(shelf):
            native = native_chart(book, chart, data, share - _GUTTER)
            native.set_size({"width": share - _GUTTER, "height": CHART_ROWS * ROW_PIXELS - _GUTTER})
            position = {"x_offset": place * share, "y_offset": _GUTTER // 2, "object_position": 2}
            sheet.insert_chart(top, 0, native, position | {"description": chart.title})
    chart_rows = [range(top, top + CHART_ROWS) for top in tops]
    set_up_printing(sheet, page, layout, heights, chart_rows)


def _shelves(charts: Sequence[Chart]) -> list[list[Chart]]:
    """The charts row by row."""
    shelves = []
    for wide, run in groupby(charts, lambda chart: chart.wide):
        alike, count = list(run), 1 if wide else 2
        shelves += [alike[first : first + count] for first in range(0, len(alike), count)]
    return shelves


def _write_cells(book: Workbook, sheet: Worksheet, layout: Layout) -> None:
    @cache
    def cell_format(role: int, format: int, left: int) -> Any:
        return book.add_format(_properties(_ROLES[role], _FORMATS[format], bool(left)))

    looks = np.zeros((len(layout.rows), len(layout.widths), 3), dtype=np.int8)
    for region in layout.regions:
        area = looks[region.row :, region.column :][: region.height, : region.width]
        area[..., 0] = _ROLES.index(region.role)
        if region.format is not None:
            area[..., 1] = _FORMATS.index(region.format)
        if region.left is not None:
            area[..., 2] = region.left
        if region.role in (*PROSE, Role.TITLE, Role.CAPTION):
            look = cell_format(_ROLES.index(region.role), 0, True)
            if region.role in PROSE and region.width > 1:
                sheet.merge_range(region.row, 0, region.row, region.width - 1, "", look)
            text = str(layout.rows[region.row][0])
            if region.role in (Role.TEXT, Role.WARNING) and (led := _LEAD.fullmatch(text)):
                bold = book.add_format(_properties(region.role, Format.TEXT, True) | {"bold": True})
                sheet.write_rich_string(region.row, 0, bold, led[1], look, led[2], look)
            else:
                sheet.write_string(region.row, 0, text, look)

    for table in layout.tables:
        own = looks[table.row :][: table.height, : table.width]
        changes = table.row + 1 + np.flatnonzero((own[1:] != own[:-1]).any(axis=(1, 2)))
        for top, stop in pairwise([table.row, *changes.tolist(), table.row + table.height]):
            formats = [cell_format(*look) for look in looks[top, : table.width].tolist()]
            write_rows(sheet, top, 0, (x[: table.width] for x in layout.rows[top:stop]), formats)


def _link_sheets(book: Workbook, sheet: Worksheet, layout: Layout) -> None:
    look = _properties(Role.BODY, Format.TEXT, True) | {"font_color": LINK, "underline": 1}
    link = book.add_format(look)
    for row, (name, *_) in enumerate(layout.rows):
        if row > layout.tables[0].row and book.get_worksheet_by_name(name):
            sheet.write_url(row, 0, f"internal:'{name}'!A1", link, name)


def _properties(role: Role, format: Format, left: bool) -> dict[str, Any]:
    style = STYLES[role]
    properties = {
        "font_name": FONT,
        "font_size": style.size,
        "font_color": style.colour,
        "bold": style.bold,
        "num_format": format.value,
        "align": "left" if left else "right",
        "valign": "vcenter",
        "text_wrap": role not in (Role.TITLE, Role.CAPTION, Role.RUN_ON),
    }
    if style.fill:
        properties["bg_color"] = style.fill
    if role in (
        Role.HEADER,
        Role.BODY,
        Role.RUN_ON,
        Role.HEADING,
        Role.MARKED,
        Role.GREEN,
        Role.RED,
    ):
        properties |= {"bottom": 1, "bottom_color": RULE, "indent": int(left)}
    if role is Role.HEADER:  # so that two long headers do not read as one
        properties |= {"left": 2, "left_color": GREY}
    return properties
