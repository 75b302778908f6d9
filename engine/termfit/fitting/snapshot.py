"""A model on its last date: all that scenarios and portfolio risk start from."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial

import numpy as np
import pandas as pd

from termfit.base.arrays import Floats, frozen
from termfit.fitting.components import LEAST, Components
from termfit.fitting.covariance import RecentCovariance
from termfit.fitting.filtered import Filtered
from termfit.fitting.gaps import last_seen, without_gaps
from termfit.fitting.threads import serial_blas
from termfit.fitting.volatility import STALE, recent_vols
from termfit.model.model import Model
from termfit.panel.panel import Panel


@dataclass(frozen=True, eq=False)
class Snapshot:
    model: Model
    date: pd.Timestamp
    step: float  # years in one step of the data
    factors: Floats  # filtered, on that date
    maturities: Floats  # years, rising
    curve: Floats  # the observed zero yields of that date; NaN where there was none
    recent_vol: Floats  # of each yield, per square root of a year; NaN where it is not known
    units: str = "decimal"  # those in which the user gave the yields
    find_covariance: Callable[[], Components | None] = lambda: None  # only `adaptive` needs it
    carried: Floats | None = None  # fitting errors carried into the gaps of `curve`; else NaN
    means: Floats | None = None  # of each yield over the sample; a block may lack them

    def __post_init__(self) -> None:
        for name in ("factors", "maturities", "curve", "recent_vol"):
            object.__setattr__(self, name, frozen(getattr(self, name)))

    @cached_property
    def covariance(self) -> Components | None:
        """Of the recent changes. A block may lack it."""
        return self.find_covariance()

    def loadings(self, maturities: Floats) -> tuple[Floats, Floats]:
        """The model's. Those of its own maturities are kept, as a back-test asks for them often."""
        return self._own if maturities is self.maturities else self.model.loadings(maturities)

    @cached_property
    def _own(self) -> tuple[Floats, Floats]:
        intercepts, loadings = self.model.loadings(self.maturities)
        return frozen(intercepts), frozen(loadings)

    @cached_property
    def misfit(self) -> Floats:
        """The observed curve less the fitted one."""
        intercepts, loadings = self._own
        errors = self.curve - intercepts - loadings @ self.factors
        if self.carried is not None:
            errors = np.where(np.isnan(errors), self.carried, errors)
        return frozen(errors)


@lru_cache(maxsize=1)  # one fit often serves several analyses in a row
def snapshot_of(filtered: Filtered, position: int = -1) -> Snapshot:
    """What was known on the date at `position`."""
    panel = filtered.panel
    row = position % len(panel.dates)
    [bare] = _bare_snapshots(filtered, [row])
    means = frozen(pd.DataFrame(panel.values[: row + 1]).mean())
    find = partial(components_of, [panel], [bare.recent_vol], row)
    return replace(bare, find_covariance=find, means=means)


@serial_blas()
def components_of(panels: Sequence[Panel], vols: Sequence[Floats], row: int) -> Components | None:
    """Of curves on the same dates, at the maturities whose recent volatility is known."""
    every, recent = np.concatenate(vols), RecentCovariance.of(*panels)
    if not (known := ~np.isnan(every)).any():
        return None
    found = [recent.on(span, row)[np.ix_(known, known)] for span in recent.spans]
    maturities = [each.maturities[~np.isnan(vol)] for each, vol in zip(panels, vols, strict=True)]
    return Components.of(maturities, recent.spans, np.array(found), every[known])


def marginal_snapshots(filtered: Filtered, rows: Sequence[int]) -> Iterator[Snapshot]:
    """Quick ones for many rising rows, with variances alone: right for one yield at a time."""
    recent = RecentCovariance.of(filtered.panel)
    deviations = np.sqrt([recent.variances(span, rows) for span in recent.spans]).swapaxes(0, 1)
    for bare, found in zip(_bare_snapshots(filtered, rows), deviations, strict=True):
        known = ~np.isnan(bare.recent_vol)
        shares = 100 * found[:, known] / np.where(bare.recent_vol > 0, bare.recent_vol, 1)[known]
        parts = shares.clip(LEAST)[..., None], np.zeros(shares.shape)
        find = partial(Components, (bare.maturities[known],), tuple(recent.spans), *parts)
        yield replace(bare, find_covariance=find)


def _bare_snapshots(filtered: Filtered, rows: Sequence[int]) -> Iterator[Snapshot]:
    panel, vols = filtered.panel, recent_vols(filtered.panel)
    for row, carried in zip(rows, _carried_errors(filtered, rows), strict=True):
        yield Snapshot(
            filtered.model,
            panel.dates[row],
            panel.step,
            filtered.states[row],
            panel.maturities,
            panel.values[row],
            vols[row],
            panel.reading.units,
            carried=carried,
        )


def _carried_errors(filtered: Filtered, rows: Sequence[int]) -> Floats:
    """A missing yield's latest error, moved since as the errors of its neighbours have.

    They move when it goes missing, because it no longer pulls the fitted curve towards itself.
    """
    panel, gaps = filtered.panel, np.isnan(filtered.panel.values[: rows[-1] + 1])
    seen, columns = last_seen(gaps)[rows], np.arange(gaps.shape[1])
    is_recent = (np.array(rows)[:, None] - seen) * panel.step <= STALE
    if not (is_carried := gaps[rows] & is_recent).any():
        return frozen(np.full(seen.shape, np.nan))
    levels = without_gaps(filtered.errors, panel)
    errors = filtered.errors[seen, columns] + levels[rows] - levels[seen, columns]
    return frozen(np.where(is_carried, errors, np.nan))
