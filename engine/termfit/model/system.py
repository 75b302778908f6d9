"""A model as the matrices of a linear state-space system, with their exact derivatives.

    yields = intercepts + loadings' x + errors of size `noise`
    next x = drift + decay x + shocks of covariance `covariance` + diag(slope x)

The matrices lie end to end in one vector, so that the chain rule is a matrix product.
"""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from termfit.base.arrays import Floats
from termfit.model import kinds, vasicek
from termfit.model.compiled import inlined, kernel, routine
from termfit.model.jet import Jet, Number, constant, exp
from termfit.model.kind import Factor
from termfit.model.linalg import DUAL_UNIT
from termfit.model.series import exp_remainders
from termfit.model.spec import Spec

DRIFT, DECAY, SLOPE, COVARIANCE = range(4)  # the rows of a transition; the covariance takes d
FOREVER = 1e30  # a transition over so many years gives the law before the first date
ABSENT = -1

Indices = NDArray[np.int64]


class Positions(NamedTuple):
    """Where a model keeps its parameters: positions in its vector, or ABSENT."""

    kinds: Indices  # by factor, positions in KINDS
    floored: NDArray[np.bool_]  # by factor: it cannot go below zero
    factors: Indices  # by factor: kappa, mean, vol and premium
    rho: Indices  # by pair of factors
    shift: int
    first_noise: int  # the noises come last: one, or one for each maturity


@lru_cache(maxsize=256)
def positions_of(spec: Spec) -> Positions:
    at = {name: position for position, name in enumerate(spec.names)}
    numbers = range(1, spec.size + 1)
    return Positions(
        np.array([kinds.KINDS.index(kind) for kind in spec.kinds]),
        np.array([not kind.is_gaussian for kind in spec.kinds]),
        np.array([[at.get(f"{role}_{i}", ABSENT) for role in Factor._fields] for i in numbers]),
        np.array([[at.get(f"rho_{j}_{i}", ABSENT) for j in numbers] for i in numbers]),
        at.get("shift", ABSENT),
        len(spec.names) - len(spec.noise_names),
    )


def split(system: Any, factors: int, maturities: int) -> tuple[Any, Any, Any, Any]:
    """Views of the intercepts, loadings (by factor), noise, and one transition an interval."""
    n, d = maturities, factors
    return (
        system[:n],
        system[n : n * (d + 1)].reshape(d, n),
        system[n * (d + 1) : n * (d + 2)],
        system[n * (d + 2) :].reshape(-1, COVARIANCE + d, d),
    )


parts = inlined(split)


class Along(NamedTuple):
    """The positions of the parameters whose derivatives a jet carries, times `size`.

    A size of DUAL_UNIT loses the mixed derivative in rounding, which frees its place for a third.
    """

    one: int = ABSENT
    other: int = ABSENT
    third: int = ABSENT
    size: float = 1.0


@routine
def seeded(values: Floats, position: int, along: Along) -> Number:
    """A parameter, as a jet."""
    if position == ABSENT:
        return constant(0.0)
    one, other, third, size = along
    return Jet(
        values[position],
        size * (position == one),
        size * (position == other),
        size * (position == third),
    )


@routine
def factor_at(values: Floats, positions: Positions, i: int, along: Along) -> Factor:
    return Factor(
        seeded(values, positions.factors[i, 0], along),
        seeded(values, positions.factors[i, 1], along),
        seeded(values, positions.factors[i, 2], along),
        seeded(values, positions.factors[i, 3], along),
    )


@routine
def _add(jets: Floats, position: int, x: Number, with_value: bool) -> None:
    if with_value:
        jets[0, position] += x.value
    for part in range(1, 4):
        jets[part, position] += x[part]


@kernel
def system_jets(
    values: Floats, positions: Positions, maturities: Floats, intervals: Floats, along: Along
) -> Floats:
    """Rows: the four parts of a jet, for each entry of the system.

    Along no parameter, the first row is the whole system. Otherwise it holds the terms whose kappa
    or rho is among them, so that over all the parameters it adds up to the whole.
    """
    n, d = len(maturities), len(positions.kinds)
    first_transition, transition_size = n * (d + 2), (COVARIANCE + d) * d
    jets = np.zeros((4, first_transition + len(intervals) * transition_size))
    whole = along.one == ABSENT

    for m in range(n):  # these go with the first parameter
        _add(jets, m, seeded(values, positions.shift, along), along.one <= 0)
        noise = min(positions.first_noise + m, len(values) - 1)
        _add(jets, n * (d + 1) + m, seeded(values, noise, along), along.one <= 0)

    for i in range(d):
        factor = factor_at(values, positions, i, along)
        with_value = whole or _is_seeded(factor.kappa)
        if whole or _varies(factor):
            for m in range(n):
                a, b = kinds.loading(positions.kinds[i], factor, maturities[m])
                _add(jets, m, a, with_value)
                _add(jets, n * (i + 1) + m, b, with_value)
            for s in range(len(intervals)):
                row = first_transition + s * transition_size + i
                x = factor.kappa * intervals[s]
                fixed, slope = kinds.variance(positions.kinds[i], factor, intervals[s])
                _add(jets, row + DRIFT * d, factor.mean * (x * exp_remainders(x)[0]), with_value)
                _add(jets, row + DECAY * d, exp(0.0 - x), with_value)
                _add(jets, row + SLOPE * d, slope, with_value)
                _add(jets, row + (COVARIANCE + i) * d, fixed, with_value)

        for j in range(i):
            rho = seeded(values, positions.rho[i, j], along)
            partner = factor_at(values, positions, j, along)
            with_value = whole or _is_seeded(rho)
            varies = with_value or _varies(factor) or _varies(partner)
            if positions.rho[i, j] == ABSENT or not varies:
                continue
            for m in range(n):
                shared = rho * vasicek.convexity(factor, partner, maturities[m])
                _add(jets, m, 0.0 - shared, with_value)
            for s in range(len(intervals)):
                corner = first_transition + s * transition_size + COVARIANCE * d
                shared = rho * vasicek.covariance(factor, partner, intervals[s])
                _add(jets, corner + i * d + j, shared, with_value)
                _add(jets, corner + j * d + i, shared, with_value)
    return jets


@routine
def _is_seeded(x: Number) -> bool:
    return bool(x.first + x.second + x.mixed)


@routine
def _varies(factor: Factor) -> bool:
    return _is_seeded(factor.kappa + factor.mean + factor.vol + factor.premium)


@kernel
def linearised(
    values: Floats, positions: Positions, maturities: Floats, intervals: Floats
) -> Floats:
    """Rows: the system, then its derivative in each parameter."""
    n, d, first_noise = len(maturities), len(positions.kinds), positions.first_noise
    rows = np.zeros((1 + len(values), n * (d + 2) + len(intervals) * (COVARIANCE + d) * d))
    for one in range(0, first_noise, 3):
        along = Along(one, one + 1, one + 2, DUAL_UNIT)
        jets = system_jets(values, positions, maturities, intervals, along)
        for entry in range(rows.shape[1]):
            rows[0, entry] += jets[0, entry]
        for part in range(1, 1 + min(3, first_noise - one)):
            for entry in range(rows.shape[1]):
                rows[one + part, entry] = jets[part, entry] / DUAL_UNIT
    for m in range(n):
        rows[1 + min(first_noise + m, len(values) - 1), n * (d + 1) + m] = 1
    return rows
