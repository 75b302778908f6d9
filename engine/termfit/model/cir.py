"""CIR factors: dx = kappa (mean - x) dt + vol sqrt(x) dW.

Bonds price with the drift less premium x.
With k = kappa + premium, g = sqrt(k² + 2 vol²), w = (g - k)/(2g) and x = g T, the yield gains
b = e1(x)/(1 - w + w exp(-x)) and a = kappa mean T K/(w (1 - w) x²),
where K = w x + log(1 - w + w exp(-x)).
"""

import numpy as np

from termfit.base.arrays import Floats
from termfit.model.compiled import routine
from termfit.model.jet import Number, exp, log, sqrt
from termfit.model.kind import Factor, Kind
from termfit.model.series import Remainders, exp_remainders, log_remainder


@routine
def _scaled_k(w: Number, x: Number, remainders: Remainders) -> Number:
    """K/(w (1 - w) x²), free of cancellation for w up to a half."""
    first, second, _ = remainders
    return (second - w * first * first * log_remainder(0.0 - w * x * first)) / (1.0 - w)


@routine
def _loading(factor: Factor, maturity: float) -> tuple[Number, Number]:
    speed = factor.kappa + factor.premium
    variance = factor.vol * factor.vol
    g = sqrt(speed * speed + 2.0 * variance)
    x = g * maturity
    if speed.value >= 0:
        w = variance / (g * (g + speed))
        rest = 1.0 - w
    else:
        rest = variance / (g * (g - speed))
        w = 1.0 - rest
    blend, remainders = rest + w * exp(0.0 - x), exp_remainders(x)
    if speed.value >= 0:
        scaled = _scaled_k(w, x, remainders)
    elif 2 * rest.value < blend.value:
        scaled = _scaled_k(rest, 0.0 - x, exp_remainders(0.0 - x))  # K(w, x) = K(1 - w, -x)
    else:
        scaled = (w * x + log(blend)) / (w * rest * x * x)
    return factor.kappa * factor.mean * scaled * maturity, remainders[0] / blend


@routine
def _variance(factor: Factor, years: float) -> tuple[Number, Number]:
    x = factor.kappa * years
    span = exp_remainders(x)[0] * years  # (1 - exp(-x))/kappa
    spread = factor.vol * factor.vol * span
    return 0.5 * factor.kappa * factor.mean * spread * span, spread * exp(0.0 - x)


def _draw(factor: Factor, start: Floats, years: float, rng: np.random.Generator) -> Floats:
    scale = 4 * factor.kappa / (factor.vol**2 * -np.expm1(-factor.kappa * years))
    freedom = 4 * factor.kappa * factor.mean / factor.vol**2
    return rng.noncentral_chisquare(freedom, scale * np.exp(-factor.kappa * years) * start) / scale


CIR = Kind(
    letter="C",
    title="CIR",
    loading=_loading,
    variance=_variance,
    bounds={
        "standard": {"mean": (1e-4, 0.1), "vol": (1e-4, 0.5)},
        "wide": {"mean": (1e-4, 1.0), "vol": (1e-4, 2.0)},
    },
    vol_for=lambda level, move: move / level**0.5,
    draw=_draw,
)
