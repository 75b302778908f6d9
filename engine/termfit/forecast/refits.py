"""The models that a back-test would have had on its dates of refitting."""

from collections.abc import Sequence

from termfit.base.errors import InputError
from termfit.base.options import Options
from termfit.base.progress import announce
from termfit.fitting.diagnostics import OFTEN_FLOORED
from termfit.fitting.filtered import Filtered
from termfit.fitting.fit import shortfall
from termfit.fitting.kernels import prepare
from termfit.fitting.optimiser import LocalOptimiser
from termfit.fitting.search import Search
from termfit.fitting.starts import is_short
from termfit.forecast.schedule import Span
from termfit.model.history import history_of
from termfit.model.model import Model
from termfit.model.nesting import factor_order
from termfit.model.spec import Spec
from termfit.panel.panel import Panel

STEADY_HISTORY = 10  # years. On fewer, optima appear that none of the earlier ones leads to.


class Refits:
    """Each is a search, since a start from the last optimum alone misses better ones that appear.

    One leads, and those that follow set out from all the optima that it found, until half of their
    dates are new. None takes `initial`, which may have come from later dates.
    """

    def __init__(self, panel: Panel, spec: Spec, options: Options, spans: Sequence[Span]) -> None:
        self.panel, self.spec, self.options = panel, spec, options
        self._leaders: dict[Span, Span] = {}  # of the refits that follow another
        leader = spans[0]
        for span in spans[1:]:
            if 2 * (span.last - leader.last) < span.last - span.first:
                self._leaders[span] = leader
            else:
                leader = span
        prepare([spec], hessian=False)
        self._searches: dict[Span, Search] = {}
        search = None
        for span in sorted(set(self._leaders.values())):
            announce(f"Fitting {spec.label} to earlier dates")
            search = self._searches[span] = self._leading(self._history(span), search)
            search.best(spec)

    def model(self, span: Span) -> Model:
        """Any thread may ask, in any order."""
        if span in self._leaders:
            found = self._following(self._history(span), self._searches[self._leaders[span]])
        else:
            search = self._searches.get(span) or Search(self._history(span), self.options)
            found = search.best(self.spec).model
        # Otherwise rounding would decide which factor takes which random draws.
        return Model(self.spec, found.values[factor_order(self.spec, found.values)])

    def _leading(self, history: Panel, earlier: Search | None) -> Search:
        return Search(history, self.options)

    def _following(self, history: Panel, leader: Search) -> Model:
        """Afresh after all if optima may come and go, as they do where factors meet their floor."""
        past = Filtered(leader.best(self.spec).model, history)  # it runs only when it is asked
        is_steady = (
            leader.panel.intervals.sum() >= STEADY_HISTORY
            and _extends(history, leader)
            and past.floored_dates / len(history.dates) <= OFTEN_FLOORED
        )
        return Search(history, self.options, leader if is_steady else None).best(self.spec).model

    def _history(self, span: Span) -> Panel:
        history = self.panel.rows(span.first, span.last + 1)
        if lack := shortfall(history, self.spec):
            raise InputError(
                f"The back-test cannot fit {self.spec.label} to the dates from "
                f"{history.dates[0]:%Y-%m-%d} to {history.dates[-1]:%Y-%m-%d}. {lack} A later "
                "first_origin or a longer window gives each fit more dates."
            )
        return history


class QuickRefits(Refits):
    """Each leader sets out from the last one's optima. On a long history the others follow its best
    optimum alone, so they may be late to find a better one."""

    def _leading(self, history: Panel, earlier: Search | None) -> Search:
        return Search(history, self.options, earlier if _extends(history, earlier) else None)

    def _following(self, history: Panel, leader: Search) -> Model:
        if is_short(leader.panel):
            return Search(history, self.options, leader).best(self.spec).model
        found = leader.best(self.spec)
        before, now = (LocalOptimiser(found.space, x) for x in (leader.whole, history_of(history)))
        optimum = now.maximise(now.taken_from(before, found.optimum), 1e-7, *now.weights)
        return Model(self.spec, found.space.values(optimum.point))


def _extends(history: Panel, earlier: Search | None) -> bool:
    """Whether it has all the dates of the earlier search, as a moving window has not."""
    return earlier is not None and history.dates[0] == earlier.panel.dates[0]
