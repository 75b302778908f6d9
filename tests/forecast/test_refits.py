from dataclasses import replace

import numpy as np
import pytest

import termfit
from termfit.base.options import Options
from termfit.fitting.filtered import Filtered
from termfit.fitting.search import Search
from termfit.forecast.refits import QuickRefits, Refits
from termfit.forecast.schedule import Span
from termfit.model.spec import Spec
from tests.forecast.cases import history


def compared(kind, panel, label, lasts, window=10**6):
    """For each refit, its lead over a fresh search, and whether it is that very search."""
    spec, found = Spec.parse(label), []
    spans = [Span(max(last - window, 0), last) for last in lasts]
    refits = kind(panel, spec, Options(), spans)
    for span in spans:
        known = panel.rows(span.first, span.last + 1)
        ours, fresh = refits.model(span), Search(known, Options()).best(spec).model
        lead = Filtered(ours, known).loglik - Filtered(fresh, known).loglik
        found.append((lead, sorted(ours.values) == sorted(fresh.values)))
    return map(list, zip(*found, strict=True))


@pytest.mark.parametrize(("kind", "restarts"), [(Refits, True), (QuickRefits, False)])
def test_refits_carry_on_to_the_same_optimum_until_half_the_dates_are_new(kind, restarts):
    leads, are_fresh = compared(kind, history("2V", 5400), "2V", (2600, 2700, 5190, 5210, 5300))
    assert leads == pytest.approx([0] * 5, abs=1e-4)
    assert are_fresh == [True, False, False, restarts, False]


def test_every_start_is_carried_on_and_not_only_the_best():
    earlier, spec = Search(history("1C1V+shift", 1800), Options()), Spec.parse("1C1V")
    before = earlier._first_round(spec)
    after = Search(earlier.panel, Options(), earlier)._first_round(spec)
    before, after = (np.sort([end.objective for end in ends]) for ends in (before, after))
    assert before[0] < before[-1] - 10
    assert len(after) == len(before) and after[0] < after[-1] - 10 and after[-1] >= before[-1]


def test_factors_come_in_the_order_of_a_fits():
    spans = [Span(0, last) for last in range(100, 400, 30)]
    refits = Refits(history("2V"), Spec.parse("2V"), Options(), spans)
    speeds = np.array([[each.kappa for each in refits.model(span).factors] for span in spans])
    assert (speeds[:, 0] < speeds[:, 1]).all()


def test_a_short_history_is_searched_afresh():
    _, are_fresh = compared(Refits, history("2V", 5400), "2V", (2400, 2600))
    assert are_fresh == [True, True]


@pytest.mark.parametrize(("kind", "follower"), [(Refits, True), (QuickRefits, False)])
def test_a_moving_window_is_searched_afresh(kind, follower):
    _, are_fresh = compared(kind, history("2V", 5400), "2V", (2700, 2800, 4100, 4200), 2600)
    assert are_fresh == [True, follower] * 2


def test_a_factor_that_is_often_at_its_floor_is_searched_afresh():
    panel = history("1C", 3000)
    negative = replace(panel, values=panel.values - 0.2 * (np.arange(3000) > 2600)[:, None])
    assert [*compared(Refits, panel, "1C", (2600, 2900))][1] == [True, False]
    assert [*compared(Refits, negative, "1C", (2600, 2900))][1] == [True, True]


def test_a_refit_that_carries_on_sees_no_later_date():
    panel, spans = history("2V", 5400), [Span(0, 2600), Span(0, 2700), Span(0, 2800)]
    other = replace(panel, values=panel.values + 0.01 * (np.arange(5400) > 2700)[:, None])
    one, two = (Refits(each, Spec.parse("2V"), Options(), spans) for each in (panel, other))
    assert np.array_equal(one.model(spans[1]).values, two.model(spans[1]).values)
    assert not np.allclose(one.model(spans[2]).values, two.model(spans[2]).values)


def test_an_optimum_that_overtakes_the_best_is_found(shared):
    panel = termfit.read_yields(shared / "data/curves/usd_swaps_2000_2015.csv", quote="par")
    leads = [next(compared(x, panel, "1V", (2570, 2822)))[1] for x in (Refits, QuickRefits)]
    assert leads[0] == pytest.approx(0, abs=1e-4) and leads[1] < -100


def test_even_quick_refits_follow_every_optimum_of_a_short_history(shared):
    panel = termfit.read_yields(shared / "data/curves/ecb_2004_2014.csv")
    leads, are_fresh = compared(QuickRefits, panel, "3V", (756, 1008))
    assert leads == pytest.approx([0, 0], abs=1e-3) and are_fresh == [True, False]
