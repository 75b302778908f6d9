"""Native Excel charts, from their descriptions."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, zip_longest
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from termfit.base.arrays import Floats
from termfit.base.values import EXCEL_EPOCH
from termfit.sheets import axes
from termfit.sheets.page import Band, Chart, Mark, Series
from termfit.sheets.quick import quick_chart, write_rows
from termfit.sheets.style import BAND_FILLS, FONT, GREY, NAVY, PALETTE, RED, RULE
from termfit.tables.table import Cell, Format, number_rows

MOST_POINTS = 3000  # with more, a chart keeps about two for each pixel of its width
_BARS = (Mark.BARS, Mark.ALERT_BARS)
_MARKERS = (Mark.POINTS, Mark.ALERTS)


class Column(NamedTuple):
    reference: list[Any]
    cells: list[Cell]


class ChartData:
    """The columns of a sheet that hold what charts draw."""

    def __init__(
        self, book: Workbook, sheet: Worksheet, first_column: int = 0, first_row: int = 0
    ) -> None:
        self.sheet, self._column, self._row = sheet, first_column, first_row
        self._epoch = pd.Timestamp("1904-01-01") if book.date_1904 else EXCEL_EPOCH
        self._date = book.add_format({"num_format": Format.DATE.value})
        self._unwritten: list[tuple[list[Cell], Any]] = []  # columns, with their formats

    def add(self, name: str, values: Any) -> Column:
        column, format = self._column + len(self._unwritten), None
        if isinstance(values, pd.DatetimeIndex):
            values, format = (values - self._epoch).days, self._date
        values = np.asarray(values)
        cells = (
            number_rows(values[None].astype(float))[0]
            if axes.is_numeric(values)
            else values.tolist()
        )
        self.sheet.set_column(column, column, 12)
        self.sheet.write_string(self._row, column, name)
        self._unwritten.append((cells, format))
        place = [self.sheet.name, self._row + 1, column, self._row + max(len(cells), 1), column]
        return Column(place, cells)

    def write(self) -> None:
        """A chart's columns together, since rows are quicker to write than cells."""
        columns, formats = zip(*self._unwritten, strict=True)
        write_rows(self.sheet, self._row + 1, self._column, zip_longest(*columns), formats)
        self._column, self._unwritten = self._column + len(columns), []


def native_chart(book: Workbook, chart: Chart, data: ChartData, pixels: int) -> Any:
    """`pixels` is its width."""
    chart = _thinned(chart, pixels)
    x = data.add(chart.x_title, chart.x)
    bars = [each for each in chart.series if each.mark in _BARS]
    shaded = _nested(chart.bands) if not bars and axes.has_whole_steps(chart.x) else []
    lines = [each for each in chart.series if each.mark not in _BARS]
    lines = _coloured(lines, len(bars)) + list(_outlines(chart.bands[len(shaded) :], len(lines)))
    scattered = axes.is_numeric(chart.x) and not bars and not shaded

    native, unlisted = None, list[int]()
    if bars:
        native = _bar_chart(book, bars, x, data, histogram=axes.is_numeric(chart.x))
    elif shaded:
        native = _band_chart(book, shaded, x, data)
        unlisted = [0, *range(len(shaded) + 1, 2 * len(shaded))]
    if lines:
        kind = {"type": "scatter", "subtype": "straight"} if scattered else {"type": "line"}
        over = quick_chart(book, kind)
        for each in lines:
            over.add_series(_plotted(each, x, data) | _pen(each, len(chart.x)))
        if native:
            native.combine(over)
        native = native or over
    native = native or _band_chart(book, [Band(chart.title, [], [])], x, data)
    data.write()

    native.set_title({"name": chart.title, "name_font": {"name": FONT, "size": 11, "color": NAVY}})
    native.set_x_axis(x_axis := axes.x_axis(chart, scattered, bool(bars), pixels))
    native.set_y_axis(y_axis := axes.y_axis(chart, from_zero=bool(bars)))
    legend = {"position": "bottom", "font": {"name": FONT, "size": 9, "color": GREY}}
    names = [each.name for each in (*bars, *lines)] + [band.name for band in shaded]
    alone = len(names) < 2
    native.set_legend({"none": True} if alone else legend | {"delete_series": unlisted})
    tilted = axes.tilted_letters(x_axis, chart.x)
    native.set_plotarea({"layout": _plot_area(names, tilted, y_axis, pixels)})
    native.set_chartarea({"border": {"color": RULE}})
    native.show_blanks_as("span" if any(map(_is_sparse, lines)) else "gap")
    return native


def _plot_area(
    names: Sequence[str], tilted: int, y_axis: dict[str, Any], pixels: int
) -> dict[str, float]:
    """As shares of the chart. Left to itself, the plot gets little more than half of it."""
    label = max(len(f"{y_axis[end]:,.10g}") for end in ("min", "max", "major_unit"))
    left = (48 + 6 * max(label, 3)) / pixels
    entry = 5 * max(map(len, names), default=0) + 68  # legends give all entries the same room
    legend_rows = (len(names) > 1) * math.ceil(len(names) * entry / pixels)
    height = 0.71 - 0.07 * min(legend_rows, 4) - min(0.013 * tilted, 0.28)
    return {"x": left, "y": 0.13, "width": 1 - left - 28 / pixels, "height": height}


def _bar_chart(
    book: Workbook, bars: Sequence[Series], x: Column, data: ChartData, histogram: bool
) -> Any:
    native = quick_chart(book, {"type": "column"})
    # Bars that never share an x are one set in two colours.
    apart = (np.sum([np.nan_to_num(each.values) != 0 for each in bars], axis=0) <= 1).all()
    spacing = {"gap": 8 if histogram else 60, "overlap": 100 if apart else 0}
    for each in _coloured(bars):
        native.add_series(_plotted(each, x, data) | {"fill": {"color": _colour(each)}} | spacing)
    return native


def _band_chart(book: Workbook, bands: Sequence[Band], x: Column, data: ChartData) -> Any:
    """Excel has no bands: stack areas from edge to edge, on an invisible one."""
    native = quick_chart(book, {"type": "area", "subtype": "stacked"})
    edges = [*(band.lower for band in bands), *(band.upper for band in reversed(bands))]
    floor = Series("Lower edge", edges[0])
    native.add_series(_plotted(floor, x, data) | {"fill": {"none": True}, "border": {"none": True}})
    for layer, (below, above) in enumerate(pairwise(edges)):
        depth = min(layer, len(edges) - 2 - layer)
        fill = {"color": BAND_FILLS[min(depth, len(BAND_FILLS) - 1)], "transparency": 15}
        width = Series(bands[depth].name, np.subtract(above, below))
        native.add_series(_plotted(width, x, data) | {"fill": fill, "border": {"none": True}})
    return native


def _nested(bands: Sequence[Band]) -> list[Band]:
    """The leading bands that lie one inside another."""
    nested = list(bands[:1])
    for outer, inner in pairwise(bands):
        if np.less(inner.lower, outer.lower).any() or np.greater(inner.upper, outer.upper).any():
            break
        nested.append(inner)
    return nested


def _outlines(bands: Sequence[Band], first_colour: int) -> Iterator[Series]:
    for colour, band in enumerate(bands, start=first_colour):
        yield Series(f"{band.name}, lower", band.lower, Mark.DASHES, colour)
        yield Series(f"{band.name}, upper", band.upper, Mark.DASHES, colour)


def _coloured(series: Sequence[Series], first: int = 0) -> list[Series]:
    return [
        replace(each, colour=place) if each.colour is None else each
        for place, each in enumerate(series, start=first)
    ]


def _colour(series: Series) -> str:
    alert = series.mark in (Mark.ALERTS, Mark.ALERT_BARS)
    return RED if alert else PALETTE[(series.colour or 0) % len(PALETTE)]


def _plotted(series: Series, x: Column, data: ChartData) -> dict[str, Any]:
    values = data.add(series.name, series.values)
    sheet, row, column = values.reference[:3]
    return {
        "name": [sheet, row - 1, column],
        "categories": x.reference,
        "categories_data": x.cells,
        "values": values.reference,
        "values_data": values.cells,
    }


def _pen(series: Series, points: int) -> dict[str, Any]:
    colour = _colour(series)
    if series.mark in _MARKERS or np.isfinite(series.values).sum() == 1:
        size = 6 if points <= 40 else 4 if points <= 400 else 3
        marker = {"type": "circle", "size": size, "fill": {"color": colour}}
        return {"line": {"none": True}, "marker": marker | {"border": {"color": colour}}}
    line = {"color": colour, "width": 1.75 if points <= 400 else 1.0}
    dashes = {"dash_type": "dash"} if series.mark is Mark.DASHES else {}
    return {"line": line | dashes, "marker": {"type": "none"}}


def _is_sparse(series: Series) -> bool:
    """A line whose points mostly have no neighbour would vanish unless its gaps are bridged."""
    known = np.isfinite(series.values)
    return series.mark not in _MARKERS and 2 * (known[1:] & known[:-1]).sum() < known.sum() - 1


def _thinned(chart: Chart, pixels: int) -> Chart:
    """Fewer points with the same outline: each stretch keeps every series' high and low."""
    count = len(chart.x)
    if count <= MOST_POINTS:
        return chart
    columns = axes.all_values(chart)
    length = math.ceil(count / max(pixels // len(columns), 200))  # of a stretch
    padded = np.pad(columns, ((0, 0), (0, -count % length)), constant_values=np.nan)
    stretches = np.concatenate([padded, -padded]).reshape(2 * len(columns), -1, length)
    extremes = np.nan_to_num(stretches, nan=-np.inf).argmax(axis=2) + np.arange(0, count, length)
    kept = np.isin(np.arange(count), [0, count - 1, *extremes.ravel()])
    for each in chart.series:
        if each.mark is Mark.ALERTS:
            kept |= np.isfinite(each.values)

    def thin(values: Any) -> Floats:
        return np.asarray(values)[kept]

    return replace(
        chart,
        x=chart.x[kept] if isinstance(chart.x, pd.DatetimeIndex) else thin(chart.x),
        series=[replace(each, values=thin(each.values)) for each in chart.series],
        bands=[Band(band.name, thin(band.lower), thin(band.upper)) for band in chart.bands],
    )
