"""The local optimiser: BFGS within bounds, with a weak Wolfe line search, which copes with kinks.

It is compiled whole. scipy's optimisers hold the interpreter's lock for longer than a pass over
a thinned panel takes, so starts would not share the cores.
"""

import math
from typing import NamedTuple

import numpy as np

from termfit.base.arrays import Floats
from termfit.fitting.quadratic import bfgs_update, newton_step
from termfit.model.compiled import kernel, routine
from termfit.model.history import History
from termfit.model.jet import Jet
from termfit.model.linalg import inner
from termfit.model.machine import by_address
from termfit.model.system import Positions

LONGEST_STEP = 1.5  # in any coordinate: a factor of about 4.5 in a parameter
LARGEST_GRADIENT = 1e30  # past this the filter is unstable, and the Hessian would overflow


_jet = by_address(Jet(0.0, 0.0, 0.0, 0.0))
_vector, _matrix = by_address(np.empty(1)), by_address(np.empty((1, 1)))
_terms_and_kept = by_address((np.empty(1), np.empty((1, 1, 1))))


class Addresses(NamedTuple):
    """Of the kernels behind the objective, so that one compiled optimiser serves every model."""

    linearised: int
    forward: int
    backward: int
    barrier: int


class ScaledBounds(NamedTuple):
    """The bounds and scaling. A parameter is its scale times sinh of its coordinate."""

    positions: Positions
    scales: Floats
    low: Floats
    high: Floats
    feller: bool
    barrier_weight: float  # zero when the bounds are the only constraints


@kernel
def objective(
    kernels: Addresses, point: Floats, bounds: ScaledBounds, history: History
) -> tuple[float, Floats]:
    """The log-likelihood with its barrier, and the gradient in the coordinates."""
    positions, count = bounds.positions, len(point)
    values, gradient, total = np.empty(count), np.zeros(count), 0.0
    for i in range(count):
        values[i] = bounds.scales[i] * math.sinh(point[i])
    if bounds.barrier_weight > 0:
        for i in range(positions.first_noise):
            jet = _jet(kernels.barrier, (values, positions, bounds.feller, i, i))
            total = bounds.barrier_weight * jet.value
            gradient[i] = bounds.barrier_weight * jet.first
        if not total > -math.inf:
            return -math.inf, gradient

    rows = _matrix(kernels.linearised, (values, positions, history.maturities, history.intervals))
    terms, kept = _terms_and_kept(kernels.forward, (rows[0], positions.floored, history, True))
    adjoint = _vector(kernels.backward, (rows[0], positions.floored, history, kept))
    for term in terms:
        total += term
    for i in range(count):
        gradient[i] += inner(rows[1 + i], adjoint)
        gradient[i] *= bounds.scales[i] * math.cosh(point[i])
    is_sound = abs(total) + inner(gradient, gradient) < LARGEST_GRADIENT**2
    return (total if is_sound else -math.inf), gradient


@kernel
def step_within(point: Floats, step: Floats, length: float, bounds: ScaledBounds) -> Floats:
    """The point some way along a step, exactly on any bound that it reaches."""
    moved = np.empty(len(point))
    for i in range(len(point)):
        moved[i] = point[i] + length * step[i]
        if moved[i] < bounds.low[i] + 1e-12:
            moved[i] = bounds.low[i]
        elif moved[i] > bounds.high[i] - 1e-12:
            moved[i] = bounds.high[i]
    return moved


@routine
def _longest(point: Floats, step: Floats, bounds: ScaledBounds) -> float:
    longest = math.inf
    for i in range(len(point)):
        room = bounds.high[i] - point[i] if step[i] > 0 else point[i] - bounds.low[i]
        if abs(step[i]) > 1e-12:
            longest = min(longest, min(room, LONGEST_STEP) / abs(step[i]))
    return longest


@kernel
def bfgs(
    kernels: Addresses,
    point: Floats,
    curvature: Floats,
    bounds: ScaledBounds,
    history: History,
    tolerance: float,
    passes: int,
) -> tuple[float, Floats, Floats]:
    """The objective, point and curvature reached.

    It stops when three steps running predict a gain of less than `tolerance`, or after `passes`.
    """
    curvature = curvature.copy()
    value, gradient = objective(kernels, point, bounds, history)
    small_gains = 0
    while value > -math.inf and passes > 0 and small_gains < 3:
        step, predicted_gain = newton_step(curvature, gradient, point, bounds.low, bounds.high)
        small_gains = small_gains + 1 if predicted_gain < tolerance else 0
        if not predicted_gain > 1e-3 * tolerance:
            break
        slope, longest = inner(gradient, step), _longest(point, step, bounds)
        length, too_short, too_long = min(1.0, longest), 0.0, math.inf
        reached, reached_value, reached_gradient = point, value, gradient
        for _ in range(14):
            trial = step_within(point, step, length, bounds)
            trial_value, trial_gradient = objective(kernels, trial, bounds, history)
            passes -= 1
            if trial_value > max(value + 1e-4 * length * slope, reached_value):
                reached, reached_value, reached_gradient = trial, trial_value, trial_gradient
                too_short = length
                if inner(trial_gradient, step) < 0.9 * slope or length >= longest:
                    break
            else:
                too_long = length
            if too_long == math.inf:
                length = min(4 * length, longest)
            elif too_short > 0:
                length = (too_short + too_long) / 2
            else:  # the top of the parabola through what was seen
                length *= max(0.1, 0.5 * length * slope / (value + length * slope - trial_value))
            if length * slope < 1e-3 * tolerance:
                break
        if too_short == 0:
            break
        for i in range(len(point)):
            step[i] = reached[i] - point[i]
        bfgs_update(curvature, step, gradient, reached_gradient)
        point, value, gradient = reached, reached_value, reached_gradient
    return value, point, curvature
