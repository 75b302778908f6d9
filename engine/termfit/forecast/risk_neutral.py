"""Risk-neutral paths that match today's observed curve, as in G2++ and CIR++.

The short rate gains a function of time whose integral is E(T) = T e(T), where e is today's observed
zero yield less the fitted one. So at time t the yield of maturity m gains (E(t + m) - E(t))/m.
"""

import numpy as np
from numpy.typing import ArrayLike

from termfit.base.arrays import Floats
from termfit.base.notes import Note, warning
from termfit.fitting.snapshot import Snapshot
from termfit.forecast.method import Method
from termfit.forecast.moments import PredictiveMoments
from termfit.forecast.pricing import pricing_moments

_FROM_HISTORY = (
    "These paths are risk-neutral: they price today's curve, and are no forecast. Their "
    "volatilities come from history, not from option prices, so they will not match the market's "
    "caps or swaptions."
)


class RiskNeutral(Method):
    """Its drivers are the factors' surprises, and then the integral of the factors' sum."""

    measure = "risk_neutral"

    def warnings(self, snapshot: Snapshot) -> list[Note]:
        return [warning("risk_neutral", _FROM_HISTORY)]

    def moments(self, snapshot: Snapshot, horizons: ArrayLike) -> PredictiveMoments:
        return pricing_moments(snapshot, horizons)

    def centres(self, moments: PredictiveMoments, maturities: Floats) -> Floats:
        snapshot, years = moments.snapshot, moments.years[:, None]
        intercepts, loadings = snapshot.model.loadings(maturities)
        added = self._added(snapshot, years + maturities) - self._added(snapshot, years)
        return intercepts + moments.means @ loadings.T + added / maturities

    def loadings(self, moments: PredictiveMoments, maturities: Floats) -> Floats:
        return np.pad(super().loadings(moments, maturities), ((0, 0), (0, 0), (0, 1)))

    def deflators(self, moments: PredictiveMoments, drivers: Floats) -> Floats:
        snapshot, [years] = moments.snapshot, moments.years
        [shift], _ = snapshot.model.loadings([0.0])
        return np.exp(-drivers[:, -1] - shift * years - self._added(snapshot, moments.years))

    def _added(self, snapshot: Snapshot, years: Floats) -> Floats:
        return years * self.start(snapshot).misfit(years.ravel()).reshape(years.shape)


RISK_NEUTRAL = RiskNeutral(
    "anchored", "starts from the observed curve and follows the pricing dynamics", "observed"
)
