from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from termfit.fitting.filtered import Filtered
from termfit.fitting.snapshot import snapshot_of
from termfit.fitting.volatility import recent_vols, weighted_variances
from termfit.panel.panel import Panel
from tests.forecast.cases import history, snapshot


def walks(vols, step):
    """Sixty random walks, with a volatility for each date."""
    moves = np.random.default_rng(3).standard_normal((len(vols), 60)) * np.sqrt(step)
    values = np.cumsum(moves * np.array(vols)[:, None], axis=0)
    dates = pd.date_range("2000-01-01", periods=len(vols))
    return Panel(dates, np.arange(1.0, 61), values, step, np.full(len(vols), step))


def typical(vols):
    return np.sqrt(np.nanmean(vols**2))


@pytest.mark.parametrize("steps", [252, 52, 12])
@pytest.mark.parametrize("gaps", [0, 0.3])
def test_recent_vol_is_per_year_at_any_frequency_and_across_gaps(steps, gaps):
    panel = walks([0.01] * 600, 1 / steps)
    missing = np.random.default_rng(4).random(panel.values.shape) < gaps
    found = recent_vols(replace(panel, values=np.where(missing, np.nan, panel.values)))
    assert typical(found[100:]) == pytest.approx(0.01, rel=0.03)


def test_a_gap_has_no_weight_and_the_change_across_it_counts_its_time():
    panel = walks([0.01] * 50, 1 / 252)
    values = np.array(panel.values)
    values[40] = np.nan
    pairs = [(row - 3 - (row == 43), row) for row in range(3, 50) if row != 40]
    squares = [(values[b] - values[a]) ** 2 * 252 / (b - a) for a, b in pairs]
    expected = np.average(squares, axis=0, weights=[0.9 ** (49 - b) for _, b in pairs])
    found = weighted_variances(replace(panel, values=values), 3, 0.9)
    np.testing.assert_allclose(found[-1], expected, rtol=1e-10)


@pytest.mark.filterwarnings("error")
def test_a_short_history_has_a_recent_vol_after_a_week():
    assert np.isnan(recent_vols(walks([0.01] * 4, 1 / 252))).all()
    assert np.isfinite(recent_vols(walks([0.01] * 12, 1 / 252))[5:]).all()


def test_recent_vol_forgets_at_its_half_lives():
    found = recent_vols(walks([0.02] * 1000 + [0.0] * 137, 1 / 252))
    remembered = (0.5**6 + 0.5) / 2  # six months on
    assert typical(found[-1]) / typical(found[999]) == pytest.approx(np.sqrt(remembered), rel=0.08)


def test_a_maturity_that_is_no_longer_quoted_has_no_recent_vol():
    panel = walks([0.01] * 600, 1 / 252)
    values = np.array(panel.values)
    values[300:, 0] = values[-3:, 1] = np.nan
    found = recent_vols(replace(panel, values=values))
    assert list(np.isnan(found[-1, :3])) == [True, False, False]


def test_a_snapshot_of_an_earlier_date_is_that_of_the_data_up_to_then():
    model, panel = snapshot("1V").model, history()
    middle = snapshot_of(Filtered(model, panel), 99)
    cut = snapshot_of(Filtered(model, panel.rows(0, 100)))
    assert middle.date == cut.date == panel.dates[99]
    for name in ("factors", "curve", "recent_vol"):
        assert getattr(middle, name) == pytest.approx(getattr(cut, name), rel=1e-12)
        assert not getattr(middle, name).flags.writeable
