"""A quicker way for XlsxWriter to write plain numbers, of which a report holds a million.

It leans on XlsxWriter's private names, so a test compares its files with the ordinary ones.
"""

import datetime as dt
import io
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from xlsxwriter import Workbook
from xlsxwriter.packager import Packager
from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

from termfit.tables.table import Cell


def write_rows(
    sheet: Worksheet, top: int, left: int, rows: Iterable[Sequence[Cell]], formats: Sequence[Any]
) -> None:
    """Rows whose columns have these formats."""

    @cache
    def template(*kinds: type) -> str:
        """The XML of a row of numbers and gaps, perhaps after a date. @ is the row's number."""
        numbers = kinds[1:] if kinds[0] is dt.datetime and formats[0] else kinds
        if not isinstance(sheet, QuickSheet) or {*numbers} - {float, type(None)}:
            return ""
        columns = map(xl_col_to_name, range(left, left + len(kinds)))
        return "".join(map(_cell_template, columns, kinds, formats))

    row = top
    for row, cells in enumerate(rows, top):
        if xml := template(*map(type, cells)):
            first = (
                sheet._convert_date_time(cells[0]) if type(cells[0]) is dt.datetime else cells[0]
            )
            xml = xml.replace("@", str(row + 1)) % (first, *cells[1:])
        if xml and "NAN" not in xml and "INF" not in xml:  # which XlsxWriter refuses
            sheet.table[row][left] = xml
        else:
            for column, (cell, format) in enumerate(zip(cells, formats, strict=True), left):
                _write_cell(sheet, row, column, cell, format)
    sheet._check_dimensions(top, left)
    sheet._check_dimensions(row, left + len(formats) - 1)


def _cell_template(column: str, kind: type, format: Any) -> str:
    style = f' s="{format._get_xf_index()}"' if format else ""
    if kind is type(None):
        return f'<c r="{column}@"{style}/>' * bool(format) + "%.0s"
    return f'<c r="{column}@"{style}><v>%.16G</v></c>'


def _write_cell(sheet: Worksheet, row: int, column: int, cell: Cell, format: Any) -> None:
    if cell is None:
        sheet.write_blank(row, column, None, format)
    elif isinstance(cell, str):
        sheet.write_string(row, column, cell, format)  # never a formula or a link
    elif isinstance(cell, dt.datetime):
        sheet.write_datetime(row, column, cell, format)
    else:
        sheet.write_number(row, column, cell, format)


class QuickSheet(Worksheet):
    """Its cells may be XML already. Charts cannot read those, so they are given their numbers."""

    def _write_rows(self) -> None:
        for row in sorted({*self.table, *self.row_info}):
            self._write_row(row, None, self.row_info.get(row))
            for column, cell in sorted(self.table[row].items()):
                if type(cell) is str:
                    self.fh.write(cell)
                else:
                    self._write_cell(row, column, cell)
            self._xml_end_tag("row")


class QuickBook(Workbook):
    """Compressed at the quickest level, which takes a third of the time for a seventh more room."""

    def __init__(self, content: io.BytesIO, options: dict[str, Any]) -> None:
        super().__init__(io.BytesIO(), options | {"in_memory": True})
        self._content = content

    def _get_packager(self) -> Packager:
        packager = Packager()

        def compress() -> list[Any]:
            with ZipFile(self._content, "w") as file:
                for part, name, _ in Packager._create_package(packager):
                    file.writestr(ZipInfo(name), part.getvalue(), ZIP_DEFLATED, compresslevel=1)
            return []  # nothing is left for XlsxWriter to compress

        packager._create_package = compress
        return packager


def quick_chart(book: Any, kind: dict[str, str]) -> Any:
    """A chart stores a copy of its numbers, which viewers draw from."""
    chart = book.add_chart(kind)

    def write_numbers(numbers: list[Any]) -> None:
        points = "".join(
            f'<c:pt idx="{at}"><c:v>{float(number):.16g}</c:v></c:pt>'
            for at, number in enumerate(numbers)
            if number is not None
        )
        chart.fh.write(
            "<c:numCache><c:formatCode>General</c:formatCode>"
            f'<c:ptCount val="{len(numbers)}"/>{points}</c:numCache>'
        )

    chart._write_num_cache = write_numbers
    return chart
