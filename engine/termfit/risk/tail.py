"""Value-at-risk and expected shortfall of simulated losses, as weighted means of the paths.

Applying the same weights to one bond's losses gives its Euler contribution, so the contributions
add up to the total exactly.
"""

import math
from dataclasses import dataclass

import numpy as np

from termfit.base.arrays import Floats


@dataclass(frozen=True, eq=False)
class Estimate:
    value: float
    error: float  # Monte Carlo standard error
    weights: Floats  # by path: they add up to one, and give `value` as a mean of the losses


def value_at_risk(losses: Floats, level: float) -> Estimate:
    """The `level` quantile, between order statistics as in Excel's PERCENTILE."""
    count = len(losses)
    value = float(np.quantile(losses, level))
    # The share of paths below the true quantile has this standard deviation. The error is that
    # times the slope of the quantile function, which is read over a few such deviations.
    deviation = math.sqrt(level * (1 - level) / count)
    reach = min(2.5 * deviation, level, 1 - level)
    low, high = np.quantile(losses, [level - reach, level + reach])
    error = float(high - low) / (2 * reach) * deviation

    # One path would be too noisy to share out. Regress on the total loss over those nearby.
    near = np.argsort(losses, kind="stable")[
        math.floor((level - reach) * (count - 1)) : math.ceil((level + reach) * (count - 1)) + 1
    ]
    centre = losses[near].mean()
    distances = losses[near] - centre
    weights = np.zeros(count)
    weights[near] = 1 / len(near)
    if np.ptp(losses[near]) > 1e-9 * abs(centre):  # else the paths differ by rounding alone
        weights[near] += (value - centre) * distances / np.sum(distances**2)
    return Estimate(value, error, weights)


def expected_shortfall(losses: Floats, level: float) -> Estimate:
    """The mean of the worst 1 - `level` of the paths; the path on the boundary counts in part."""
    count = len(losses)
    tail = count * (1 - level)
    weights = np.empty(count)
    weights[np.argsort(-losses, kind="stable")] = np.clip(tail - np.arange(count), 0, 1) / tail
    # ES = VaR + E[(loss - VaR)+] / (1 - level), and an error in VaR has no first-order effect.
    excess = np.maximum(losses - np.quantile(losses, level), 0)
    error = float(excess.std(ddof=1)) / (1 - level) / math.sqrt(count)
    return Estimate(float(np.sum(weights * losses)), error, weights)


def tail_of(losses: Floats, level: float) -> tuple[Floats, Floats]:
    """Those two figures alone, for many samples at once: each lies along the last axis."""
    return _from_sorted(np.sort(losses), level, losses.shape[-1])


def _from_sorted(ranked: Floats, level: float, count: int) -> tuple[Floats, Floats]:
    """The same from rising losses, of which all but the tail may be left out."""
    below = min(int(place := level * (count - 1)), count - 2)
    lower, upper = ranked[..., below - count], ranked[..., below + 1 - count]
    weights = np.clip((tail := count * (1 - level)) - np.arange(math.ceil(tail)), 0, 1) / tail
    shortfall = (ranked[..., : -len(weights) - 1 : -1] * weights).sum(axis=-1)
    return lower + (place - below) * (upper - lower), shortfall


def both_tails(gains: Floats, levels: Floats) -> Floats:
    """(Value-at-risk, expected shortfall, the gain as far out) x levels x the rows of `gains`.

    It is quickest if the gains in each row rise, more or less.
    """
    count = gains.shape[1]
    size = math.ceil(count * (1 - levels.min())) + 2
    # No gain is among the lowest unless it is as low as one of the first, and so at the other end.
    low, high = gains[:, :size].max(axis=1), gains[:, -size:].min(axis=1)
    is_inner = ((gains > low[:, None]) & (gains < high[:, None])).all(axis=0)
    far = np.sort(gains[:, ~is_inner])
    found = [
        [*_from_sorted(-far[:, ::-1], level, count), _from_sorted(far, level, count)[0]]
        for level in levels
    ]
    return np.array(found, dtype=float).swapaxes(0, 1)
