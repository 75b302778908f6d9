"""A method's value-at-risk from many past dates at once, without simulating each curve.

With y = -τ·Δz, a payment gains PV·(e^y - 1). The linear part, Σ PV·y, has a law that the method
gives exactly. The rest, Σ PV·(e^y - 1 - y), is convexity: it is mapped to a few key rates, and
simulated jointly with the linear part, which also serves as the control variate.
"""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np
from scipy.special import ndtri

from termfit.base.arrays import Floats
from termfit.base.options import Options
from termfit.forecast.interpolation import interpolated
from termfit.forecast.method import Method
from termfit.forecast.positions import Exposure, Forecast
from termfit.forecast.tails import Tails
from termfit.risk.convexity import convex_gains
from termfit.risk.holding import Flows, Leg
from termfit.risk.past_curves import PastCurves, Rows
from termfit.risk.tail import both_tails

_KEY_SHARES = (0.02, 0.25, 0.5, 0.75, 0.98)  # of the book's gross convexity, by rising time
_USUAL_DRAWS, _MOST_DRAWS = 4096, 32_768


class Draws(NamedTuple):
    """Sobol points, the same at every origin."""

    points: int
    sequence: Callable[[int], Any]  # of so many dimensions

    @classmethod
    def of(cls, options: Options) -> "Draws":
        from scipy.stats import qmc  # slow to import

        wanted = min(options.paths, _MOST_DRAWS) if "paths" in options.given else _USUAL_DRAWS
        return cls(2 ** round(math.log2(wanted)), partial(qmc.Sobol, rng=options.seed))


def approximate_tails(
    legs: Sequence[Leg],
    method: Method,
    rows: Rows,
    horizon: int,
    ageing: float,
    levels: Floats,
    draws: Draws,
) -> Floats:
    """(Value-at-risk, expected shortfall, the gain as far out) x levels x rows, carry aside.

    With no ageing there is no drift either.
    """
    mapped = [leg.mapped(ageing) for leg in legs]
    keys = [_key_times(flows) for flows in mapped]
    exposures, weights, first = [], [], 1
    for (_, _, filtered), flows, times in zip(legs, mapped, keys, strict=True):
        values = flows.present_values(PastCurves(filtered, flows.times).on(rows, method.curve))
        # The first position is the book's linear part; each of the others is y at one key rate.
        amounts = np.zeros((1 + sum(map(len, keys)), *values.shape))
        amounts[0] = -flows.times * values
        amounts[first + np.arange(len(times)), :, np.searchsorted(flows.times, times)] = -times[
            :, None
        ]
        exposures.append(Exposure(filtered, flows.times, amounts))
        if len(times):
            shares = interpolated(np.eye(len(times)), times, flows.times)
            weights.append((values * flows.times**2) @ shares / times**2)
        first += len(times)

    law = method.forecast(exposures, rows.tolist(), horizon)
    means = law.means * (ageing > 0)
    normals = _normals(len(means), law.tails, draws)
    whole = _gains(law, means, np.hstack([np.empty((len(rows), 0)), *weights]), normals)
    exact = np.array([[law.tails.quantile(x), law.tails.shortfall(x)] for x in levels]).T[[0, 1, 0]]
    # In its own standard deviations, the linear part has the same draws at every origin.
    errors = both_tails(normals[:1], levels) - exact[..., None]
    return both_tails(whole, levels) - errors * law.deviations[0]


def _key_times(flows: Flows) -> Floats:
    gross = np.cumsum(np.abs(flows.amounts) * flows.times**2)
    times = np.unique(flows.times[np.searchsorted(gross, gross[-1] * np.array(_KEY_SHARES))])
    return times[times > 0]


def _gains(law: Forecast, means: Floats, at_keys: Floats, normals: Floats) -> Floats:
    """Origins x draws."""
    deviations = np.where(law.deviations > 0, law.deviations, 1).T[..., None]
    correlations = law.covariances / deviations / deviations.swapaxes(1, 2)
    roots = np.linalg.cholesky(correlations + 1e-9 * np.eye(len(means)))
    loadings = np.dstack([law.deviations.T[..., None] * roots, means.T])
    return convex_gains(loadings, at_keys, normals)


@lru_cache(maxsize=8)
def _normals(size: int, tails: Tails, draws: Draws) -> Floats:
    """Rows of draws with these tails, of which the first rises; then ones, for the means."""
    points = draws.sequence(size + 1).random(draws.points)
    ranks, *shares = points.T.clip(1e-9, 1 - 1e-9)
    scales = tails.scales[(ranks * len(tails.scales)).astype(int)]
    normals = np.vstack([ndtri(shares) * scales, np.ones(draws.points)])
    return np.ascontiguousarray(normals[:, normals[0].argsort()], np.float32)
