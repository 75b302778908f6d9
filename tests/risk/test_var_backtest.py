import datetime as dt
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import termfit
from termfit.analyses.historical import ThreeWays
from termfit.analyses.inputs import Inputs
from termfit.analyses.var_backtest import RiskBacktest
from termfit.api.fits import stored
from termfit.base.options import Options
from termfit.cells.grid import Grid
from termfit.fitting.filtered import Filtered
from termfit.fitting.snapshot import snapshot_of
from termfit.forecast.curves import todays_curve
from termfit.risk import breaches
from termfit.risk.convexity import convex_gains
from termfit.risk.holding import Flows
from termfit.risk.tail import both_tails, expected_shortfall, tail_of, value_at_risk
from termfit.risk.valuation import value
from termfit.risk.value_at_risk import simulate_risk
from tests.forecast.cases import local_moves

PANEL = local_moves().panel
TODAY = PANEL.dates[-1].to_pydatetime()
QUICK = "starts=2; first_origin=2023-12-01; refit_every=100"


def book(*positions):
    """Each is a notional, a coupon and years."""
    rows = [["X", n, f"{c}%", TODAY + dt.timedelta(days=round(365 * y))] for n, c, y in positions]
    return Grid.from_block([["Name", "Notional", "Coupon", "Maturity"], *rows])


ZERO = ((1e6, 0, 10),)
BOOKS = {
    "long": ((1e6, 4, 29.3), (2e6, 2, 3.7)),
    "barbell": ((-14e6, 3, 2), (1.5e6, 3, 30)),
    "short barbell": ((14e6, 3, 2), (-1.5e6, 3, 30)),
    "between quotes": ((-1e6, 0, 14), (1.9e6, 0, 17), (-1e6, 0, 20)),
    "many": tuple(((-1) ** n * 1e6, 3, 0.3 + 0.61 * n) for n in range(40)),
}


@cache
def backtested(positions=ZERO, options="", panel=PANEL):
    chosen = Options.read(f"{QUICK}; {options}")
    return RiskBacktest(Inputs(chosen, panel, model="2V", bonds=book(*positions)))


def first_fit(test):
    """The model in force at the first origins, run through all the dates."""
    known = PANEL.rows(0, test.schedule.origins[0] + 1)
    return Filtered(termfit.fit(known, "2V", starts=2).model, PANEL)


def test_without_carry_a_zeros_gain_and_history_follow_from_its_quoted_yield():
    test, prices = backtested(options="carry=off").result, 1e6 * np.exp(-10 * PANEL.values[:, 4])
    origins = np.array(test.schedule.origins)
    for index, horizon in enumerate((1, 10)):
        followed = origins[origins + horizon < len(prices)]
        gains = prices[followed + horizon] - prices[followed]
        assert_allclose(test.gains[index, : len(followed)], gains, atol=1e-6)
        assert np.isnan(test.gains[index, len(followed) :]).all()
        for at, row in list(enumerate(origins))[::40]:
            returns = (prices[horizon : row + 1] / prices[: row + 1 - horizon] - 1)[-500:]
            low, high = prices[row] * np.quantile(returns, [0.01, 0.99])
            assert (test.var[1, index, 0, at], test.upper[1, index, 0, at]) == pytest.approx(
                (-low, high)
            )


def test_with_carry_the_gain_is_a_later_valuation_of_the_aged_book_plus_its_receipts():
    analysis = backtested(((1e6, 6, 5.02), (-4e5, 0, 7.7)), "horizons=10")
    test, held = analysis.result, analysis.portfolio
    filtered, row = first_fit(test), test.schedule.origins[7]
    then, later = (todays_curve(snapshot_of(filtered, at), "observed") for at in (row, row + 10))
    amounts = held.by_date(held.amounts * held.sizes[held.owners])
    assert held.times[0] < 10 / 252  # a coupon is received
    aged = amounts @ later.discount(np.maximum(held.times - 10 / 252, 0))
    assert test.gains[0, 7] == pytest.approx(aged - value(held, then).values.sum(), rel=1e-6)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        *((name, "method=adaptive") for name in BOOKS),
        ("long", "method=model"),
        ("barbell", "method=anchored; carry=off"),
    ],
)
def test_the_forecast_is_that_of_full_revaluation_on_that_date(name, options):
    analysis = backtested(BOOKS[name], f"{options}; horizons=10; spacing=70")
    test, asked = analysis.result, Options.read(f"{options}; horizons=10; confidence=99")
    then = snapshot_of(first_fit(test), test.schedule.origins[1])
    paths = 60_000 if name == "many" else 200_000
    [risk] = simulate_risk(then, analysis.portfolio, asked.updated(paths=paths)).risks
    assert test.var[0, 0, 0, 1] == pytest.approx(risk.var.loss, rel=0.03)
    assert test.shortfall[0, 0, 0, 1] == pytest.approx(risk.shortfall.loss, rel=0.03)


def test_no_forecast_sees_a_later_date():
    values, cut = np.array(PANEL.values), len(PANEL.dates) - 90
    values[cut + 1 :] += 0.003 * np.random.default_rng(0).standard_normal(values[cut + 1 :].shape)
    before, after = (
        backtested(BOOKS["many"], "", p).result for p in (PANEL, replace(PANEL, values=values))
    )
    known = np.array(before.schedule.origins) <= cut
    for name in ("var", "shortfall", "upper"):
        ours, theirs = getattr(before, name), getattr(after, name)
        assert_allclose(ours[..., known], theirs[..., known], rtol=1e-6)
        assert not np.allclose(ours[..., ~known], theirs[..., ~known], rtol=0.05)


def test_a_maturity_that_comes_and_goes_is_no_move():
    values = np.array(PANEL.values)
    values[600:640, 5] = np.nan
    gapped = backtested(((1e6, 0, 30),), "horizons=1", replace(PANEL, values=values)).result
    whole = backtested(((1e6, 0, 30),), "horizons=1").result
    assert np.nanmax(np.abs(gapped.gains)) < 1.5 * np.nanmax(np.abs(whole.gains))


def test_by_default_it_takes_every_date_after_half_of_a_short_history():
    found = termfit.var_backtest(PANEL, book(*ZERO), "1V", starts=2)
    assert found.index.tolist() == [(m, h, 99) for m in ("adaptive", "history") for h in (1, 10)]
    assert found["outcomes"].tolist() == [349, 340] * 2
    assert found["periods"].tolist() == [349, 34] * 2
    assert found["recent_outcomes"].tolist() == [250] * 4
    assert found["zone"].tolist()[1] == "too few periods"
    series = found.series.loc["adaptive", 1, 99]
    assert (
        series["breach"].sum()
        == (-series["gain"] > series["var"]).sum()
        == found["breaches"].iloc[0]
    )


def test_the_model_alone_fails_on_a_hedged_book_and_says_so():
    spread = ((1e6, 0, 10), (-0.75e6, 0, 30))
    analysis = backtested(spread, "method=model; horizons=1")
    assert backtested(spread, "horizons=1").value["zone"].iloc[0] == "green"
    assert analysis.value["zone"].iloc[0] == "red"
    assert "var_understated" in [note.code for note in analysis.warnings]


def test_basels_light():
    zones = [breaches.zone_of(count, 250, 0.01) for count in (0, 4, 5, 9, 10)]
    assert zones == ["green", "green", "amber", "amber", "red"]
    assert [breaches.zone_of(count, 25, 0.01) for count in (1, 6)] == ["too few periods", "red"]


def judged(gains, var=1.0, shortfall=1.5, rate=0.05):
    series = np.array(np.broadcast_arrays(gains, var, shortfall, var))
    return breaches._judged(series, np.arange(len(gains), dtype=float), 1, rate)


def test_kupiec_and_christoffersen_give_the_reference_values():
    gains = np.zeros(1043)
    gains[10:1020:19][:53] = gains[11:70:19] = -1.5
    found = judged(gains)
    assert found["breaches"] == 57
    expected = stats.chi2.sf([0.46147, 0.25866, 0.72013], [1, 1, 2])
    assert_allclose(
        [found[f"{n}_p"] for n in ("kupiec", "independence", "joint")], expected, rtol=1e-4
    )


@pytest.mark.parametrize(
    ("losses", "depth", "jumps", "verdict"),
    [
        (slice(0, None, 20), 1.5, slice(5, None, 20), "Holds"),
        (slice(0, None, 10), 1.5, slice(5, None, 20), "Risk understated"),
        (slice(0, None, 200), 1.5, slice(5, None, 20), "Risk overstated"),
        (slice(100, 150), 1.5, slice(200, None, 20), "Breaches cluster"),
        (slice(0, None, 20), 2.5, slice(5, None, 20), "Shortfall understated"),
        (slice(0, None, 20), 1.5, slice(5, None, 10), "Gain side fails"),
    ],
)
def test_each_fault_gets_its_verdict(losses, depth, jumps, verdict):
    gains = np.zeros(1000)
    gains[losses], gains[jumps] = -depth - 0.3 * np.cos(2.1 * np.arange(1000))[losses], 2
    found = judged(gains)
    assert found["verdict"] == verdict
    assert found["shortfall_ratio"] == pytest.approx(depth / 1.5, abs=0.2)


def test_a_riskless_book_is_never_breached():
    found = backtested(((1e6, 4, 7), (-1e6, 4, 7))).value
    assert_array_equal(found["breaches"], 0)


def test_many_samples_at_once_give_the_figures_of_each():
    losses = np.random.default_rng(1).standard_t(4, (3, 333))
    for level in (0.9, 0.975, 0.999):
        each = [
            [f(row, level).value for row in losses] for f in (value_at_risk, expected_shortfall)
        ]
        assert_allclose(tail_of(losses, level), each)


@pytest.mark.parametrize("disorder", [0, 0.1, 100])
def test_both_tails_are_exact_in_whatever_order_the_gains_come(disorder):
    rng, levels = np.random.default_rng(3), np.array([0.95, 0.99])
    gains = np.sort(rng.normal(size=(4, 500))) + disorder * rng.normal(size=(4, 500))
    each = [[*tail_of(-gains, level), np.quantile(gains, level, axis=1)] for level in levels]
    assert_allclose(both_tails(gains, levels), np.swapaxes(each, 0, 1))


@pytest.mark.parametrize("size", [1e-3, 0.1, 1])
def test_convex_gains_are_right_for_small_and_large_moves(size):
    rng = np.random.default_rng(4)
    loadings, weights = size * np.tril(rng.normal(size=(3, 4, 5))), rng.normal(size=(3, 1, 3))
    loadings[:, 0] *= size  # so that the linear part does not drown the rest
    moves = loadings @ (drivers := rng.normal(size=(5, 99)))
    expected = moves[:, 0] + (weights @ (np.expm1(moves) - moves)[:, 1:])[:, 0]
    found = convex_gains(loadings, weights[:, 0], drivers)
    assert_allclose(found, expected, rtol=1e-5, atol=1e-5 * size**2)


def test_mapping_keeps_the_sum_and_the_mean_time_of_the_payments():
    rng = np.random.default_rng(2)
    flows = Flows(np.sort(rng.uniform(0, 40, 900)), rng.normal(size=900))
    mapped = flows.mapped(PANEL.maturities)
    assert len(mapped.times) < 210 and set(PANEL.maturities) < set(mapped.times)
    for power in (0, 1):
        assert mapped.amounts @ mapped.times**power == pytest.approx(
            flows.amounts @ flows.times**power
        )


def test_three_ways_take_the_latest_moves_and_the_worst_year():
    values = np.array(PANEL.values)
    values[60:160] += 0.002 * np.random.default_rng(3).standard_normal((100, 1))
    fit = termfit.fit(replace(PANEL, values=values), "2V", starts=2)
    options = Options.read("carry=off; confidence=99")
    analysis = ThreeWays(Inputs(options, fit=fit, bonds=book(*ZERO)))
    found, prices = analysis.value, 1e6 * np.exp(-10 * values[:, 4])
    for horizon in (1, 10):
        losses = prices[-1] * (1 - prices[horizon:] / prices[:-horizon])
        assert found.loc[(horizon, 99, "historical"), "var"] == pytest.approx(
            np.quantile(losses[-500:], 0.99)
        )
        years = [np.quantile(losses[at : at + 250], 0.99) for at in range(len(losses) - 249)]
        stressed = found.loc[horizon, 99, "stressed"]
        assert stressed["var"] == pytest.approx(max(years))
        assert years[PANEL.dates.get_loc(stressed["first_date"])] == pytest.approx(max(years))
    assert found.loc[(10, 99, "simulated"), "var"] == analysis.risk.value.loc[(10, 99), "var"]

    alone = ThreeWays(Inputs(options, fit=stored(fit).block, bonds=book(*ZERO)))
    assert alone.value.index.unique("way").tolist() == ["simulated"]
    assert "only a fit block" in alone.own_notes()[0]
