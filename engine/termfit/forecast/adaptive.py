"""The method that follows the recent covariance at short horizons, and the model at long ones.

A yield is its centre plus g (S √(1 - v) R + S √v Z + √w m N). R and Z have variance one, and the
recent and the model's correlations; S blends their standard deviations; m N is the doubt about the
model's drift; and g is the path's scale. The drivers are those of R at the quoted maturities, those
of its bends, N, and the model's factors.
"""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from termfit.base.arrays import Floats
from termfit.base.errors import InputError
from termfit.base.notes import Note, warning
from termfit.fitting.components import Components, unit_rows
from termfit.fitting.covariance import MONTH, RecentCovariance, of_butterflies
from termfit.fitting.gaps import contrasts
from termfit.fitting.snapshot import Snapshot
from termfit.forecast import interpolation as between
from termfit.forecast.curves import fill_in
from termfit.forecast.method import Method
from termfit.forecast.moments import PredictiveMoments
from termfit.forecast.positions import Exposure, FactorChanges, Forecast, products
from termfit.forecast.tails import SCALES, Tails

# Years. The horizon at which the recent past and the model count equally: a calm or a restless
# spell, like a phase of monetary policy, tends to last about so long.
HANDOVER = 1.0
SHARED_DRIVERS = between.BEND_DRIVERS + 1  # the bends' and N, which joined curves have in common
_STILL = 1e-24  # a variance for a yield that has never moved, to divide by

UNDERSTATED = (
    "The fit block does not hold the recent covariance of its maturities, so they move together "
    "only as the model's factors make them, and the risk of hedged positions is understated. "
    "TF_UPDATE(fit, yields), or termfit update, writes a block that holds it."
)


class Adaptive(Method):
    def can_run(self, snapshot: Snapshot) -> bool:
        return super().can_run(snapshot) and not np.isnan(snapshot.recent_vol).all()

    def warnings(self, snapshot: Snapshot) -> list[Note]:
        return [] if snapshot.covariance else [warning("model_correlations", UNDERSTATED)]

    def centres(self, moments: PredictiveMoments, maturities: Floats) -> Floats:
        drifts = _drift_share(moments.years[:, None]) * moments.of_yields(maturities)[1]
        return self.start(moments.snapshot).zero(maturities) + drifts

    def deviations(self, moments: PredictiveMoments) -> Floats:
        maturities, years = moments.snapshot.maturities, moments.years[:, None]
        _, drifts, modelled = moments.of_yields(maturities)
        blend = _blend(years, _vols(moments, maturities), modelled)
        return np.sqrt(blend**2 + _weight(years) * drifts**2)

    def tails(self, years: float) -> Tails:
        return Tails(float(_weight(years)))

    def loadings(self, moments: PredictiveMoments, maturities: Floats) -> Floats:
        snapshot, years = moments.snapshot, moments.years[:, None, None]
        recent = components(snapshot)
        [quoted], root = recent.maturities, recent.root(moments.years / snapshot.step)
        vols, modelled = _vols(moments, quoted)[..., None], moments.of_yields(quoted)[2][..., None]
        deviations = _blend(years, vols, modelled)
        loadings, drifts, _ = moments.of_yields(maturities)
        lines = between.interpolated(deviations * root, quoted, maturities)
        sizes = between.bend_sizes((contrasts(vols * root, quoted) ** 2).sum(-1))
        shapes, intervals = between.bend_shapes(quoted, maturities)
        bends = (shapes * sizes[:, intervals])[..., None] * between.bend_drivers(intervals)
        scales = between.interpolated(deviations / modelled, quoted, maturities)
        share = _model_share(years)
        return np.dstack(
            [
                np.sqrt(1 - share) * lines,
                np.sqrt((1 - share) * years) * _weight(years) * bends,
                np.sqrt(_weight(years)) * drifts[..., None],
                np.sqrt(share) * scales * loadings,
            ]
        )

    def drivers(
        self,
        moments: PredictiveMoments,
        factors: Iterable[Floats],
        paths: int,
        rng: np.random.Generator,
    ) -> Iterator[Floats]:
        size = components(moments.snapshot).root(1).shape[1] + SHARED_DRIVERS
        return self._scaled(moments.years, size, factors, paths, rng)

    def marginals(
        self, moments: PredictiveMoments, factors: Sequence[Floats], rng: np.random.Generator
    ) -> Iterator[Floats]:
        """For one yield, R and N add up to a single normal driver."""
        maturities, years = moments.snapshot.maturities, moments.years[:, None]
        loadings, drifts, modelled = moments.of_yields(maturities)
        blend, share = _blend(years, _vols(moments, maturities), modelled), _model_share(years)
        normal = np.sqrt((1 - share) * blend**2 + _weight(years) * drifts**2)
        weights = np.dstack([normal, (np.sqrt(share) * blend / modelled)[..., None] * loadings])
        drivers = self._scaled(moments.years, 1, factors, factors[0].shape[1], rng)
        return map(np.matmul, weights, drivers)

    def _scaled(
        self,
        years: Floats,
        size: int,
        factors: Iterable[Floats],
        paths: int,
        rng: np.random.Generator,
    ) -> Iterator[Floats]:
        """A stream of their own leaves the factors those of the other methods."""
        recent = self.recent_drivers(years, size, paths, rng)
        for drawn, (motion, scales) in zip(factors, recent, strict=True):
            yield np.vstack([motion, drawn]) * scales

    def recent_drivers(
        self, years: Floats, size: int, paths: int, rng: np.random.Generator
    ) -> Iterator[tuple[Floats, Floats]]:
        """By horizon, a Brownian motion over its standard deviation, and each path's scale."""
        [own] = rng.spawn(1)
        ranks, motion = own.permutation(paths) * SCALES // paths, np.zeros((size, paths))
        for time, step in zip(years, np.diff(years, prepend=0), strict=True):
            motion += np.sqrt(step) * own.standard_normal(motion.shape)
            yield motion / np.sqrt(time), self.tails(time).scales[ranks]

    def forecast(
        self, exposures: Sequence[Exposure], rows: Sequence[int], horizon: float
    ) -> Forecast:
        """Several curves have the same dates, and keep their recent correlations at any horizon."""
        panels = [each.filtered.panel for each in exposures]
        years = horizon * panels[0].step
        parts = [_position_parts(each, rows, horizon) for each in exposures]
        means, lines, bends, modelled = zip(*parts, strict=True)
        weights = np.concatenate(lines, axis=-1)
        recent = RecentCovariance.of(*panels).of_positions(weights.swapaxes(0, 1), horizon, rows)
        covariances = recent + _STILL * products(weights)
        covariances += years * _weight(years) ** 2 * products(np.sum(bends, axis=0))
        if len(exposures) == 1:
            covariances += _model_share(years) * (modelled[0] - covariances)
        drifts = np.sum(means, axis=0)
        covariances += _weight(years) * products(drifts[..., None])
        return Forecast(_drift_share(years) * drifts, covariances, self.tails(years))


def components(snapshot: Snapshot) -> Components:
    """Its own, or else the model's correlations over a month."""
    if np.isnan(snapshot.recent_vol).all():
        raise InputError(
            "The adaptive method needs the recent volatility of at least one maturity, and "
            "the fit holds none. Fill it in, fit more dates, or use method=anchored."
        )
    if snapshot.covariance:
        return snapshot.covariance
    _, loadings = snapshot.model.loadings(snapshot.maturities)
    _, covariance = snapshot.model.moments(snapshot.factors, 1 / 12)
    root = 100 * unit_rows(loadings @ np.linalg.cholesky(covariance))
    return Components((snapshot.maturities,), (1,), root[None], np.zeros((1, len(root))))


def _weight(years: Floats | float) -> Floats:
    """Of the recent past."""
    return np.power(0.5, years / HANDOVER)


def _model_share(years: Floats | float) -> Floats:
    """Of a variance. The weights are those of standard deviations, so it takes their squares."""
    weight = _weight(years)
    return (1 - weight) ** 2 / (weight**2 + (1 - weight) ** 2)


def _drift_share(years: Floats | float) -> Floats:
    """The slope of the curve is part expectation and part premium, and nobody knows the split.

    So the recent share of the forecast takes half the drift, and counts it as uncertain.
    """
    return 1 - _weight(years) / 2


def _blend(years: Floats | float, vols: Floats, modelled: Floats) -> Floats:
    """A standard deviation, from the recent volatility and the model's own.

    The model comes in gently over the first month: its volatility may dwarf a pegged yield's.
    """
    share = (1 - _weight(years)) * np.minimum(years / MONTH, 1)
    return (1 - share) * vols * np.sqrt(years) + share * modelled


def _vols(moments: PredictiveMoments, maturities: Floats) -> Floats:
    """Recent volatilities over the span of each horizon, horizons x maturities."""
    snapshot, recent = moments.snapshot, components(moments.snapshot)
    [quoted], shares = recent.maturities, recent.deviations(moments.years / snapshot.step)
    vols = shares * fill_in(quoted, snapshot.maturities, snapshot.recent_vol)
    return between.interpolated(vols.T, quoted, maturities).T


def _position_parts(
    exposure: Exposure, rows: Sequence[int], horizon: float
) -> tuple[Floats, Floats, Floats, Floats]:
    """By origin, as `loadings` has them: the model's mean gain, the weights on the quoted yields'
    recent changes, the loadings on the bends, and covariances at the model's correlations."""
    model, panel, amounts = exposure.filtered.model, exposure.filtered.panel, exposure.amounts
    quoted, factors = panel.maturities, FactorChanges(exposure.filtered, rows, horizon)
    recent = RecentCovariance.of(panel)
    vols = np.sqrt(recent.variances(horizon, rows) + _STILL)
    modelled = np.sqrt(factors.variances(model.loadings(quoted)[1]))
    deviations = _blend(horizon * panel.step, vols, modelled)

    spread = of_butterflies(panel).variances(horizon, rows)
    shapes, intervals = between.bend_shapes(quoted, exposure.maturities)
    numbers = np.arange(len(quoted) + 1)
    bends = amounts @ (shapes[:, None] * (intervals[:, None] == numbers))

    weights = between.interpolated(np.eye(len(quoted)), quoted, exposure.maturities)
    _, loadings = model.loadings(exposure.maturities)
    scales = (deviations / modelled) @ weights.T
    return (
        factors.of(amounts @ loadings)[0],
        (amounts @ weights) * deviations / vols,
        (bends * between.bend_sizes(spread)) @ between.bend_drivers(numbers),
        factors.of((amounts * scales) @ loadings)[1],
    )
