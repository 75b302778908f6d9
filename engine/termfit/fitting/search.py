"""The global search: many starts on a thinned panel, then each distinct optimum on the whole."""

import zlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from termfit.base.arrays import Floats
from termfit.base.errors import EntryError
from termfit.base.options import Options
from termfit.base.progress import announce
from termfit.fitting.optimiser import LocalOptimiser, LocalOptimum
from termfit.fitting.profile import hidden_optima
from termfit.fitting.screening import HOPELESS, carried_on, finished, screen, screened
from termfit.fitting.space import Space
from termfit.fitting.starts import (
    high_volatility,
    nested_start,
    start_counts,
    starting_values,
    variations,
)
from termfit.fitting.threads import each
from termfit.model.history import history_of, thinned
from termfit.model.model import Model
from termfit.model.nesting import factor_order, nested_specs
from termfit.model.spec import Spec
from termfit.panel.panel import Panel

SCREENING_DATES = 250
CONVINCING = 6  # with fewer starts in agreement, or under an eighth, the search goes on
EXTRA_ROUNDS = 3
AGREEMENT = 0.5  # starts that end this close in log-likelihood agree


@dataclass(frozen=True)
class SearchResult:
    space: Space
    optimum: LocalOptimum
    starts: int
    agreed: int

    @property
    def model(self) -> Model:
        return Model(self.space.spec, self.space.values(self.optimum.point))


class Search:
    """Searches one panel. It remembers what it finds of each model, since larger ones need it.

    Given an `earlier` one of much the same dates, the ordinary starts go on from where they ended.
    """

    def __init__(self, panel: Panel, options: Options, earlier: "Search | None" = None) -> None:
        self.panel, self.options, self._earlier = panel, options, earlier
        self.whole, self.thin = history_of(panel), thinned(panel, SCREENING_DATES)
        self._found: dict[Spec, SearchResult] = {}
        self._first_rounds: dict[Spec, list[LocalOptimum]] = {}

    def best(self, spec: Spec) -> SearchResult:
        if spec not in self._found:
            self._found[spec] = self._search(spec)
        return self._found[spec]

    def best_with(self, spec: Spec, initial: Floats) -> SearchResult:
        """The usual search, and one more start."""
        found = self.best(spec)
        whole = LocalOptimiser(found.space, self.whole)
        optimum = whole.maximise(whole.start(initial), 1e-4)
        lead = optimum.objective - found.optimum.objective
        agreed = found.agreed * (lead < AGREEMENT) + (lead > -AGREEMENT)
        winner = _highest(found.space, [found.optimum, optimum]) if lead > 0.01 else found.optimum
        return SearchResult(found.space, winner, found.starts + 1, int(agreed))

    def _search(self, spec: Spec) -> SearchResult:
        space, ends = Space.of(spec, self.options), self._first_round(spec)
        whole, thin = LocalOptimiser(space, self.whole), LocalOptimiser(space, self.thin)
        rivals = self._rivals(spec, ends)
        if len(spec.variants) > 1:  # the nested models are then many, and take most of the time
            announce(f"Searching {spec.label}")
        ordinary, volatile = start_counts(spec, self.panel, self.options.starts)
        count, rng = ordinary + volatile, self._generator(spec, stage=1)
        held = high_volatility(space, self.panel, _result(space, ends, count).model, volatile, rng)
        ends = finished(whole, thin, ends + each(lambda start: screen(thin, *start), held))

        for smaller in rivals:  # so that no model ends below one nested in it
            start = whole.start(nested_start(space, smaller))
            if whole.objective(start.point)[0] > _highest(space, ends).objective:
                ends.append(whole.maximise(start, 1e-4))
                count += 1

        found = _result(space, ends, count)
        for _ in range(EXTRA_ROUNDS * (self.options.starts is None)):
            if found.agreed >= max(CONVINCING, count // 8):
                break
            starts = variations(space, self.panel, found.model, count // 2, rng)
            ends += finished(whole, thin, screened(thin, starts))
            found = _result(space, ends, found.starts + len(starts))

        # Starts on the thinned panel cannot confirm an optimum that only the whole one has.
        hidden = hidden_optima(whole, thin, found.optimum, AGREEMENT)
        if hidden or (found.agreed == 1 and self.options.starts is None):
            starts = starting_values(space, self.panel, [], 2 * CONVINCING, rng)
            ends += hidden + finished(whole, whole, screened(whole, starts))
            found = _result(space, ends, found.starts + len(hidden) + len(starts))
        # Closely enough that it does not matter which of the agreeing starts won.
        return replace(found, optimum=whole.maximise(found.optimum, 1e-7))

    def _first_round(self, spec: Spec) -> list[LocalOptimum]:
        """Where the ordinary starts end on the thinned panel. Larger models grow from the best."""
        if spec in self._first_rounds:
            return self._first_rounds[spec]
        space = Space.of(spec, self.options)
        thin = LocalOptimiser(space, self.thin)
        if earlier := self._earlier:
            ends = carried_on(thin, LocalOptimiser(space, earlier.thin), earlier._first_round(spec))
        else:
            nested = [_result(*smaller, 0).model for smaller in self._nested(spec)]
            count = start_counts(spec, self.panel, self.options.starts)[0]
            starts = starting_values(space, self.panel, nested, count, self._generator(spec, 0))
            ends = screened(thin, starts)
        return self._first_rounds.setdefault(spec, ends)

    def _nested(self, spec: Spec) -> Iterator[tuple[Space, list[LocalOptimum]]]:
        for smaller in nested_specs(spec):
            with suppress(EntryError):  # the user's limits may suit only the larger model
                space = Space.of(smaller.at(self.panel.maturities), self.options)
                yield space, self._first_round(space.spec)

    def _rivals(self, spec: Spec, ends: Sequence[LocalOptimum]) -> list[Model]:
        """The optima of the nested models that could be as good."""
        best, yields = max(end.objective for end in ends), self.thin.seen.sum()
        return [
            self.best(space.spec).model
            for space, theirs in self._nested(spec)
            if best - _highest(space, theirs).objective <= yields * _reach(space.spec, spec)
        ]

    def _generator(self, spec: Spec, stage: int) -> np.random.Generator:
        return np.random.default_rng([self.options.seed, zlib.crc32(spec.label.encode()), stage])


def _reach(nested: Spec, spec: Spec) -> float:
    """How far a nested model may trail on the thinned panel, for each yield, and yet win.

    A floor at zero can add far more on the whole panel, above all if no factor is Gaussian.
    """
    if not nested.numbers(gaussian=False):
        return HOPELESS
    return 3 * HOPELESS if spec.numbers(gaussian=True) else np.inf


def _result(space: Space, ends: Sequence[LocalOptimum], starts: int) -> SearchResult:
    best = _highest(space, ends)
    agreed = sum(abs(end.objective - best.objective) < AGREEMENT for end in ends)
    return SearchResult(space, best, starts, agreed)


def _highest(space: Space, optima: Sequence[LocalOptimum]) -> LocalOptimum:
    """The highest whose limits still hold once its factors are in order, if there is one."""
    ranked = sorted(optima, key=lambda optimum: -optimum.objective)
    for optimum in ranked:
        in_order = space.values(optimum.point)[factor_order(space.spec, optimum.point)]
        if np.isfinite(optimum.objective) and space.is_feasible(in_order):
            return optimum
    return ranked[0]
