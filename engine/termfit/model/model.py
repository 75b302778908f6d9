"""A model with given parameters: its yields, and the exact law of its factors."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from termfit.base.arrays import Floats, frozen
from termfit.base.errors import EntryError, InputError, suggestion
from termfit.base.options import Options
from termfit.base.tenors import tenor_years
from termfit.model import system
from termfit.model.kind import Factor
from termfit.model.parameters import impossibility
from termfit.model.spec import Spec, noise_name


@dataclass(frozen=True, eq=False)
class Model:
    spec: Spec
    values: Floats  # in the order of spec.names

    def __post_init__(self) -> None:
        object.__setattr__(self, "values", frozen(self.values))

    @classmethod
    def from_params(
        cls, label: str, params: Mapping[str, float] | pd.Series, options: Options | None = None
    ) -> Self:
        spec = Spec.parse(label, options)
        given = {parameter_name(name): value for name, value in params.items()}
        if spec.by_maturity:
            tenors = [name.removeprefix("noise_") for name in given if name.startswith("noise_")]
            if not tenors:
                raise EntryError(
                    "noise", f"{spec.label} needs a noise for each maturity, such as noise_10Y."
                )
            spec = spec.at(sorted(map(tenor_years, tenors)))
        _check_names(spec, given)
        model = cls(spec, np.array([_checked(spec, name, given[name]) for name in spec.names]))
        if spec.correlated and np.linalg.eigvalsh(model.correlation)[0] <= 0:
            names = [name for name in spec.names if name.startswith("rho")]
            raise EntryError(
                names[0],
                f"The correlations {', '.join(names)} cannot all hold at once. "
                "Move them towards zero.",
            )
        return model

    @property
    def params(self) -> pd.Series:
        return pd.Series(self.values, index=self.spec.names, copy=True)

    @property
    def factors(self) -> list[Factor]:
        padded = np.append(self.values, 0.0)  # what ABSENT picks
        return [Factor(*row) for row in padded[system.positions_of(self.spec).factors].tolist()]

    @property
    def correlation(self) -> Floats:
        lower = np.append(self.values, 0.0)[system.positions_of(self.spec).rho]
        return np.eye(self.spec.size) + lower + lower.T

    @property
    def half_lives(self) -> Floats:
        return np.array([math.log(2) / factor.kappa for factor in self.factors])

    @property
    def feller(self) -> dict[int, float]:
        """2 kappa mean - vol², by the number of each CIR factor. The condition holds above zero."""
        margins = [2 * factor.kappa * factor.mean - factor.vol**2 for factor in self.factors]
        return {i: margins[i - 1] for i in self.spec.numbers(gaussian=False)}

    def at(self, maturities: Floats) -> Self:
        """The same model, with the noises of these maturities alone if it is by maturity."""
        if not self.spec.by_maturity:
            return self
        common = self.values[: -len(self.spec.noise_names)]
        values = np.concatenate([common, self.noise(maturities)])
        return replace(self, spec=self.spec.at(maturities), values=values)

    def noise(self, maturities: Floats) -> Floats:
        if not self.spec.by_maturity:
            return np.full(len(maturities), self.values[-1])
        known = dict(zip(self.spec.names, self.values, strict=True))
        names = [noise_name(maturity) for maturity in maturities]
        if missing := [name for name in names if name not in known]:
            raise EntryError(
                missing[0],
                f"The model has a noise for each maturity, but no {missing[0]}. Give it one, "
                "leave that maturity out with the option maturities, or fit again.",
            )
        return np.array([known[name] for name in names])

    def loadings(self, maturities: ArrayLike) -> tuple[Floats, Floats]:
        """(a, b) such that the zero yields are a + b @ factors. Maturity 0 is the short rate."""
        intercepts, loadings, _, _ = self._matrices(maturities, [])
        return intercepts, loadings.T

    def transitions(self, intervals: ArrayLike) -> Floats:
        """For each interval in years, the rows that system.py names."""
        return self._matrices([], intervals)[3]

    def moments(self, start: Floats, years: ArrayLike) -> tuple[Floats, Floats]:
        """The factors' real-world mean and covariance, at one or several spans from `start`."""
        rows = self.transitions(years)
        means = rows[:, system.DRIFT] + rows[:, system.DECAY] * start
        covariances = rows[:, system.COVARIANCE :] + rows[:, system.SLOPE, None] * np.diag(start)
        return (means, covariances) if np.ndim(years) else (means[0], covariances[0])

    def draw(self, start: Floats, years: float, rng: np.random.Generator) -> Floats:
        """One exact real-world transition of each row of `start`."""
        if years == 0:
            return np.array(start)
        drift, decay, gaussian, root = _transition(self, years)
        ends = drift + decay * start.T  # so that each factor's draws lie together in memory
        for i, (kind, factor) in enumerate(zip(self.spec.kinds, self.factors, strict=True)):
            if kind.draw:
                ends[i] = kind.draw(factor, start[:, i], years, rng)
        ends[gaussian] += root @ rng.standard_normal((len(gaussian), len(start)))
        return ends.T

    def _matrices(
        self, maturities: ArrayLike, intervals: ArrayLike
    ) -> tuple[Floats, Floats, Floats, Floats]:
        years, spans = (np.array(each, dtype=float, ndmin=1) for each in (maturities, intervals))
        grid = system.positions_of(self.spec), years, spans
        whole = system.system_jets(self.values.copy(), *grid, system.Along())[0]
        if not np.isfinite(whole).all():
            raise out_of_range(self.spec)
        return system.split(whole, self.spec.size, len(years))


@lru_cache(maxsize=64)  # a back-test draws the same few from many dates
def _transition(model: Model, years: float) -> tuple[Floats, Floats, list[int], Floats]:
    """Columns of drift and decay, the Gaussian factors, and a root of their covariance."""
    [rows] = model.transitions([years])
    gaussian = [i - 1 for i in model.spec.numbers(gaussian=True)]
    root = np.linalg.cholesky(rows[system.COVARIANCE :][np.ix_(gaussian, gaussian)])
    return rows[system.DRIFT, :, None], rows[system.DECAY, :, None], gaussian, root


def out_of_range(spec: Spec) -> InputError:
    return InputError(
        f"These parameters of {spec.label} are too extreme to compute with. "
        "Check them: they are decimals, so 1% is 0.01."
    )


def parameter_name(written: object) -> str:
    """A name as the model spells it: kappa_1 for Kappa_1, noise_18M for noise_1y6m."""
    name = str(written).strip().lower()
    if name.startswith("noise_"):
        try:
            return noise_name(tenor_years(name.removeprefix("noise_")))
        except ValueError:
            raise EntryError(
                str(written), f"'{written}' names no maturity. Write it like noise_10Y."
            ) from None
    return name


def unknown_parameter(spec: Spec, name: str) -> EntryError:
    return EntryError(
        name,
        f"{spec.label} has no parameter {name}.{suggestion(name, spec.names)} "
        f"Its parameters are {', '.join(spec.names[:30])}.",
    )


def _check_names(spec: Spec, given: Mapping[str, Any]) -> None:
    if missing := [name for name in spec.names if name not in given]:
        raise EntryError(missing[0], f"{spec.label} needs a value for {', '.join(missing)}.")
    if unknown := [name for name in given if name not in spec.names]:
        raise unknown_parameter(spec, unknown[0])


def _checked(spec: Spec, name: str, given: Any) -> float:
    try:
        value = float(given)
    except (TypeError, ValueError):
        value = math.nan
    if expected := impossibility(spec, name, value):
        raise EntryError(name, f"{name} cannot be {given}. Give {expected}.")
    return value
