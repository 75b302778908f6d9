from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import termfit
from termfit.base.options import Options
from termfit.fitting.covariance import RecentCovariance
from termfit.fitting.filtered import Filtered
from termfit.fitting.snapshot import marginal_snapshots, snapshot_of
from termfit.forecast.curves import filled_in_warnings, todays_curve
from termfit.forecast.methods import ADAPTIVE, METHODS
from termfit.forecast.moments import moments_of
from termfit.forecast.paths import simulate_paths
from termfit.forecast.positions import Exposure
from termfit.forecast.tails import Tails
from tests.forecast.cases import MATURITIES, local_moves

FLY = np.array([-0.5, 1, -0.5])


def paths_of(today, horizons, paths=40_000):
    options = Options.read({"method": "adaptive", "horizons": horizons, "paths": paths})
    return list(simulate_paths(today, options))


def deviation(today, horizon, maturities, amounts, method=ADAPTIVE):
    """Exactly, from the loadings: the factors come last, and the other drivers are independent."""
    moments = moments_of(today, [horizon])
    [loadings] = amounts @ method.loadings(moments, np.array(maturities, dtype=float))
    recent, factors = np.split(loadings, [-len(today.factors)])
    return np.sqrt(recent @ recent + factors @ moments.covariances[0] @ factors)


def changed(filtered, change):
    values = np.array(filtered.panel.values)
    change(values)
    return Filtered(filtered.model, replace(filtered.panel, values=values))


def test_a_days_covariance_is_pandas_weighted_mean():
    panel = local_moves().panel
    changes = panel.yields.diff().dropna()
    products = changes.mul(changes[5.0], axis=0) * 252
    means = [products.ewm(halflife=252 * years).mean() for years in (1 / 52, 1 / 12, 1 / 2)]
    found = [RecentCovariance.of(panel).on(1, row)[3] for row in (1, 30, 31, 699)]
    np.testing.assert_allclose(found, (sum(means) / 3).iloc[[0, 29, 30, 698]], rtol=1e-10)


@pytest.mark.parametrize(
    ("step", "horizon", "gaps", "count"),
    [
        (1 / 252, 1, 0, 30),
        (1 / 252, 10, 0, 11),
        (1 / 252, 10, 0.2, 11),
        (1 / 252, 3, 0, 360),
        (1 / 52, 1, 0, 11),
        (1 / 12, 1, 0, 11),
    ],
)
def test_butterflies_have_the_risk_of_the_law_that_made_the_data(step, horizon, gaps, count):
    years, variances = np.arange(1, count + 1) * 30 / count, []
    for seed in range(1 if count > 100 else 8):
        today = snapshot_of(local_moves(years, step=step, gaps=gaps, seed=seed))
        flies = [years[first : first + 3] for first in range(0, count - 2, max(count // 30, 3))]
        variances += [deviation(today, horizon, each, FLY) ** 2 for each in flies]
    true = 0.002 * np.sqrt(1.5 * horizon * step)
    assert np.sqrt(np.mean(variances)) == pytest.approx(true, rel=0.12)


def test_noisy_quotes_do_not_grow_with_the_horizon():
    today = snapshot_of(local_moves(noise=1e-3))
    day, fortnight = (deviation(today, each, [2, 5, 10], FLY) for each in (1, 10))
    assert fortnight < 1.4 * day


@pytest.mark.parametrize("maturities", [[5, 7.5, 10], [6, 7, 8], [10, 20, 30], [30, 40, 50]])
def test_no_butterfly_between_or_beyond_the_quotes_is_riskless(maturities):
    today = snapshot_of(local_moves())
    quoted = deviation(today, 1, [2, 5, 10], FLY)
    assert 0.03 * quoted < deviation(today, 1, maturities, FLY) < quoted


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("dates", [7, 25, 700])
@pytest.mark.parametrize("count", [1, 2, 6])
def test_pegged_and_abandoned_maturities_and_short_histories_work(dates, count):
    def spoil(values):
        values[:, 0] = 0.04
        values[3:, 4:5] = np.nan

    today = snapshot_of(changed(local_moves(MATURITIES[:count], dates), spoil))
    for curves in paths_of(today, [1, 7, 260], 500):
        assert np.isfinite(curves.yields([0, 0.25, 0.7, 10, 45])).all()
    drift = moments_of(today, [1]).of_yields(MATURITIES[:1])[1].item()
    assert 0 < paths_of(today, [1], 500)[0].yields([0.25]).std() < 1.2 * abs(drift) + 1e-5


@pytest.mark.parametrize("horizon", [1, 10])
@pytest.mark.parametrize("missing", [slice(0, -15), slice(-100, None), slice(-150, -10)])
def test_a_new_or_lapsed_maturity_keeps_its_butterflys_risk(missing, horizon):
    """The mean variance over many histories, as a few dates tell little."""

    def blank(values):
        values[missing, 2] = np.nan

    def variance(filtered):
        found = RecentCovariance.of(filtered.panel).on(horizon, 299)
        return FLY @ found[1:4, 1:4] @ FLY

    histories = [local_moves((1, 2, 3, 4, 5), 300, seed=seed) for seed in range(60)]
    variances = [variance(changed(each, blank)) for each in histories]
    assert np.mean(variances) == pytest.approx(1.5 * 0.002**2, rel=0.2)


@pytest.mark.parametrize("horizon", [1, 7, 60])
def test_positions_on_many_dates_at_once_have_each_dates_covariance(horizon):
    def blank(values):
        values[200:320, 2] = np.nan

    recent, rows = RecentCovariance.of(changed(local_moves(), blank).panel), [3, 290, 291, 400]
    weights = np.random.default_rng(0).normal(size=(len(rows), 2, len(MATURITIES)))
    each = [w @ recent.on(horizon, row) @ w.T for w, row in zip(weights, rows, strict=True)]
    np.testing.assert_allclose(recent.of_positions(weights, horizon, rows), each, rtol=1e-9)


def test_a_maturity_that_returns_after_years_brings_no_shock():
    def interrupt(values):
        values[100:690, 5] = np.nan
        values[690:, 5] += 0.02

    levels = RecentCovariance.of(changed(local_moves(), interrupt).panel).levels
    assert np.abs(np.diff(levels[:, 5])).max() < 0.002


def test_tails_are_students_at_a_day_and_normal_in_the_end():
    student = stats.t(5, scale=np.sqrt(0.6))
    for share in (0.01, 0.05, 0.5, 0.99, 0.999):
        assert Tails(1).quantile(share) == pytest.approx(student.ppf(share), rel=0.02, abs=1e-12)
        assert Tails(0).quantile(share) == pytest.approx(stats.norm.ppf(share), abs=1e-12)
    beyond = student.expect(lb=student.ppf(0.99), conditional=True)
    assert Tails(1).shortfall(0.99) == pytest.approx(beyond, rel=0.02)
    soon, late = (x.yields([5])[:, 0] for x in paths_of(snapshot_of(local_moves()), [1, 2520]))
    assert stats.kurtosis(soon) > 1.5 > 0.1 > abs(stats.kurtosis(late))


def test_a_very_long_bond_has_a_steady_mean_price():
    today = snapshot_of(local_moves())
    [curves] = paths_of(replace(today, recent_vol=3 * today.recent_vol), [260], 200_000)
    moves = -50 * (curves.yields([50]) - curves.coefficients([50])[0])
    assert np.exp(moves).mean() == pytest.approx(np.exp(moves.var() / 2), rel=0.05)


def test_paths_are_joint_over_horizons():
    five, ten = (x.yields([2, 5, 10]) @ FLY for x in paths_of(snapshot_of(local_moves()), [5, 10]))
    assert np.corrcoef(five, ten)[0, 1] == pytest.approx(np.sqrt(0.5), abs=0.04)


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
@pytest.mark.parametrize("label", ["2V", "1C1V+shift"])
@pytest.mark.parametrize(("horizon", "tolerance"), [(1, 1e-3), (10, 1e-3), (3, 0.02), (260, 1e-3)])
def test_forecasts_from_many_origins_are_those_of_each_snapshot(method, label, horizon, tolerance):
    filtered, rows = local_moves(gaps=0.03, label=label), [300, 301, 650]
    years = np.array([0.1, 2, 3.3, 6, 7.5, 10, 40])
    amounts = np.array([[0, 0, 0, 0, 0, 1, 0], [1, -2, 0, 3, -4, 1, 1], [0, 0, 0, 1, -1, 0, 0]])
    found = method.forecast([Exposure(filtered, years, amounts[:, None])], rows, horizon)
    for index, row in enumerate(rows):
        then = snapshot_of(Filtered(filtered.model, filtered.panel.rows(0, row + 1)))
        [centres] = method.centres(moments_of(then, [horizon]), years)
        means = amounts @ (centres - method.start(then).zero(years))
        assert found.means[:, index] == pytest.approx(means, abs=1e-12)
        expected = [deviation(then, horizon, years, each, method) for each in amounts]
        assert found.deviations[:, index] == pytest.approx(expected, rel=tolerance)


def test_a_forecasts_percentile_and_shortfall_are_those_of_the_paths():
    filtered, years = local_moves(), np.array([2, 5, 10.0])
    law = ADAPTIVE.forecast([Exposure(filtered, years, FLY[None, None])], [699], 10)
    [curves] = paths_of(snapshot_of(filtered), [10], 200_000)
    gains = np.sort((curves.yields(years) - filtered.panel.values[-1, 2:5]) @ FLY)
    assert gains[2000] == pytest.approx(law.quantile(0.01)[0], rel=0.03)
    assert gains[:2000].mean() == pytest.approx(law.mean_below(0.01)[0], rel=0.03)


def test_the_back_tests_quick_snapshots_have_the_same_deviations():
    filtered = local_moves(gaps=0.05)
    [quick], whole = marginal_snapshots(filtered, [500]), snapshot_of(filtered, 500)
    found, expected = (ADAPTIVE.deviations(moments_of(x, [1, 7, 60])) for x in (quick, whole))
    assert found == pytest.approx(expected, rel=1e-4)


def test_a_blank_on_the_last_date_keeps_its_fitting_error_and_is_named():
    def repeat(values):
        values[:, 5] += 0.004
        values[-1] = [*values[-2, :5], np.nan]

    filtered = changed(local_moves(), repeat)
    today = snapshot_of(filtered)
    before = pd.Series(filtered.panel.values[-2], MATURITIES)
    assert todays_curve(today, "observed").zero([30]) == pytest.approx(before[30.0], abs=4e-4)
    [note] = filled_in_warnings(today, [3, 12])
    assert note.is_warning
    assert "missing on 2024-06-28: 30Y." in note
    assert filled_in_warnings(today, [3, 10]) == []


def test_a_repeated_curve_less_its_30y_keeps_that_yield(shared):
    fit = termfit.fit(shared / "cases/risk/last_30y_blank.csv", "2V")
    found = todays_curve(snapshot_of(fit.filtered), "observed").zero([30])
    assert found == pytest.approx(0.03539, abs=1e-5)
