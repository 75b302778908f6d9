"""A book's gains on many draws from many dates: their linear part, and convexity at key rates."""

import math

import numpy as np

from termfit.base.arrays import Floats
from termfit.model.compiled import kernel, routine

# Of (e^y - 1 - y)/y², from the highest power down. The processor sums it for several draws at once.
_SERIES = tuple(np.float32(1 / math.factorial(power)) for power in range(7, 1, -1))
_REACH = np.float32(0.5)  # of y, within which the series is good to one part in a million


def convex_gains(loadings: Floats, weights: Floats, drivers: Floats) -> Floats:
    """Origins x draws. The first row of each origin's loadings @ drivers is the linear part.

    Each other row y adds its weight times e^y - 1 - y. Single precision halves the time.
    """
    arrays = [np.require(each, np.float32, ["C", "W"]) for each in (loadings, weights, drivers)]
    return _gains(*arrays)


def compile_convexity() -> None:
    convex_gains(np.ones((1, 2, 1)), np.ones((1, 1)), np.ones((1, 1)))


@kernel
def _gains(loadings: Floats, weights: Floats, drivers: Floats) -> Floats:
    (origins, rows, count), draws = loadings.shape, drivers.shape[1]
    gains, moves = np.zeros((origins, draws), drivers.dtype), np.zeros(draws, drivers.dtype)
    for origin in range(origins):
        for row in range(rows):
            moves[:] = 0
            for driver in range(count):
                loading = loadings[origin, row, driver]
                if loading != 0:
                    for draw in range(draws):
                        moves[draw] += loading * drivers[driver, draw]
            if row == 0:
                for draw in range(draws):
                    gains[origin, draw] = moves[draw]
            else:
                _add_convexity(gains[origin], weights[origin, row - 1], moves)
    return gains


@routine
def _add_convexity(gains: Floats, weight: float, moves: Floats) -> None:
    far = 0
    for draw in range(len(moves)):
        y, total = moves[draw], np.float32(0)
        for coefficient in _SERIES:
            total = total * y + coefficient
        if abs(y) > _REACH:
            far, total = far + 1, np.float32(0)
        gains[draw] += weight * total * y * y
    if far:
        for draw, y in enumerate(moves):
            if abs(y) > _REACH:
                gains[draw] += weight * (math.expm1(y) - y)
