"""A history of zero yields, and how it was read."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import wraps
from typing import Self, TypeVar
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from termfit.base.arrays import Floats, frame, frozen
from termfit.base.notes import Note
from termfit.base.options import Options

Result = TypeVar("Result")

# What a decimal rate is multiplied by to show it in each of the units.
UNIT_SCALE = {"percent": 100.0, "decimal": 1.0, "bp": 10_000.0}
UNIT_WORDS = {"percent": "percent", "decimal": "decimals", "bp": "basis points"}


@dataclass(frozen=True)
class Reading:
    """Where the yields came from, and the conventions that they were taken to be in."""

    source: str = ""  # file or sheet, and range
    units: str = "decimal"
    quote: str = "zero"
    compounding: str = "continuous"
    options: Options = field(default_factory=Options)  # the reading options that the user gave
    layout: str = ""  # in words
    units_from: str = ""  # the evidence for the units, in words
    headers: tuple[str, ...] = ()  # for each maturity, the cell that named it and its text


@dataclass(frozen=True, eq=False, repr=False)
class Panel:
    """Decimal, continuously compounded zero yields by rising date and maturity; NaN is a gap."""

    dates: pd.DatetimeIndex
    maturities: Floats  # years
    values: Floats  # dates x maturities
    step: float  # years in one step, the unit of scenario horizons
    intervals: Floats  # years from the previous date to each date; the first is one step
    reading: Reading = field(default_factory=Reading)
    notes: tuple[Note, ...] = ()
    later: "Panel | None" = None  # the same maturities on the dates past `end`

    def __post_init__(self) -> None:
        for name in ("maturities", "values", "intervals"):
            object.__setattr__(self, name, frozen(getattr(self, name)))

    def __repr__(self) -> str:
        span = f", {self.dates[0]:%Y-%m-%d} to {self.dates[-1]:%Y-%m-%d}" if len(self.dates) else ""
        return f"<Panel: {len(self.dates):,} dates x {len(self.maturities)} maturities{span}>"

    @property
    def yields(self) -> pd.DataFrame:
        return self.by_date(self.values)

    @property
    def observations(self) -> int:
        return int(np.count_nonzero(~np.isnan(self.values)))

    def by_date(self, values: Floats) -> pd.DataFrame:
        """Values of the panel's shape, labelled like its yields."""
        return frame(values, self.dates, pd.Index(self.maturities, name="maturity"))

    def rows(self, first: int, stop: int) -> Self:
        """The dates at positions first to stop - 1."""
        return replace(
            self,
            dates=self.dates[first:stop],
            values=self.values[first:stop],
            intervals=self.intervals[first:stop],
            later=None,
        )


def per_panel(work: Callable[[Panel], Result]) -> Callable[[Panel], Result]:
    """Keeps each panel's result for as long as the panel lives. It must not refer to the panel."""
    kept: WeakKeyDictionary[Panel, Result] = WeakKeyDictionary()

    @wraps(work)
    def once(panel: Panel) -> Result:
        if panel not in kept:
            kept[panel] = work(panel)
        return kept[panel]

    return once
