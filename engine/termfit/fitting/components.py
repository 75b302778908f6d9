"""Covariances over a few spans, in the form that a block stores: components and residuals."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from termfit.base.arrays import Floats, frozen
from termfit.fitting.covariance import span_shares
from termfit.fitting.threads import serial_blas

COMPONENTS = 12  # to a curve. With no more maturities than this, nothing is lost.
# Drivers of a curve's residuals. Beyond so many maturities, distant ones share a driver; a prime
# keeps round maturities from sharing.
RESIDUAL_DRIVERS = 37
DECIMALS = 3  # of a percentage. A fit is rounded as its block is, so that their results are equal.
LEAST = 10.0**-DECIMALS  # residual, so that a yield which has not moved still has a driver


@dataclass(frozen=True, eq=False)
class Components:
    """A span's covariance is loadings @ loadings.T, plus the squared residuals on the diagonal.

    Both are percentages of each yield's volatility, which is kept apart so that it can be edited.
    """

    maturities: tuple[Floats, ...]  # of each curve: together, the rows
    spans: tuple[int, ...]  # steps, rising
    loadings: Floats  # spans x rows x components
    residuals: Floats  # spans x rows

    @classmethod
    @serial_blas()
    def of(
        cls, maturities: Sequence[Floats], spans: Sequence[int], covariances: Floats, vols: Floats
    ) -> Self:
        """Probabilistic principal components: plain ones would leave hedges too little residual."""
        scales = 100 / np.where(vols > 0, vols, np.inf)
        relative = covariances * np.outer(scales, scales) + np.diag(1e4 * (vols == 0))
        values, vectors = (each[..., ::-1] for each in np.linalg.eigh(relative))
        count = COMPONENTS * len(maturities)
        noise = values[:, count:].mean(axis=1, keepdims=True) if len(vols) > count else 0
        loadings = vectors[..., :count] * np.sqrt((values[:, :count] - noise).clip(0))[:, None]
        largest = np.take_along_axis(loadings, np.abs(loadings).argmax(axis=1)[:, None], axis=1)
        rest = relative.diagonal(0, 1, 2) - (loadings**2).sum(axis=2)
        parts = loadings * np.sign(largest), np.sqrt(rest.clip(LEAST**2))
        return cls(tuple(maturities), tuple(spans), *(frozen(x.round(DECIMALS)) for x in parts))

    def deviations(self, horizons: Floats) -> Floats:
        """Horizons in steps x rows: volatilities as multiples of the rows' own."""
        variances = (self.loadings**2).sum(axis=2) + self.residuals**2
        return np.sqrt(span_shares(self.spans, horizons) @ variances) / 100

    def root(self, horizon: Floats | float) -> Floats:
        """Rows x drivers: a root of the correlations, which changes smoothly with the horizon."""
        shares = span_shares(self.spans, horizon)
        return unit_rows(np.einsum("...s,smk->...mk", shares, self._roots))

    @cached_property
    def _roots(self) -> Floats:
        """Turned to be alike, so that a driver means the same over every span."""
        roots, rows = self.loadings, self.loadings.shape[1]
        if self.residuals.any():
            pool = min(rows, RESIDUAL_DRIVERS * len(self.maturities))
            own = self.residuals[..., None] * np.eye(pool)[np.arange(rows) % pool]
            roots = np.concatenate([roots, own], axis=2)
        target = np.eye(rows) if rows <= roots.shape[2] else roots[-1]
        return roots @ rotation(roots, target)


def rotation(root: Floats, target: Floats) -> Floats:
    """The orthogonal U that brings root @ U nearest to the target (Procrustes)."""
    left, _, right = np.linalg.svd(np.einsum("...mi,mj->...ij", root, target), full_matrices=False)
    return left @ right


def unit_rows(matrix: Floats) -> Floats:
    lengths = np.linalg.norm(matrix, axis=-1, keepdims=True)
    return matrix / np.where(lengths > 0, lengths, 1)
