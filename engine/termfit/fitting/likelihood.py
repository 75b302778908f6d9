"""The log-likelihood and its exact derivatives in the parameters."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from termfit.base.arrays import Floats, frozen
from termfit.base.errors import InputError
from termfit.fitting.threads import each
from termfit.model import kalman
from termfit.model.history import History, history_of
from termfit.model.linalg import DUAL_UNIT, size_of
from termfit.model.model import Model, out_of_range
from termfit.model.spec import Spec
from termfit.model.system import Along, linearised, positions_of, system_jets
from termfit.panel.panel import Panel


class LikelihoodSurface:
    """One model's log-likelihood on one history, as a function of the parameters."""

    def __init__(self, spec: Spec, history: History) -> None:
        self.history, self.size, self.positions = history, size_of(spec.size), positions_of(spec)
        self._grid = (self.positions, history.maturities, history.intervals)

    def filter(self, values: Floats, keep: bool = True) -> tuple[Floats, Floats]:
        """Each date's term, and what the filter keeps of each date."""
        matrices = self._jets(values, Along())[0]
        return kalman.forward(self.size, matrices, self.positions.floored, self.history, keep)

    def value_and_gradient(self, values: Floats) -> tuple[float, Floats]:
        matrices, jacobian = self._linearised(values)
        terms, adjoint = self._both_passes(matrices)
        return float(terms.sum()), np.einsum("ps,s->p", jacobian, adjoint)  # no threads of BLAS

    def hessian_and_scores(self, values: Floats) -> tuple[Floats, Floats]:
        """The Hessian, and the gradient of each date's term.

        Running both passes on dual numbers differentiates the gradient along one parameter.
        """
        matrices, jacobian = self._linearised(values)
        passes = each(self._both_passes, matrices + jacobian * (1j * DUAL_UNIT))
        terms, adjoints = (np.array(part) for part in zip(*passes, strict=True))
        hessian = adjoints.imag @ jacobian.T / DUAL_UNIT
        hessian = (hessian + hessian.T) / 2
        for i in range(self.positions.first_noise):  # the system is linear in the noises
            for j in range(i + 1):
                hessian[i, j] += self._jets(values, Along(i, j))[3] @ adjoints[0].real
                hessian[j, i] = hessian[i, j]
        return hessian, terms.imag.T / DUAL_UNIT

    def _jets(self, values: Floats, along: Along) -> Floats:
        return system_jets(np.array(values), *self._grid, along)

    def _linearised(self, values: Floats) -> tuple[Floats, Floats]:
        rows = linearised(np.array(values), *self._grid)
        return rows[0], rows[1:]

    def _both_passes(self, matrices: Floats) -> tuple[Floats, Floats]:
        problem = self.size, matrices, self.positions.floored, self.history
        terms, kept = kalman.forward(*problem, True)
        return terms, kalman.backward(*problem, kept)


@dataclass(frozen=True, eq=False)
class Likelihood:
    """The log-likelihood; the gradient and Hessian are None unless their order was asked for."""

    value: float
    _names: tuple[str, ...]
    _gradient: Floats | None = None
    _hessian: Floats | None = None

    @property
    def gradient(self) -> pd.Series | None:
        return None if self._gradient is None else pd.Series(self._gradient, self._names, copy=True)

    @property
    def hessian(self) -> pd.DataFrame | None:
        if self._hessian is None:
            return None
        return pd.DataFrame(self._hessian, self._names, self._names, copy=True)


def likelihood(panel: Panel, model: Model, order: int) -> Likelihood:
    if order not in (0, 1, 2):
        raise InputError(
            f"The order cannot be {order!r}. Give 0 for the value, 1 to add the gradient, "
            "or 2 to add the Hessian."
        )
    model = model.at(panel.maturities)
    surface = LikelihoodSurface(model.spec, history_of(panel))
    derivatives = []
    if order == 0:
        value = float(surface.filter(model.values, keep=False)[0].sum())
    else:
        value, gradient = surface.value_and_gradient(model.values)
        derivatives.append(frozen(gradient))
    if not math.isfinite(value):
        raise out_of_range(model.spec)
    if order == 2:
        derivatives.append(frozen(surface.hessian_and_scores(model.values)[0]))
    return Likelihood(value, model.spec.names, *derivatives)
