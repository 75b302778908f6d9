"""Remainders of exp and log. Written directly they cancel near zero, so series take over there."""

import math

import numpy as np

from termfit.base.arrays import Floats
from termfit.model.compiled import inlined, routine
from termfit.model.jet import Number, chain, exp, log

Remainders = tuple[Number, Number, Number]

_EXP_SERIES = np.array([1 / math.factorial(power + 3) for power in range(16)])
_LOG_SERIES = np.array([1 / (power + 2) for power in range(22)])


@inlined
def _alternating(coefficients: Floats, x: Number) -> Number:
    """c0 - c1 x + c2 x² - ..., by Horner's rule."""
    value = slope = curvature = 0.0
    for power in range(len(coefficients) - 1, -1, -1):
        curvature = slope - x.value * curvature
        slope = value - x.value * slope
        value = coefficients[power] - x.value * value
    return chain(x, value, -slope, 2 * curvature)


@routine
def exp_remainders(x: Number) -> Remainders:
    """e1 = (1 - exp(-x))/x, e2 = (1 - e1)/x and e3 = (1/2 - e2)/x."""
    if abs(x.value) < 0.75:
        third = _alternating(_EXP_SERIES, x)
        second = 0.5 - x * third
        return 1.0 - x * second, second, third
    inverse = 1.0 / x
    first = (1.0 - exp(0.0 - x)) * inverse
    second = (1.0 - first) * inverse
    return first, second, (0.5 - second) * inverse


@routine
def log_remainder(z: Number) -> Number:
    """(z - log(1 + z))/z²."""
    if abs(z.value) < 0.15:
        return _alternating(_LOG_SERIES, z)
    return (z - log(1.0 + z)) / (z * z)
