"""Options sorted by maturity, in buckets of maturities so close that one grid serves them all."""

import itertools
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from matcompat.fourier.task import ByComponent
from matcompat.fourier.tolerances import NO_DOUBTS, Doubts
from matcompat.numerics import Floats, Indices

# A positive double's bits sort as it does. Without their last 51 they change at 1, 1.5, 2, 3, 4...
_BITS_WITHIN_BUCKET = 51
_WORTH_A_RADIX_SORT = 256
OPTIONS_IN_CACHE = 65_536

Results = tuple[ByComponent, Doubts]


class Bucket(NamedTuple):
    """Consecutive distinct maturities within a factor of 1.5, and their options."""

    first: int  # among the distinct maturities
    end: int
    size: int  # the number of options
    shortest: float
    longest: float
    moneyness_range: float  # the greatest less the least

    @property
    def distinct(self) -> int:
        """Return the number of distinct maturities."""
        return self.end - self.first


class Sorted(NamedTuple):
    """Options in order of maturity."""

    moneyness: Floats
    years: Floats
    distinct: Floats  # the distinct maturities
    edges: Indices  # where each one's options start, and then the end
    places: Indices  # of the options, in the order that they were given in

    @classmethod
    def of(cls, moneyness: Floats, years: Floats) -> "Sorted":
        """Sort options."""
        order = order_by_maturity(years)
        edges = _edges(years := years.take(order))
        return cls(moneyness.take(order), years, years.take(edges[:-1]), edges, order)

    def within(self, first: Bucket, last: Bucket) -> "Sorted":
        """Return the options of consecutive buckets."""
        x, years, distinct, edges, places = self
        edges, distinct = edges[first.first : last.end + 1], distinct[first.first : last.end]
        rows = slice(edges[0], edges[-1])
        return Sorted(x[rows], years[rows], distinct, edges - edges[0], places[rows])

    def buckets(self) -> list[Bucket]:
        """Return the maturity buckets."""
        x, _, distinct, edges, _ = self
        keys = distinct.view(np.int64) >> _BITS_WITHIN_BUCKET
        if x.size > OPTIONS_IN_CACHE:  # a large one is cut, so that its working arrays stay small
            keys += edges[:-1] // OPTIONS_IN_CACHE
        starts = _edges(keys)
        rows = edges.take(starts)
        fields = (
            rows[1:] - rows[:-1],
            np.minimum.reduceat(distinct, starts[:-1]),
            np.maximum.reduceat(distinct, starts[:-1]),
            np.maximum.reduceat(x, rows[:-1]) - np.minimum.reduceat(x, rows[:-1]),
        )
        found = zip(itertools.pairwise(starts.tolist()), *(f.tolist() for f in fields), strict=True)
        return [Bucket(*ends, *rest) for ends, *rest in found]


def order_by_maturity(years: Floats) -> Indices:
    """Return an order that keeps each bucket together, and nearly each distinct maturity."""
    if years.size < _WORTH_A_RADIX_SORT:
        return years.argsort()
    bits = years.view(np.int64)
    least, greatest = bits.item(bits.argmin()), bits.item(bits.argmax())
    shift = ((greatest - least) // (2**16 - 1)).bit_length()
    # NumPy sorts 16-bit keys in linear time.
    return ((bits >> shift) - (least >> shift)).astype(np.uint16).argsort(kind="stable")


def assembled(count: int, size: int, shares: Iterable[tuple[Indices, Results]]) -> Results:
    """Return `count` components of `size` options, from the results for each share's places."""
    values = np.empty((count + 1, size))  # with a spare row, to be reordered in place
    rank, doubts, end = np.empty(size, np.intp), NO_DOUBTS, 0
    for places, (found, more) in shares:
        doubts, start, end = doubts.plus(more, places), end, end + places.size
        rank[places] = np.arange(start, end)
        for row, component in enumerate(found):
            values[row + 1, start:end] = component
    for row in range(count):  # gathering is much faster than scattering
        values[row + 1].take(rank, out=values[row], mode="wrap")
    return values[:count], doubts


def in_halves(
    evaluate: Callable[[Floats, Floats], Results], x: Floats, years: Floats, count: int
) -> Results:
    """Evaluate the shorter and the longer maturities apart."""
    is_longer = years > np.sqrt(years.min()) * np.sqrt(years.max())
    is_longer = is_longer if 0 < is_longer.sum() < years.size else years > years.min()
    halves = np.flatnonzero(~is_longer), np.flatnonzero(is_longer)
    return assembled(count, x.size, ((rows, evaluate(x[rows], years[rows])) for rows in halves))


def _edges(keys: Floats | NDArray[np.int64]) -> Indices:
    """Return where each stretch of equal keys starts, and then the end."""
    is_edge = np.empty(keys.size + 1, dtype=bool)
    is_edge[0] = is_edge[-1] = True
    np.not_equal(keys[1:], keys[:-1], out=is_edge[1:-1])
    return is_edge.nonzero()[0]
