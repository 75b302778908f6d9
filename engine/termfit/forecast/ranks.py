"""Chosen ranks of simulated yields, found by counting instead of sorting them all."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from termfit.base.arrays import Floats
from termfit.model.compiled import kernel, routine

_PATHS_TO_A_BIN = 8


def ranked(values: Floats, ranks: Sequence[int]) -> Floats:
    """np.sort(values)[:, ranks]."""
    rising = sorted(set(ranks))
    found = np.empty((len(values), len(rising)))
    # Each layout or flag of an argument would compile another kernel.
    _rank(np.require(values, float, ["C", "W"]), np.array(rising, np.int64), found)
    return found[:, [rising.index(rank) for rank in ranks]]


def compile_ranks() -> None:
    ranked(np.ones((1, 1)), [0])


@kernel
def _rank(rows: Floats, ranks: NDArray[np.int64], found: Floats) -> None:
    """Count the values into even bins, and search only the bins that hold a rank."""
    paths = rows.shape[1]
    last = paths // _PATHS_TO_A_BIN
    kept, bins = np.empty(paths), np.empty(paths, np.uint32)
    counts, wanted = np.empty(last + 1, np.int64), np.empty(last + 1, np.bool_)
    places = np.empty(len(ranks), np.int64)
    for row in range(len(rows)):
        values = rows[row]
        # The range of some of the values will do: the end bins take whatever lies beyond.
        low = high = values[0]
        for path in range(last):
            low, high = min(low, values[path]), max(high, values[path])
        scale = last / (high - low)
        for path in range(paths):
            place = (values[path] - low) * scale
            bins[path] = min(place, last) if place > 0 else 0
        counts[:] = 0
        for path in range(paths):
            counts[bins[path]] += 1

        next_rank = passed = skipped = 0
        for each in range(last + 1):
            passed += counts[each]
            wanted[each] = False
            while next_rank < len(ranks) and ranks[next_rank] < passed:
                wanted[each], places[next_rank] = True, ranks[next_rank] - skipped
                next_rank += 1
            skipped += 0 if wanted[each] else counts[each]

        size = 0
        for path in range(paths):
            if wanted[bins[path]]:
                kept[size] = values[path]
                size += 1
        for rank in range(len(ranks)):
            first = places[rank - 1] + 1 if rank else 0
            found[row, rank] = _select(kept, first, size - 1, places[rank])


@routine
def _select(values: Floats, first: int, last: int, place: int) -> float:
    """Hoare's selection. A CIR factor near zero may put nearly every value in one bin."""
    while first < last:
        pivot, left, right = values[place], first, last
        while left <= right:
            while values[left] < pivot:
                left += 1
            while values[right] > pivot:
                right -= 1
            if left <= right:
                values[left], values[right] = values[right], values[left]
                left, right = left + 1, right - 1
        if right < place:
            first = left
        if place < left:
            last = right
    return values[place]
