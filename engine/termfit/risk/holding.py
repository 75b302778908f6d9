"""Today's cash flows at today's distances, held over a horizon on the curve of any date."""

from typing import NamedTuple

import numpy as np

from termfit.base.arrays import Floats
from termfit.fitting.filtered import Filtered
from termfit.risk.valuation import Valuation

_MOST_VERTICES = 200


class Flows(NamedTuple):
    """A book's payments netted by date, and already discounted at their spreads."""

    times: Floats  # years; zero once received
    amounts: Floats

    def present_values(self, zeros: Floats) -> Floats:
        """On curves of ... x times."""
        return self.amounts * np.exp(-zeros * self.times)

    def mapped(self, quoted: Floats) -> "Flows":
        """On a few hundred vertices at most, with the same sum and mean time between each pair.

        The vertices include the quoted maturities, where the curve's changes have their kinks.
        """
        if len(self.times) <= _MOST_VERTICES:
            return self
        spaced = self.times[-1] * np.linspace(0, 1, _MOST_VERTICES) ** 2
        vertices = np.union1d(spaced, quoted[quoted < self.times[-1]])
        return Flows(vertices, _shared_out(self.amounts, self.times, vertices))


class Leg(NamedTuple):
    """The part of a book that lies on one curve, and that curve's history."""

    today: Valuation  # of the whole book
    curve: int
    filtered: Filtered

    def flows(self, years: float) -> Flows:
        """When the book has aged so long."""
        today, book = self.today, self.today.portfolio
        left, slots = np.maximum(book.times - years, 0), book.curve_slots[self.curve]
        at_spreads = np.exp(-today.spreads[book.owners] * left[book.slots])
        netted = book.by_date(today.amounts_at(years) * book.sizes[book.owners] * at_spreads)
        return Flows(np.append(0, left[slots]), np.append(0, netted[slots]))  # never empty

    def mapped(self, years: float) -> Flows:
        return self.flows(years).mapped(self.filtered.panel.maturities)


def _shared_out(amounts: Floats, times: Floats, vertices: Floats) -> Floats:
    """Each amount split between the vertices on either side of its time, by nearness."""
    places = np.interp(times, vertices, np.arange(len(vertices)))
    before, count = places.astype(int), len(vertices) + 1
    later = amounts * (places - before)
    shares = np.bincount(before, amounts - later, count) + np.bincount(before + 1, later, count)
    return shares[:-1].astype(float)
