"""Starts run on a thinned panel, and the distinct optima among them finished on the whole one."""

from collections.abc import Callable, Sequence

import numpy as np

from termfit.base.arrays import Floats
from termfit.fitting.optimiser import LocalOptimiser, LocalOptimum
from termfit.fitting.profile import PROFILE_TOLERANCE
from termfit.fitting.space import Space
from termfit.fitting.threads import each
from termfit.model.nesting import factor_order
from termfit.model.system import Indices

LEAST_FINALISTS = 8  # distinct optima of the thinned panel that go on to the whole one
HOPELESS = 0.05  # in log-likelihood for each yield: too far behind the best to overtake it
SAME_OBJECTIVE, SAME_POINT = 0.02, 0.1  # what makes two screened optima one


def screen(thin: LocalOptimiser, values: Floats, held: Indices | None = None) -> LocalOptimum:
    at = thin.start(values)
    if held is not None:
        at = thin.profile(at, held, PROFILE_TOLERANCE)
    return _roughly(thin, at)


def screened(thin: LocalOptimiser, starts: Sequence[Floats]) -> list[LocalOptimum]:
    return each(lambda values: screen(thin, values), starts)


def carried_on(
    thin: LocalOptimiser, before: LocalOptimiser, ends: Sequence[LocalOptimum]
) -> list[LocalOptimum]:
    """Where the starts that were screened on other dates end on these."""
    return _once_for_each(
        _clustered(thin.space, ends), lambda at: _roughly(thin, thin.taken_from(before, at))
    )


def finished(
    whole: LocalOptimiser, thin: LocalOptimiser, ends: Sequence[LocalOptimum]
) -> list[LocalOptimum]:
    """Where each screened start ends on the whole panel. The hopeless are dropped."""
    clusters = _clustered(whole.space, ends)[: max(LEAST_FINALISTS, len(ends) // 4)]
    least = clusters[0][0].objective - HOPELESS * thin.history.seen.sum()
    clusters = [cluster for cluster in clusters if cluster[0].objective >= least]
    return _once_for_each(
        clusters, lambda at: whole.maximise(whole.taken_from(thin, at), 1e-4, *whole.weights)
    )


def _roughly(thin: LocalOptimiser, at: LocalOptimum) -> LocalOptimum:
    return thin.maximise(at, 3e-3, thin.weights[0])


def _once_for_each(
    clusters: Sequence[Sequence[LocalOptimum]], climb: Callable[[LocalOptimum], LocalOptimum]
) -> list[LocalOptimum]:
    """Only the best of a cluster goes on. Where it ends counts for all of them."""
    optima = each(climb, [best for best, *_ in clusters])
    return [optimum for optimum, cluster in zip(optima, clusters, strict=True) for _ in cluster]


def _clustered(space: Space, optima: Sequence[LocalOptimum]) -> list[list[LocalOptimum]]:
    """Optima at one point or with one objective together, highest first."""
    clusters: list[list[LocalOptimum]] = []
    points = np.empty((len(optima), len(space.low)))
    # A Gaussian drift does not tell optima apart: it has one best value.
    spec = space.spec
    drifts = {f"{role}_{i}" for role in ("mean", "premium") for i in spec.numbers(gaussian=True)}
    compared = np.array([name not in drifts for name in spec.names])
    for optimum in sorted(optima, key=lambda optimum: -optimum.objective):
        if clusters and optimum.objective > clusters[-1][0].objective - SAME_OBJECTIVE:
            clusters[-1].append(optimum)
            continue
        known, point = len(clusters), optimum.point[factor_order(spec, optimum.point)] * compared
        near = np.flatnonzero(abs(points[:known] - point).max(axis=1) < SAME_POINT)
        if len(near):
            clusters[near[0]].append(optimum)
        else:
            clusters.append([optimum])
            points[known] = point
    return clusters
