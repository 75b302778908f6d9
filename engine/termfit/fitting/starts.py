"""Where the search sets out from: spread over the bounds, and grown from nested models."""

from collections.abc import Sequence
from itertools import cycle, islice

import numpy as np

from termfit.base.arrays import Floats
from termfit.fitting.space import Space
from termfit.model.kind import Factor, Range
from termfit.model.model import Model
from termfit.model.nesting import embedded
from termfit.model.parameters import factor_of, role_of
from termfit.model.spec import Spec
from termfit.model.system import ABSENT, Indices, positions_of
from termfit.panel.panel import Panel

CONVEX_SPEEDS = (0.1, 0.7)  # those at which a factor's convexity bends the usual maturities
SHORT_HISTORY = 5  # years


def is_short(panel: Panel) -> bool:
    return bool(panel.intervals.sum() < SHORT_HISTORY)


def start_counts(spec: Spec, panel: Panel, asked: int | None) -> tuple[int, int]:
    """How many starts are ordinary, and how many of high volatility.

    More for each factor whose floor at zero makes optima many, and on a short history, whose few
    shapes of curve can be fitted in more ways. Fewer with several options: many nested models then
    show the way, and each is searched too.
    """
    ordinary, volatile = 3 * spec.size + 6, 3 * spec.size
    if is_short(panel):
        ordinary, volatile = 2 * ordinary, 2 * volatile
    usual = ordinary + volatile + 24 * len(spec.numbers(gaussian=False))
    count = asked or max(usual // max(len(spec.variants), 1), min(usual, 18))
    volatile = count * volatile // usual
    return count - volatile, volatile


def starting_values(
    space: Space, panel: Panel, nested: Sequence[Model], count: int, rng: np.random.Generator
) -> list[Floats]:
    """A third grow from the nested optima; the rest are spread over the bounds."""
    spec, starts = space.spec, _drawn(space, panel, count, rng)
    for i, smaller in enumerate(islice(cycle(nested), count // 3)):
        starts[i] = _grown(smaller, Model(spec, starts[i]), perturb=i >= len(nested))
    for start in starts[len(nested) :]:
        _trust_some_maturities(start, spec, spec.size, rng)
    for start in starts[len(nested) : count // 3 : 3]:
        _make_twins(start, spec, rng)
    return [space.nearest_feasible(start) for start in starts]


def high_volatility(
    space: Space, panel: Panel, best: Model, count: int, rng: np.random.Generator
) -> list[tuple[Floats, Indices]]:
    """Starts in which one factor of the best optimum, or a pair of factors, is very volatile.

    Convexity then shapes the curve. Such optima are narrow, and are reached only if those
    volatilities, whose positions come with each start, are held while the rest adapts.
    """
    spec, factors = space.spec, positions_of(space.spec).factors
    vols = np.array([kind.bounds["standard"]["vol"][1] for kind in spec.kinds])
    starts, slowest, fastest = [], *CONVEX_SPEEDS
    for i, start in enumerate(_drawn(space, panel, 2 * count, rng)[:count]):
        if i % 3 == 2 and spec.size > 1:  # the last two, beside a slow factor with a high mean
            chosen, start[factors[0, :2]] = np.array([-2, -1]), (0.005, 0.1)
        else:
            chosen, start = np.array([(i - i // 3) % spec.size]), np.array(best.values)
        speed = slowest * (fastest / slowest) ** ((i + rng.random()) / count)
        start[factors[chosen, 0]] = speed * 1.4 ** np.arange(len(chosen))
        start[factors[chosen, 2]] = vols[chosen]
        starts.append((space.nearest_feasible(start), factors[chosen, 2]))
    return starts


def variations(
    space: Space, panel: Panel, best: Model, count: int, rng: np.random.Generator
) -> list[Floats]:
    """The best optimum so far, with one factor drawn afresh or made the twin of another."""
    spec, starts = space.spec, []
    for i, drawn in enumerate(_drawn(space, panel, count, rng)):
        start = np.array(best.values)
        redrawn = positions_of(spec).factors[rng.integers(spec.size)]
        if spec.by_maturity and i % 2:
            _trust_some_maturities(start, spec, 1, rng)
        elif i % 3 or not _make_twins(start, spec, rng):
            start[redrawn] = np.where(redrawn == ABSENT, start[redrawn], drawn[redrawn])
        starts.append(space.nearest_feasible(start))
    return starts


def nested_start(space: Space, smaller: Model) -> Floats:
    """A nested model's optimum, with any factor that it lacks as faint as the bounds allow."""
    faint = Factor(kappa=np.inf, mean=0.0, vol=0.0, premium=0.0)
    return space.nearest_feasible(embedded(smaller, space.spec, faint).values)


def _drawn(space: Space, panel: Panel, count: int, rng: np.random.Generator) -> list[Floats]:
    """Starts of the usual sizes, and then a third from anywhere within the bounds."""
    spec, third = space.spec, count // 3
    usual = np.array([_usual(spec, name, panel) for name in spec.names]).T
    usual = usual.clip(space.low, space.high)
    in_factor = [role_of(name) in ("kappa", "mean", "vol") for name in spec.names]
    anywhere = np.where(in_factor, [space.low, space.high], usual)
    return [
        *_latin_hypercube(space, usual, count - third, rng),
        *_latin_hypercube(space, anywhere, third, rng),
    ]


def _usual(spec: Spec, name: str, panel: Panel) -> Range:
    """The range in which fits to real curves mostly end."""
    role = role_of(name)
    if role == "vol":
        vol_for = spec.kinds[factor_of(name) - 1].vol_for
        return vol_for(0.03, 0.004), vol_for(0.03, 0.04)
    if role == "shift":  # below every yield, so that the factors can be positive
        lowest = float(np.fmin.reduce(panel.values, axis=None))
        return lowest - 0.15, lowest
    return {
        "kappa": (0.003, 4.0),
        "mean": (0.002, 0.1),
        "premium": (-0.3, 0.1),
        "rho": (-0.7, 0.5),
        "noise": (0.002, 0.002),
    }[role]


def _latin_hypercube(
    space: Space, box: Floats, count: int, rng: np.random.Generator
) -> list[Floats]:
    """Even in the search's coordinates."""
    strata = rng.permuted(np.tile(np.arange(count), (box.shape[1], 1)), axis=1).T
    low, high = space.point(box)
    shares = (strata + rng.random(strata.shape)) / max(count, 1)
    return list(space.values(low + shares * (high - low)))


def _grown(smaller: Model, drawn: Model, perturb: bool) -> Floats:
    """A nested optimum with what it lacks taken from `drawn`; options stay off unless perturbed."""
    spec = drawn.spec
    lacking = (i for i, kind in enumerate(spec.kinds) if smaller.spec.kinds[i : i + 1] != (kind,))
    values = np.array(embedded(smaller, spec, drawn.factors[next(lacking, 0)]).values)
    if perturb and spec.size == smaller.spec.size:
        new = [role_of(name) != "noise" and name not in smaller.spec.names for name in spec.names]
        values[new] = drawn.values[new]
    return values


def _make_twins(values: Floats, spec: Spec, rng: np.random.Generator) -> bool:
    """Make one CIR factor a near copy of another, if there are two.

    Twins are set to zero together, and such optima are hard to reach from elsewhere.
    """
    positions = positions_of(spec)
    if positions.floored.sum() < 2:
        return False
    pair = rng.choice(positions.factors[positions.floored], 2, replace=False)
    original, copy = pair[:, pair[0] != ABSENT]
    values[copy] = values[original] * rng.uniform(0.99, 1.01, len(copy))
    return True


def _trust_some_maturities(
    values: Floats, spec: Spec, count: int, rng: np.random.Generator
) -> None:
    """By maturity, each optimum fits a different few maturities almost exactly. Pick some."""
    if spec.by_maturity:
        noises = values[-len(spec.noise_names) :]
        noises[:] = noises.clip(noises.mean() / 2)
        noises[rng.choice(len(noises), count, replace=False)] = noises.mean() / 10
