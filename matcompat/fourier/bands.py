"""Options sorted by maturity, in bands of maturities so close that one grid serves them all."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from matcompat.numerics import Floats

Indices = NDArray[np.intp]

# A positive double's bits sort as it does. Without their last 51 they change at 1, 1.5, 2, 3, 4...
_BITS_WITHIN_BAND = 51
_WORTH_A_RADIX_SORT = 256
OPTIONS_IN_CACHE = 32_768


class Options(NamedTuple):
    """Options by all that their legs depend on, in runs that share a maturity."""

    moneyness: Floats
    years: Floats
    maturities: Floats  # of each run
    edges: Indices  # where each run starts, and then the end

    @classmethod
    def of(cls, moneyness: Floats, years: Floats) -> "Options":
        """Return options that are in order of maturity."""
        edges = _edges(years)
        return cls(moneyness, years, years.take(edges[:-1]), edges)

    def part(self, first_run: int, end_run: int) -> "Options":
        """Return the options of some runs."""
        if end_run - first_run == self.maturities.size:
            return self
        edges = self.edges[first_run : end_run + 1]
        rows = slice(edges[0], edges[-1])
        maturities = self.maturities[first_run:end_run]
        return Options(self.moneyness[rows], self.years[rows], maturities, edges - edges[0])

    def spread(self, values: Floats) -> Floats:
        """Return values for each run, along the last axis, as values for each option."""
        if values.shape[-1] in (1, self.years.size):
            return values
        return values.repeat(self.edges[1:] - self.edges[:-1], axis=-1)


class Band(NamedTuple):
    """Consecutive runs whose maturities lie within a factor of 1.5."""

    first_run: int
    end_run: int
    size: int
    shortest: float
    longest: float
    least_moneyness: float
    greatest_moneyness: float

    @property
    def runs(self) -> int:
        """Return the number of runs."""
        return self.end_run - self.first_run


def order_by_maturity(years: Floats) -> Indices:
    """Return an order of positive years that keeps each band together, and nearly each maturity."""
    if years.size < _WORTH_A_RADIX_SORT:
        return years.argsort()
    bits = years.view(np.int64)
    least, greatest = bits.item(bits.argmin()), bits.item(bits.argmax())
    shift = ((greatest - least) // (2**16 - 1)).bit_length()
    # NumPy sorts 16-bit keys in linear time.
    return ((bits >> shift) - (least >> shift)).astype(np.uint16).argsort(kind="stable")


def find_bands(options: Options) -> list[Band]:
    """Return the bands of options that are in order of maturity."""
    x, _, maturities, edges = options
    keys = maturities.view(np.int64) >> _BITS_WITHIN_BAND
    if x.size > OPTIONS_IN_CACHE:  # a large band is cut, so that its working arrays stay small
        keys += edges[:-1] // OPTIONS_IN_CACHE
    runs = _edges(keys)
    rows = edges.take(runs)
    extremes = (
        extreme.reduceat(values, starts[:-1]).tolist()
        for values, starts in ((maturities, runs), (x, rows))
        for extreme in (np.minimum, np.maximum)
    )
    sizes = (rows[1:] - rows[:-1]).tolist()
    spans = itertools.pairwise(runs.tolist())
    return [Band(*span, *rest) for span, *rest in zip(spans, sizes, *extremes, strict=True)]


def in_order_of_maturity(
    evaluate: Callable[[Options], Iterator[tuple[slice, Floats]]],
    moneyness: Floats,
    years: Floats,
    rows: int,
) -> Floats:
    """Sort options, have them evaluated a stretch at a time, and put the results back in order."""
    order = order_by_maturity(years)
    results = np.empty((rows + 1, years.size))  # with a spare row, to be reordered in place
    for stretch, values in evaluate(Options.of(moneyness.take(order), years.take(order))):
        results[1:, stretch] = values
    rank = np.empty_like(order)
    rank[order] = np.arange(order.size)
    for row in range(rows):  # gathering is much faster than scattering
        results[row + 1].take(rank, out=results[row], mode="wrap")
    return results[:rows]


def in_halves(
    evaluate: Callable[[Floats, Floats], Floats], moneyness: Floats, years: Floats
) -> Floats:
    """Evaluate the shorter and the longer maturities of a band apart."""
    is_longer = years > np.sqrt(years.min()) * np.sqrt(years.max())
    is_longer = is_longer if 0 < is_longer.sum() < years.size else years > years.min()
    shorter = evaluate(moneyness[~is_longer], years[~is_longer])
    results = np.empty((len(shorter), years.size))
    results[:, ~is_longer] = shorter
    results[:, is_longer] = evaluate(moneyness[is_longer], years[is_longer])
    return results


def by_run(bands: Sequence[Band], values: Sequence[float]) -> Floats:
    """Return a value for each band as one for each run; or a lone value, which broadcasts."""
    array = np.array(values)
    return array.repeat([band.runs for band in bands]) if len(bands) > 1 else array


def _edges(keys: Floats | NDArray[np.int64]) -> Indices:
    """Return where each run of equal keys starts, and then the end."""
    is_edge = np.empty(keys.size + 1, dtype=bool)
    is_edge[0] = is_edge[-1] = True
    np.not_equal(keys[1:], keys[:-1], out=is_edge[1:-1])
    return is_edge.nonzero()[0]
