"""Constraints that are not bounds: a valid correlation matrix, and the Feller condition.

Each has a slack that must stay above zero. The search adds a barrier that falls to minus infinity
there, and is exactly zero once the slack reaches THRESHOLD, so interior optima do not move.
"""

import math

import numpy as np

from termfit.base.arrays import Floats
from termfit.model.compiled import kernel, routine
from termfit.model.jet import Jet, Number, constant, log
from termfit.model.system import ABSENT, Along, Positions, factor_at, seeded

THRESHOLD = 0.01


@routine
def _log_barrier(slack: Number) -> Number:
    if slack.value >= THRESHOLD:
        return constant(0.0)
    if not slack.value > 0:
        return constant(-math.inf)
    short = slack / THRESHOLD - 1.0
    return log(slack / THRESHOLD) - short + 0.5 * short * short


@routine
def _entry(matrix: Floats, i: int, j: int) -> Number:
    return Jet(matrix[i, j, 0], matrix[i, j, 1], matrix[i, j, 2], matrix[i, j, 3])


@kernel
def barrier(values: Floats, positions: Positions, feller: bool, one: int, other: int) -> Number:
    """As a jet along two parameters. The correlations' slacks are the pivots of their matrix."""
    d, along = len(positions.kinds), Along(one, other, ABSENT, 1.0)
    total = constant(0.0)
    ldl = np.empty((d, d, 4))
    for i in range(d):
        if feller and positions.floored[i]:
            factor = factor_at(values, positions, i, along)
            slack = 1.0 - factor.vol * factor.vol / (2.0 * factor.kappa * factor.mean)
            total = total + _log_barrier(slack)
        for j in range(i + 1):
            entry = constant(1.0) if i == j else seeded(values, positions.rho[i, j], along)
            for k in range(j):
                ik, jk, kk = _entry(ldl, i, k), _entry(ldl, j, k), _entry(ldl, k, k)
                entry = entry - ik * jk / kk
            for part in range(4):
                ldl[i, j, part] = entry[part]
        total = total + _log_barrier(_entry(ldl, i, i))
    return total
