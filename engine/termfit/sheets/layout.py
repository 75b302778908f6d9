"""Where a page's text and tables go on a grid. The file writer and the buttons both follow it."""

import datetime as dt
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from itertools import groupby
from typing import Any

from termfit.base.notes import is_warning
from termfit.sheets.page import Page
from termfit.tables.table import Cell, Format, Table, shown

PAGE_WIDTH = 160  # characters across a sheet of paper
UPRIGHT_WIDTH = 128  # and across an upright one
_MOST_FROZEN_ROWS = 8  # more would fill a small screen
_LEAST_WIDTH, _WIDEST_WORDS_AMONG_NUMBERS, _WIDEST_TEXT = 11, 18, 60


class Role(Enum):
    TITLE = auto()
    PROVENANCE = auto()
    TEXT = auto()
    WARNING = auto()
    CAPTION = auto()
    HEADER = auto()
    BODY = auto()
    RUN_ON = auto()  # long text in a table, which runs on over the empty cells to its right
    HEADING = auto()
    MARKED = auto()
    GREEN = auto()
    RED = auto()
    NOTE = auto()


PROSE = (Role.PROVENANCE, Role.TEXT, Role.WARNING, Role.NOTE)  # one cell, to wrap over its region
_LIGHTS = {"green": Role.GREEN, "red": Role.RED}  # marked cells that name their own colour


@dataclass(frozen=True)
class Region:
    """A rectangle of cells, counted from zero. A later region is laid over an earlier one."""

    role: Role
    row: int
    column: int
    height: int = 1
    width: int = 1
    format: Format | None = None  # None keeps that of the region beneath, as does `left`
    left: bool | None = None  # aligned left, or right


@dataclass
class Layout:
    widths: list[float]  # of the columns, in characters
    page_width: int = PAGE_WIDTH
    rows: list[list[Cell]] = field(default_factory=list)  # a rectangle that starts at A1
    regions: list[Region] = field(default_factory=list)
    tables: list[Region] = field(default_factory=list)  # each table, with its header
    chart_row: int = 0  # the first of the rows left empty for charts
    frozen_rows: int = 0
    frozen_columns: int = 0
    blocks: list[range] = field(default_factory=list)  # each table's rows, caption to last note

    @property
    def prose_columns(self) -> int:
        """How many columns make up the width of a paragraph."""
        total = 0.0
        for count, width in enumerate(self.widths, start=1):
            if (total := total + width) >= self.page_width:
                return count
        return len(self.widths)

    def skip(self, count: int = 1) -> None:
        self.rows += [[None] * len(self.widths) for _ in range(count)]

    def add_text(self, role: Role, text: str) -> None:
        self.regions.append(Region(role, len(self.rows), 0, width=self.prose_columns))
        self.skip()
        self.rows[-1][0] = text

    def add_table(self, table: Table) -> None:
        top, cells = len(self.rows), table.cells()
        self.tables.append(Region(Role.BODY, top, 0, len(cells), len(table.header)))
        self.regions += _table_regions(table, top)
        self.rows += [row + [None] * (len(self.widths) - len(row)) for row in cells]


def lay_out(page: Page, provenance: str = "", chart_rows: int = 0) -> Layout:
    """Place the page, leaving `chart_rows` empty rows for its charts."""
    width = UPRIGHT_WIDTH if page.is_upright else PAGE_WIDTH
    layout = Layout(_column_widths(page.tables, width), width)
    layout.add_text(Role.TITLE, page.title)
    layout.add_text(Role.PROVENANCE, provenance)
    for line in page.lines:
        layout.add_text(_role(line, Role.TEXT), line)
    if not page.charts_last:
        _leave_room(layout, chart_rows)
    for table in page.tables:
        layout.skip()
        first = len(layout.rows)
        if table.title != page.title:
            layout.add_text(Role.CAPTION, table.title)
        layout.add_table(table)
        for note in table.notes:
            layout.add_text(_role(note, Role.NOTE), note)
        layout.blocks.append(range(first, len(layout.rows)))
    if page.charts_last:
        _leave_room(layout, chart_rows)
    alone = (
        len(page.tables) == 1 and layout.tables[0].row < _MOST_FROZEN_ROWS and not page.is_upright
    )
    layout.frozen_rows = layout.tables[0].row + 1 if alone else 1
    layout.frozen_columns = int(sum(layout.widths) > 1.25 * PAGE_WIDTH)
    return layout


def _role(text: str, ordinary: Role) -> Role:
    return Role.WARNING if is_warning(text) else ordinary


def _leave_room(layout: Layout, chart_rows: int) -> None:
    if chart_rows:
        layout.skip()
        layout.chart_row = len(layout.rows)
        layout.skip(chart_rows)


def _table_regions(table: Table, top: int) -> Iterator[Region]:
    width, first = len(table.header), top + 1
    column = 0
    for format, run in groupby(table.formats):
        count, left = len(list(run)), format in (Format.TEXT, Format.DATE)
        yield Region(Role.HEADER, top, column, 1, count, left=left)
        if table.rows:
            yield Region(Role.BODY, first, column, len(table.rows), count, format, left)
        column += count
    for (row, column), format in table.cell_formats.items():
        yield Region(Role.BODY, first + row, column, format=format)
        cell, *rest = table.rows[row][column:]
        if len(str(cell)) > _WIDEST_WORDS_AMONG_NUMBERS and format is Format.TEXT and not any(rest):
            yield Region(Role.RUN_ON, first + row, column, left=True)
    for row in sorted(table.headings):
        yield Region(Role.HEADING, first + row, 0, width=width)
    for row, column in sorted(table.marked):
        role = _LIGHTS.get(str(table.rows[row][column]).lower(), Role.MARKED)
        yield Region(role, first + row, column)


def _column_widths(tables: Sequence[Table], page_width: int) -> list[float]:
    """Wide enough for every number, and for a header on two lines; long text wraps."""
    widths: list[float] = []
    for table in tables:
        widths += [_LEAST_WIDTH] * (len(table.header) - len(widths))
        for column, (name, *cells) in enumerate(zip(*table.cells(), strict=True)):
            body = _width(cells, table.formats[column])
            widths[column] = max(widths[column], _half(str(name)) + 3, body)
        for (row, column), format in table.cell_formats.items():
            if not isinstance(cell := table.rows[row][column], str):
                widths[column] = max(widths[column], _width([cell], format))
    if len(tables) == 1:
        widths = _evened(widths, tables[0].formats)
    spare = page_width - sum(widths)
    if spare <= 0:
        return widths
    if _WIDEST_TEXT in widths:
        widths[widths.index(_WIDEST_TEXT)] += spare
        return widths
    if spare < 6 * len(widths):
        return [width + math.ceil(spare / len(widths)) for width in widths]
    count = math.ceil(spare / _LEAST_WIDTH)
    return widths + [math.ceil(spare / count)] * count


def _half(header: str) -> int:
    """The length of the longer line, when a header is broken in two at the best space."""
    cuts = [at for at, character in enumerate(header) if character == " "]
    return min((max(at, len(header) - at - 1) for at in cuts), default=len(header))


def _evened(widths: Sequence[float], formats: Sequence[Format]) -> list[float]:
    """Four or more like columns of numbers, side by side, get one width."""
    evened: list[float] = []
    for format, run in groupby(zip(widths, formats, strict=True), lambda each: each[1]):
        alike = [width for width, _ in run]
        numbers = format is not Format.TEXT and max(alike) <= _WIDEST_WORDS_AMONG_NUMBERS
        evened += [max(alike)] * len(alike) if numbers and len(alike) >= 4 else alike
    return evened


def _width(cells: Sequence[Cell], format: Format) -> int:
    """Excel shows #### for a number or a date that does not fit."""
    others = [cell for cell in cells if type(cell) is not float]  # few, in a long table
    numbers: Sequence[Any] = (
        [cell for cell in cells if isinstance(cell, (float, int))] if others else cells
    )
    texts = [len(cell) + 3 for cell in others if isinstance(cell, str)]
    dates = [cell for cell in others if isinstance(cell, dt.datetime)]
    ends = (min(numbers, default=None), max(numbers, default=None), *dates[:1])
    most = _WIDEST_TEXT if format is Format.TEXT else _WIDEST_WORDS_AMONG_NUMBERS
    return max(min(max(texts, default=0), most), *(len(shown(end, format)) + 3 for end in ends))
