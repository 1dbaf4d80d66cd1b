"""Sums of a factor for the maturity times a wave for the strike, as matrix products.

Every rule here has the form  sum over m of table[years, row, m] * wave_m(z),  where z is the
moneyness, scaled or shifted. The sum is smooth in both years and z. So where a band has many
maturities, the table is evaluated at a few Chebyshev points and interpolated; and where it has
many strikes, so are the waves.
"""

import math
from collections.abc import Sequence

import numpy as np

from matcompat.fourier import chebyshev
from matcompat.fourier.bands import Band, Options
from matcompat.fourier.waves import (
    MANY_OPTIONS,
    MAX_TURNS,
    Product,
    UniformWaves,
    Waves,
    interpolated,
)
from matcompat.fourier.work import CALL_STEPS, EXPONENT_STEPS
from matcompat.numerics import EPSILON, Floats, blocks

TIME_POINTS = 14

_OPTIONS_WORTH_A_MATURITY = 64
_LARGE_CALL = 4096
_MATURITY_STEPS = 4000  # for the matrix product of one maturity
_MAX_TABLE = 2**20  # maturities times waves
_VALUES_IN_CACHE = 65_536


class BandTooWideError(ArithmeticError):
    """The table changes too fast over the band's maturities to be interpolated."""


def interpolates(runs: int, size: int, waves: float) -> bool:
    """Tell whether options are better served by Chebyshev's points than by their own maturities."""
    crowded = size >= _OPTIONS_WORTH_A_MATURITY * runs and runs * waves <= _MAX_TABLE
    return runs > TIME_POINTS and not crowded


def cost(band: Band, nodes: float, end: float, wave_steps: float, rows: int) -> float:
    """Return the steps of work for a table of nodes up to u = `end`, and for its sums."""
    runs, size, waves = band.runs, band.size, nodes
    if size >= MANY_OPTIONS and nodes < math.inf:
        turns = end * (band.greatest_moneyness - band.least_moneyness) / 2
        if turns < min(nodes, MAX_TURNS):
            waves, wave_steps = turns / 2 + 10, 2
    if interpolates(runs, size, nodes):
        each = waves * (wave_steps + 1.2 * rows) + 10 * rows + 50
        return 3 * CALL_STEPS + TIME_POINTS * nodes * EXPONENT_STEPS + size * each
    return runs * (nodes * EXPONENT_STEPS + _MATURITY_STEPS) + size * waves * (wave_steps + 0.5)


class OwnMaturities:
    """A table with a row for each run of options."""

    def __init__(self, options: Options) -> None:
        self.options, self.years = options, options.maturities

    def straightened(self, values: Floats) -> tuple[Floats, Floats]:
        """Return values for the table's rows, and what they amount to for each option."""
        return values, self.options.spread(values)

    def spread(self, table: Floats, target: float) -> Floats:
        """Return a table by row and maturity as one by row and option."""
        return self.options.spread(table)

    def sums(self, table: Floats, waves: Waves, z: Floats, target: float) -> tuple[Floats, Floats]:
        """Return the sums by row and option, and each row's error."""
        size = _sizes(table)
        table, factors, error = interpolated(table, waves, z, target + EPSILON * size) or (
            waves.split(table)
            if isinstance(waves, UniformWaves)
            else Product.plain(table, waves.at)
        )
        _, rows, coarse_count, fine_count = table.shape
        # In a small call each row is its own product, so that no digit depends on the other rows.
        if z.size >= _LARGE_CALL:
            table = table.reshape(-1, 1, rows * coarse_count, fine_count)

        sums, edges, run = np.empty((rows, z.size)), self.options.edges.tolist(), 0
        for part in blocks(z.size, _VALUES_IN_CACHE // (rows * coarse_count + fine_count)):
            fine, coarse = factors(z[part])
            products = np.empty((*table.shape[1:3], fine.shape[1]), dtype=fine.dtype)
            start = 0
            while start < fine.shape[1]:
                end = edges[run + 1] - part.start
                np.matmul(table[run], fine[:, start:end], out=products[..., start:end])
                start, run = end, run + (end <= fine.shape[1])
            products = products.reshape(rows, coarse_count, -1)
            if coarse is None:
                sums[:, part] = products[:, 0]
            else:
                sums[:, part] = np.multiply(products, coarse, out=products).sum(axis=1).real
        return sums, error + waves.precision * size


class ChebyshevMaturities:
    """A table with a row for each of Chebyshev's points in the logarithm of the years."""

    def __init__(self, options: Options) -> None:
        self.options = options
        least, greatest = options.maturities.min(), options.maturities.max()
        half_width = math.log(greatest / least) / 2
        self.years = least * np.exp(half_width * (1 + chebyshev.points(TIME_POINTS)))
        self._places = np.log(options.years / least) / half_width - 1

    def straightened(self, values: Floats) -> tuple[Floats, Floats]:
        """Return the line through the first and last value, at the table's rows and each option."""
        slope = (values[-1] - values[0]) / max(self.years[-1] - self.years[0], 1e-300)
        on_rows, on_options = self.years - self.years[0], self.options.years - self.years[0]
        return values[0] + slope * on_rows, values[0] + slope * on_options

    def spread(self, table: Floats, target: float) -> Floats:
        """Return a table by row and maturity as one by row and option."""
        table = table.T[:, :, np.newaxis]
        coefficients, _ = _fit_in_time(table, target, _sizes(table))
        return coefficients[:, :, 0].T @ chebyshev.polynomials(self._places, len(coefficients))

    def sums(self, table: Floats, waves: Waves, z: Floats, target: float) -> tuple[Floats, Floats]:
        """Return the sums by row and option, and each row's error."""
        size = _sizes(table)
        table, error = _fit_in_time(table, target, size)
        product = interpolated(table, waves, z, target + EPSILON * size) or Product.plain(
            table, waves.at
        )

        terms, rows, _, count = product.table.shape
        sums, matrix = np.empty((rows, z.size)), product.table.reshape(terms * rows, count)
        for part in blocks(z.size, _VALUES_IN_CACHE // max(count, terms * rows)):
            by_term = matrix.dot(product.factors(z[part])[0]).reshape(terms, rows, -1)
            in_time = chebyshev.polynomials(self._places[part], terms)
            np.einsum("trn,tn->rn", by_term, in_time, out=sums[:, part])
        return sums, error + product.error + waves.precision * size


Maturities = OwnMaturities | ChebyshevMaturities


def maturities_for(options: Options, bands: Sequence[Band], width: float) -> Maturities:
    """Return where to evaluate a table of some width. Only a trifle is interpolated over bands."""
    runs, size = options.maturities.size, options.years.size
    if (len(bands) == 1 or not width) and interpolates(runs, size, width):
        return ChebyshevMaturities(options)
    return OwnMaturities(options)


def _fit_in_time(table: Floats, target: float, size: Floats) -> tuple[Floats, Floats]:
    """Return the Chebyshev coefficients that matter, and each row's error."""
    table = chebyshev.fitter(TIME_POINTS).dot(table.reshape(TIME_POINTS, -1)).reshape(table.shape)
    sizes = np.abs(table).sum(axis=2).T
    tail = sizes[:, -1] + sizes[:, -2] / 4
    # Coefficients that have fallen far and then level off are the table's own rounding errors.
    is_noise = (tail < 1e-11 * size) & (tail > sizes[:, -4] / 8)
    if ((tail > target + 8 * EPSILON * size) & ~is_noise).any():
        raise BandTooWideError
    count, error = chebyshev.truncation(sizes, target + EPSILON * size)
    return table[:count], error


def _sizes(table: Floats) -> Floats:
    """Return the sum of each row's terms' sizes, at the maturity where it is largest."""
    return np.asarray(np.abs(table).sum(axis=2).max(axis=0))
