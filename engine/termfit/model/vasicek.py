"""Vasicek factors: dx = kappa (mean - x) dt + vol dW. Bonds price with the drift less premium vol.

With x = kappa T and the remainders of series.py, the yield of maturity T gains
b = e1(x) and a = (kappa mean - premium vol) T e2(x) - convexity / 2.
"""

from termfit.model.compiled import routine
from termfit.model.jet import Number, constant
from termfit.model.kind import Factor, Kind
from termfit.model.series import Remainders, exp_remainders


@routine
def _overlap(x: Number, y: Number, of_x: Remainders, of_y: Remainders, maturity: float) -> Number:
    """The usual form, T² (1 - e1(x) - e1(y) + e1(x + y))/(x y), cancels when a speed is small."""
    if maturity == 0:
        return constant(0.0)
    (_, x2, x3), (_, y2, y3) = of_x, of_y
    return (x * (x2 - x3) + y * (y2 - y3) - x * x2 * y * y2) / (x + y) * (maturity * maturity)


@routine
def convexity(one: Factor, other: Factor, maturity: float) -> Number:
    """The covariance of two perfectly correlated factors' integrals to a maturity, per year."""
    x, y = one.kappa * maturity, other.kappa * maturity
    return one.vol * other.vol * _overlap(x, y, exp_remainders(x), exp_remainders(y), maturity)


@routine
def covariance(one: Factor, other: Factor, years: float) -> Number:
    """The covariance of two perfectly correlated factors, some years on."""
    return one.vol * other.vol * years * exp_remainders((one.kappa + other.kappa) * years)[0]


@routine
def _loading(factor: Factor, maturity: float) -> tuple[Number, Number]:
    x = factor.kappa * maturity
    first, second, _ = remainders = exp_remainders(x)
    own_convexity = factor.vol * factor.vol * _overlap(x, x, remainders, remainders, maturity)
    drift = factor.kappa * factor.mean - factor.premium * factor.vol
    return drift * second * maturity - 0.5 * own_convexity, first


@routine
def _variance(factor: Factor, years: float) -> tuple[Number, Number]:
    return covariance(factor, factor, years), constant(0.0)


VASICEK = Kind(
    letter="V",
    title="Vasicek",
    loading=_loading,
    variance=_variance,
    bounds={
        "standard": {"mean": (1e-4, 0.1), "vol": (1e-4, 0.1)},
        "wide": {"mean": (-1.0, 1.0), "vol": (1e-4, 0.5)},
    },
    vol_for=lambda level, move: move,
)
