"""Two ways to a rule's sums for many maturities, as matrix products: `Options` for a batch.

The sum over nodes of terms[row, maturity, node] * phases[node](z) is smooth in the years. So where
a bucket has many distinct maturities, the terms are tabulated at a few and interpolated.
"""

import math

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from matcompat.fourier.batching import chebyshev, costs
from matcompat.fourier.batching.buckets import Sorted
from matcompat.fourier.batching.costs import TIME_POINTS, Budget
from matcompat.fourier.batching.phases import arrange
from matcompat.fourier.task import Estimate, Options, Phases
from matcompat.numerics import EPSILON, Complexes, Floats, Reals, blocks, largest

_LARGE_CALL, _VALUES_IN_CACHE = 4096, 262_144
# Tuned, and guarded by tests/fourier/batching/test_summations.py. Coefficients in time stand for
# those beyond them; the last but one counts, by this share, in case the last is small by chance.
_LAST_BUT_ONE = 1 / 4
_FIT_ROUNDING = 8 * EPSILON  # of the terms' sizes
# Coefficients that have fallen below this share of the terms, and then fall by less than a factor
# of _LEVEL in three degrees, are the terms' own rounding errors: narrower buckets would not help.
_NOISE, _LEVEL = 1e-11, 8


class Tabulated(Options):
    """Terms at each distinct maturity."""

    def __init__(self, options: Sorted, budget: Budget) -> None:
        self.options, self._budget = options, budget
        self.moneyness, self.years, self.maturities, *_ = options

    def per_option(self, bounds: Reals) -> Reals:
        """Repeat each maturity's bound for its options."""
        if isinstance(bounds, float) or self.maturities.size in (1, self.years.size):
            return bounds
        edges = self.options.edges
        return bounds.repeat(edges[1:] - edges[:-1])

    def sums(self, terms: Complexes, phases: Phases, z: Floats, target: float) -> Estimate:
        """Return the sums, by one matrix product for each maturity."""
        table = terms.view(np.float64).swapaxes(0, 1)
        table, factors, errors = arrange(table, phases, z, target, may_split=True)
        _, rows, coarse_count, fine_count = table.shape
        self._budget.spend(terms[0].size * costs.NODE_STEPS + z.size * table[0, 0].size)
        # In a small call each row is its own product, so that no digit depends on the other rows.
        if z.size >= _LARGE_CALL:
            table = table.reshape(-1, 1, rows * coarse_count, fine_count)

        sums, edges, maturity = np.empty((rows, z.size)), self.options.edges.tolist(), 0
        for block in blocks(z.size, _VALUES_IN_CACHE // (rows * coarse_count + fine_count)):
            fine, coarse = factors(z[block])
            partial = np.empty((*table.shape[1:3], fine.shape[1]), dtype=fine.dtype)
            start = 0
            while start < fine.shape[1]:
                end = edges[maturity + 1] - block.start
                np.matmul(table[maturity], fine[:, start:end], out=partial[..., start:end])
                start, maturity = end, maturity + (end <= fine.shape[1])
            partial = partial.reshape(rows, coarse_count, -1)
            if coarse is None:
                sums[:, block] = partial[:, 0]
            else:
                sums[:, block] = np.multiply(partial, coarse, out=partial).sum(axis=1).real
        return Estimate(sums, errors)


class Interpolated(Tabulated):
    """Terms at Chebyshev's points in the logarithm of the years, all on one grid."""

    def __init__(self, options: Sorted, budget: Budget) -> None:
        super().__init__(options, budget)
        shortest = options.distinct.min()
        half_width = math.log(options.distinct.max() / shortest) / 2
        # The outermost points fall on the shortest and longest maturity, which are thus checked.
        points = chebyshev.points(TIME_POINTS)
        self.maturities = shortest * np.exp(half_width * (1 + points / points[-1]))
        self._places = np.log(self.years / shortest) * (points[-1] / half_width) - points[-1]

    def per_option(self, bounds: Reals) -> Reals:
        """Return the largest of the maturities' bounds."""
        return largest(bounds)

    def smoothed(self, shifts: Floats) -> tuple[Floats, Floats]:
        """Return the straight line through the first and the last shift."""
        first, last = self.maturities[0], self.maturities[-1]
        slope = (shifts[-1] - shifts[0]) / max(last - first, 1e-300)
        at_points, at_options = self.maturities - first, self.years - first
        return shifts[0] + slope * at_points, shifts[0] + slope * at_options

    def sums(self, terms: Complexes, phases: Phases, z: Floats, target: float) -> Estimate:
        """Return the sums. Their errors are infinite if the terms change too fast in time."""
        self._budget.spend(terms[0].size * costs.NODE_STEPS + 3 * costs.CALL_STEPS)
        table, errors = _fit_in_time(terms.view(np.float64).swapaxes(0, 1), target)
        if not len(table):
            return Estimate(np.full((len(terms), z.size), np.inf), errors)
        table, factors, more = arrange(table, phases, z, target, may_split=False)
        degrees, rows, _, count = table.shape
        self._budget.spend(z.size * count * (1 + degrees * rows / 16))
        sums, matrix = np.empty((rows, z.size)), table.reshape(degrees * rows, count)
        for block in blocks(z.size, _VALUES_IN_CACHE // max(count, degrees * rows)):
            by_degree = matrix.dot(factors(z[block])[0]).reshape(degrees, rows, -1)
            in_time = chebvander(self._places[block], degrees - 1).T
            np.einsum("drn,dn->rn", by_degree, in_time, out=sums[:, block])
        return Estimate(sums, errors + degrees * more)


def choose(options: Sorted, nodes: float, is_smooth: bool, budget: Budget) -> Options:
    """Return the cheaper way. Only terms that are smooth in the years can be interpolated."""
    is_cheaper = costs.interpolates(options.distinct.size, options.years.size, nodes)
    return (Interpolated if is_smooth and is_cheaper else Tabulated)(options, budget)


def _fit_in_time(table: Floats, target: float) -> tuple[Floats, Floats]:
    """Return the Chebyshev coefficients that matter, and each row's error.

    There are none if the fit fails; or if the terms overflow at every maturity, as the sums will.
    """
    sizes = np.abs(table).sum(axis=2)
    if not np.isfinite(sizes).any():
        return table[:0], np.zeros(table.shape[1])
    size = sizes.max(axis=0)
    table = chebyshev.fitter(TIME_POINTS).dot(table.reshape(TIME_POINTS, -1)).reshape(table.shape)
    by_degree = np.abs(table).sum(axis=2).T
    beyond = by_degree[:, -1] + _LAST_BUT_ONE * by_degree[:, -2]
    is_noise = (beyond < _NOISE * size) & (beyond > by_degree[:, -4] / _LEVEL)
    if not (((beyond <= target + _FIT_ROUNDING * size) | is_noise) & (size < np.inf)).all():
        return table[:0], np.full(size.shape, np.inf)
    count, errors = chebyshev.truncation(by_degree, target + EPSILON * size)
    return table[:count], errors
