"""The option `initial`: one more start, or an earlier fit to carry on from."""

from typing import Any

import numpy as np

from termfit.base.arrays import Floats
from termfit.base.errors import EntryError
from termfit.base.notes import Note, warning
from termfit.base.options import Options
from termfit.fitting.optimiser import LocalOptimiser, LocalOptimum
from termfit.fitting.search import Search
from termfit.fitting.space import Space
from termfit.model.model import parameter_name

MOST_NEW_SHARE = 0.02  # with more new dates than this, another optimum may have become the best


def given_values(space: Space, initial: Any, fallback: Floats) -> tuple[Floats, list[Note]]:
    """The feasible parameters nearest to `initial`, with `fallback` for those that it lacks."""
    names = space.spec.names
    given = {parameter_name(n): v for n, v in getattr(initial, "params", initial).items()}
    wanted = np.array([given.get(n, usual) for n, usual in zip(names, fallback, strict=True)])
    values = space.nearest_feasible(np.where(np.isfinite(wanted), wanted, fallback))
    moved = [f"{n} = {w:g}" for n, w, v in zip(names, wanted, values, strict=True) if w != v]
    if not moved:
        return values, []
    text = (
        f"The initial {', '.join(moved[:4])} is not allowed in this fit, so it was moved to what "
        "is. The usual search ran too. Correct initial, or leave it out."
    )
    return values, [warning("initial_not_allowed", text)]


def check_initial(names: set[str], initial: Any) -> None:
    """Refuse a misspelt parameter. An earlier fit may be of another model."""
    for name in initial if isinstance(initial, dict) else ():
        if parameter_name(name) not in names:
            raise EntryError(
                "initial",
                f"The option initial names {name}, which the model lacks. "
                f"Use any of {', '.join(sorted(names)[:30])}.",
            )


def continuation(search: Search, space: Space) -> LocalOptimum | None:
    """Where to start, if `initial` is a search's answer for all but the last few dates."""
    earlier, options = search.options.initial, search.options
    if getattr(earlier, "name", None) != space.spec.label or not _same_search(earlier, options):
        return None
    params = dict(earlier.params.items())
    values = np.array([params.get(name, np.nan) for name in space.spec.names])
    whole, thin = LocalOptimiser(space, search.whole), LocalOptimiser(space, search.thin)
    old = np.cumsum(search.whole.seen.sum(axis=1)) <= (getattr(earlier, "observations", 0) or 0)
    if (~old).sum() > max(1, MOST_NEW_SHARE * whole.dates) or not space.is_feasible(values):
        return None
    terms = whole.filter(values)[0]
    if not np.isclose(terms[old].sum(), getattr(earlier, "loglik", None) or np.nan, 1e-9, 1e-6):
        return None
    point = space.point(values)
    hessian = thin.hessian_and_scores(values)[0] * whole.dates / thin.dates
    curvature = whole.curvature(point, np.zeros_like(point), hessian)[0]
    return LocalOptimum(float(terms.sum()), point, curvature)


def _same_search(earlier: Any, options: Options) -> bool:
    before = getattr(earlier, "options", None)
    return (
        isinstance(before, Options)
        and options.starts is None
        and all(
            getattr(before, name) == getattr(options, name)
            for name in ("bounds", "feller", "limits", "starts")
        )
    )
