"""Joint paths of the whole curve, kept as a few drivers for each path."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from termfit.base.arrays import Floats
from termfit.base.errors import EntryError
from termfit.base.options import Options
from termfit.fitting.snapshot import Snapshot
from termfit.forecast.curves import Curve
from termfit.forecast.horizons import horizons_of
from termfit.forecast.measures import method_of
from termfit.forecast.method import Method
from termfit.forecast.moments import PredictiveMoments

MOST_CURVES = 10_000_000  # paths x horizons


@dataclass(frozen=True, eq=False)
class Curves:
    """The curve of every path, at one horizon."""

    method: Method
    moments: PredictiveMoments  # of this horizon alone
    horizon: float  # steps
    drivers: Floats  # paths x drivers

    @property
    def years(self) -> float:
        return float(self.moments.years[0])

    @property
    def deflators(self) -> Floats | None:
        return self.method.deflators(self.moments, self.drivers)

    def coefficients(self, maturities: ArrayLike) -> tuple[Floats, Floats]:
        """Centres and loadings: the zero yields are centres + drivers @ loadings.T."""
        years = np.asarray(maturities, dtype=float)
        [centres] = self.method.centres(self.moments, years)
        [loadings] = self.method.loadings(self.moments, years)
        return centres, loadings

    def yields(self, maturities: ArrayLike) -> Floats:
        """Paths x maturities, before any floor."""
        centres, loadings = self.coefficients(maturities)
        return centres + self.drivers @ loadings.T


@dataclass(frozen=True, eq=False)
class Paths:
    """Iterating draws one horizon after another, the same each time. Row p is one history."""

    method: Method
    moments: PredictiveMoments
    start: Curve  # the curve that every path starts on
    horizons: tuple[float, ...]  # steps, rising
    count: int
    seed: int
    floor: float | None = None  # which a Sweep applies

    @property
    def is_risk_neutral(self) -> bool:
        return self.method.measure == "risk_neutral"

    def __iter__(self) -> Iterator[Curves]:
        rng = np.random.default_rng(self.seed)
        factors = self.moments.draw(self.count, rng)
        drawn = self.method.drivers(self.moments, factors, self.count, rng)
        for index, drivers in enumerate(drawn):
            yield Curves(self.method, self.moments.at(index), self.horizons[index], drivers.T)


def simulate_paths(snapshot: Snapshot, options: Options, most: int = MOST_CURVES) -> Paths:
    horizons = horizons_of(snapshot.step, options)
    check_size(options.paths, len(horizons), most)
    return paths_at(snapshot, options, horizons)


def paths_at(snapshot: Snapshot, options: Options, horizons: tuple[float, ...]) -> Paths:
    method = method_of(options)
    moments, start = method.moments(snapshot, horizons), method.start(snapshot)
    return Paths(method, moments, start, horizons, options.paths, options.seed, options.floor)


def check_size(paths: int, horizons: int, most: int = MOST_CURVES) -> None:
    if paths * horizons > most:
        raise EntryError(
            "paths",
            f"{paths:,} paths at {horizons:,} horizons make more than {most:,} curves. "
            "Ask for fewer paths or fewer horizons.",
        )
