"""Percentiles of the yields, from simulated drivers or from their exact law."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np
from scipy.special import ndtri

from termfit.base.arrays import Floats, frozen
from termfit.forecast.method import Method
from termfit.forecast.methods import method_named
from termfit.forecast.moments import PredictiveMoments
from termfit.forecast.ranks import ranked


def simulated_percentiles(values: Floats, percentiles: Sequence[float]) -> Floats:
    """Of each row, as numpy.percentile and Excel's PERCENTILE.INC give them."""
    ranks, shares = _places(values.shape[1], tuple(percentiles))
    lower, upper = ranked(values, ranks).T.reshape(2, len(shares), -1)
    return lower + shares * (upper - lower)


@lru_cache(maxsize=16)  # a back-test asks for the same on each date
def _places(paths: int, percentiles: tuple[float, ...]) -> tuple[tuple[int, ...], Floats]:
    """The ranks below the percentiles, then those above; and how far between them each lies."""
    places = np.asarray(percentiles) / 100 * (paths - 1)
    below = np.minimum(places.astype(int), paths - 2)
    return tuple(np.append(below, below + 1).tolist()), frozen(places - below)[:, None]


def normal_percentiles(means: Floats, deviations: Floats, percentiles: Sequence[float]) -> Floats:
    return means + np.multiply.outer(ndtri(np.asarray(percentiles) / 100), deviations)


def bands(
    moments: PredictiveMoments,
    methods: Sequence[str],
    percentiles: Sequence[float],
    paths: int,
    seed: Sequence[int],
) -> Iterator[Floats]:
    """For each method, (the exact mean, then each percentile) x horizons x observed maturities.

    The percentiles are exact too, unless CIR factors make it necessary to draw `paths` paths.
    """
    maturities, rng = moments.snapshot.maturities, np.random.default_rng(seed)
    factors = [] if moments.is_normal else list(moments.draw(paths, rng))

    def about_the_mean(method: Method) -> Floats:
        if moments.is_normal:
            laws = [method.tails(years) for years in moments.years]
            quantiles = np.array([[law.quantile(p / 100) for law in laws] for p in percentiles])
            return quantiles[..., None] * method.deviations(moments)
        yields = method.marginals(moments, factors, rng)
        return np.stack([simulated_percentiles(each, percentiles) for each in yields], axis=1)

    found: dict[type[Method], Floats] = {}  # methods of one class differ only in where they start
    for method in map(method_named, methods):
        if type(method) not in found:
            found[type(method)] = about_the_mean(method)
        means = method.centres(moments, maturities)
        yield np.array([means, *(means + found[type(method)])])
