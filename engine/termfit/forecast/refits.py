"""The models that a back-test would have had on its dates of refitting."""

from collections.abc import Sequence

from termfit.base.errors import InputError
from termfit.base.options import Options
from termfit.fitting.diagnostics import OFTEN_FLOORED
from termfit.fitting.filtered import Filtered
from termfit.fitting.fit import shortfall
from termfit.fitting.kernels import prepare
from termfit.fitting.optimiser import LocalOptimiser
from termfit.fitting.search import Search
from termfit.fitting.starts import is_short
from termfit.fitting.threads import each
from termfit.forecast.schedule import Span
from termfit.model.history import history_of
from termfit.model.model import Model
from termfit.model.nesting import factor_order
from termfit.model.spec import Spec
from termfit.panel.panel import Panel


class Refits:
    """Each is a search, since a start from the last optimum alone misses better ones that appear.

    Some search afresh. Those that follow one set out from all the optima that it found, until too
    many of their dates are new. None takes `initial`, which may have come from later dates.
    """

    most_new = 1 / 5

    def __init__(self, panel: Panel, spec: Spec, options: Options, spans: Sequence[Span]) -> None:
        self.panel, self.spec, self.options = panel, spec, options
        self._leaders: dict[Span, Span] = {}  # of the refits that follow another
        leader = spans[0]
        for span in spans[1:]:
            if span.last - leader.last < self.most_new * (span.last - span.first):
                self._leaders[span] = leader
            else:
                leader = span
        prepare([spec], hessian=False)
        leaders = sorted(set(self._leaders.values()))
        searches = each(self._afresh, leaders, f"Fitting {spec.label} to earlier dates")
        self._searches = dict(zip(leaders, searches, strict=True))

    def model(self, span: Span) -> Model:
        """Any thread may ask, in any order."""
        if span in self._leaders:
            found = self._carried_on(self._searches[self._leaders[span]], self._history(span))
        else:
            found = (self._searches.get(span) or self._afresh(span)).best(self.spec).model
        # Otherwise rounding would decide which factor takes which random draws.
        return Model(self.spec, found.values[factor_order(self.spec, found.values)])

    def _carried_on(self, earlier: Search, history: Panel) -> Model:
        """Optima come and go on a short history, and where a floor makes the likelihood jagged."""
        floored = Filtered(earlier.best(self.spec).model, history).floored_dates
        is_steady = not is_short(earlier.panel) and floored <= OFTEN_FLOORED * len(history.dates)
        return Search(history, self.options, earlier if is_steady else None).best(self.spec).model

    def _afresh(self, span: Span) -> Search:
        search = Search(self._history(span), self.options)
        search.best(self.spec)
        return search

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
    """On a long history they follow the best optimum alone, and may be late to find a better."""

    most_new = 1 / 2

    def _carried_on(self, earlier: Search, history: Panel) -> Model:
        if is_short(earlier.panel):
            return Search(history, self.options, earlier).best(self.spec).model
        found = earlier.best(self.spec)
        before, now = (LocalOptimiser(found.space, x) for x in (earlier.whole, history_of(history)))
        optimum = now.maximise(now.taken_from(before, found.optimum), 1e-7, *now.weights)
        return Model(self.spec, found.space.values(optimum.point))
