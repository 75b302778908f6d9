"""What a scenario method provides. Register a new one in methods.py."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from termfit.base.arrays import Floats
from termfit.base.notes import Note
from termfit.fitting.snapshot import Snapshot
from termfit.forecast.curves import Curve, todays_curve
from termfit.forecast.moments import PredictiveMoments, moments_of
from termfit.forecast.positions import Exposure, FactorChanges, Forecast
from termfit.forecast.tails import Tails


@dataclass(frozen=True)
class Method:
    """Zero yields at a horizon are centres + loadings @ drivers, where the drivers have mean zero.

    This class adds the model's changes to today's curve. Other methods override what differs.
    """

    measure: ClassVar[str] = "real_world"

    name: str
    words: str  # what it does, as the end of a sentence
    curve: str  # the one that it starts on: "observed" or "fitted"

    def start(self, snapshot: Snapshot) -> Curve:
        return todays_curve(snapshot, self.curve)

    def can_run(self, snapshot: Snapshot) -> bool:
        return self.curve == "fitted" or not np.isnan(snapshot.curve).all()

    def warnings(self, snapshot: Snapshot) -> list[Note]:
        return []

    def moments(self, snapshot: Snapshot, horizons: ArrayLike) -> PredictiveMoments:
        return moments_of(snapshot, horizons)

    def centres(self, moments: PredictiveMoments, maturities: Floats) -> Floats:
        """Horizons x maturities."""
        return self.start(moments.snapshot).zero(maturities) + moments.of_yields(maturities)[1]

    def deviations(self, moments: PredictiveMoments) -> Floats:
        """Horizons x the snapshot's maturities."""
        return moments.of_yields(moments.snapshot.maturities)[2]

    def tails(self, years: float) -> Tails:
        """The law of a yield in those deviations, if the factors are normal."""
        return Tails()

    def loadings(self, moments: PredictiveMoments, maturities: Floats) -> Floats:
        """Horizons x maturities x drivers."""
        return np.array([moments.snapshot.loadings(maturities)[1]] * len(moments.years))

    def drivers(
        self,
        moments: PredictiveMoments,
        factors: Iterable[Floats],
        paths: int,
        rng: np.random.Generator,
    ) -> Iterable[Floats]:
        """For each horizon, drivers x paths, from what `moments.draw` gives."""
        return factors

    def marginals(
        self, moments: PredictiveMoments, factors: Sequence[Floats], rng: np.random.Generator
    ) -> Iterable[Floats]:
        """For each horizon, the snapshot's maturities x paths, about their centres.

        Each yield has its law, but together they need not have theirs.
        """
        _, loadings = moments.snapshot.loadings(moments.snapshot.maturities)
        return (loadings @ drawn for drawn in factors)

    def deflators(self, moments: PredictiveMoments, drivers: Floats) -> Floats | None:
        """By path, from one horizon's paths x drivers. Only risk-neutral paths have any."""
        return None

    def forecast(
        self, exposures: Sequence[Exposure], rows: Sequence[int], horizon: float
    ) -> Forecast:
        """The law of linear positions' gains from each of many rising rows, without paths.

        It is taken as normal, which CIR factors nearly are over a short horizon.
        """
        [exposure] = exposures
        _, loadings = exposure.filtered.model.loadings(exposure.maturities)
        changes = FactorChanges(exposure.filtered, rows, horizon)
        return Forecast(*changes.of(exposure.amounts @ loadings), Tails())
