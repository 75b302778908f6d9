"""Recent changes at maturities that are not quoted.

Straight lines alone would make every butterfly between two quoted maturities riskless. So each
interval also bends by a surprise of its own, sized by the quoted butterflies at its two ends.
"""

import numpy as np

from termfit.base.arrays import Floats

BEND_DRIVERS = 3  # the intervals take them in turn, so that neighbours bend independently
# The middle of an interval strays from the line by a quarter as much as those butterflies if the
# curve is smooth, and by as much if they are all noise.
BEND = 1 / 2


def interpolated(values: Floats, quoted: Floats, maturities: Floats) -> Floats:
    """Rows for any maturities from rows for the quoted ones: linear, and flat beyond the ends."""
    places = np.interp(maturities, quoted, np.arange(len(quoted)))
    left = places.astype(int)
    shares, right = (places - left)[:, None], np.minimum(left + 1, len(quoted) - 1)
    return (1 - shares) * values[..., left, :] + shares * values[..., right, :]


def bend_sizes(variances: Floats) -> Floats:
    """From the contrasts' variances on the last axis: before, between and after the maturities."""
    count = variances.shape[-1]
    ends = np.arange(count).clip(1, count - 2) if count > 2 else np.arange(count)
    between = BEND**2 * (variances[..., ends[:-1]] + variances[..., ends[1:]]) / 2
    return np.sqrt(np.concatenate([variances[..., :1], between, variances[..., -1:]], axis=-1))


def bend_shapes(quoted: Floats, maturities: Floats) -> tuple[Floats, np.ndarray]:
    """For each maturity, its share of the bend of its interval, and the number of that interval."""
    intervals = np.searchsorted(quoted, maturities)
    shares = np.interp(maturities, quoted, np.arange(len(quoted))) % 1
    nearest = np.clip(maturities, quoted[0], quoted[-1])
    beyond = np.abs(maturities - nearest) / np.maximum(maturities, nearest)
    return 4 * shares * (1 - shares) + beyond, intervals


def bend_drivers(intervals: np.ndarray) -> Floats:
    """Intervals x drivers: one where the interval takes that driver."""
    return np.eye(BEND_DRIVERS)[intervals % BEND_DRIVERS]
