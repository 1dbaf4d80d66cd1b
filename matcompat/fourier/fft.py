"""Carr and Madan's damped transform as a discrete sum, on a grid of log-strikes.

With s = damping + 1 + i n step, a call at the grid's strike j is

    A exp(damping x_j) step / pi  Sum_n weight_n Re[ exp(i n step x_j + K(s)) / (s (s - 1)) ]

and its legs follow as in `frameworks`, with the grid held still. Legs here are those of the call,
in units of A.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from matcompat import elementary
from matcompat.fourier import sums
from matcompat.fourier.bands import Options, find_bands, in_halves, in_order_of_maturity
from matcompat.fourier.frameworks import integrands, slopes_among
from matcompat.fourier.model import Model
from matcompat.fourier.valuation import Contracts, combine_legs, legs_of, refuse_overflow
from matcompat.fourier.waves import UniformWaves
from matcompat.fourier.work import Budget
from matcompat.numerics import Complexes, Floats, blocks, log_ratio

_NODES_AT_ONCE = 16_384
_TERMS_AT_ONCE = 262_144
_CONTRACTS_AT_ONCE = 262_144
_TARGET = 1e-14  # for interpolating the sum, which leaves it as exact as its own rounding does


class Grid(NamedTuple):
    """The nodes n * step for n < size, and the strikes spot * exp((j - size / 2) * spacing)."""

    size: int
    step: float
    spacing: float
    damping: float
    is_simpson: bool

    def weights(self, n: Floats) -> Floats:
        """Return Simpson's 1, 4, 2, ..., 1 over 3, or the trapezoid's 1/2, 1, ..., 1/2."""
        is_end = (n == 0) | (n == self.size - 1)
        if self.is_simpson:
            return np.where(is_end, 1, 2 + 2 * (n % 2)) / 3
        return np.where(is_end, 0.5, 1.0)

    def log_strikes(self, places: Floats) -> Floats:
        """Return ln(strike / spot) at places j of the grid."""
        return (places - self.size / 2) * self.spacing

    def places(self, contracts: Contracts) -> Floats:
        """Return where the contracts' strikes lie, between 0 and size - 1 if within the grid."""
        with np.errstate(all="ignore"):
            return log_ratio(contracts.strike, contracts.spot) / self.spacing + self.size / 2


def value_at_strikes(
    model: Model, grid: Grid, contracts: Contracts, names: Sequence[str]
) -> Floats:
    """Return the named outputs as rows, interpolated in log-strike between two grid points."""
    size, legs = contracts.years.size, legs_of(names)
    outputs, budget = np.empty((len(names), size)), Budget("price fewer contracts, or nodes")
    with np.errstate(all="ignore"):  # what overflows is refused
        for rows in blocks(size, _CONTRACTS_AT_ONCE):
            batch = contracts.part(rows)
            places = grid.places(batch)
            below = np.clip(np.floor(places), 0, grid.size - 2)
            x = _carry(batch) - grid.log_strikes(np.array([below, below + 1]))
            years, times = np.tile(batch.years, 2), max(size / _CONTRACTS_AT_ONCE, 1)
            total = _sums(model, grid, legs, x.ravel(), years, budget, times)
            lower, upper = (total.reshape(-1, *x.shape) * np.exp(grid.damping * x)).swapaxes(0, 1)
            values = lower + (places - below) * (upper - lower)
            outputs[:, rows] = combine_legs(names, batch, dict(zip(legs, values, strict=True)))
            refuse_overflow(outputs[:, rows], names, batch)
    return outputs


def value_on_grid(model: Model, grid: Grid, contracts: Contracts, names: Sequence[str]) -> Floats:
    """Return the named outputs and then the strikes, each by grid point and contract."""
    legs, n = legs_of(names), np.arange(float(grid.size))
    outputs = np.empty((len(names) + 1, grid.size, contracts.years.size))
    log_strikes = grid.log_strikes(n)[:, np.newaxis]
    with np.errstate(all="ignore"):  # the grid's ends may overflow
        for columns in blocks(contracts.years.size, _TERMS_AT_ONCE // grid.size):
            batch = contracts.part(columns)
            carry = _carry(batch)
            terms = _terms(model, grid, legs, n, batch.years)
            angles = np.outer(carry, grid.step * n)[:, np.newaxis]
            terms *= elementary.from_parts(*elementary.cos_and_sin(angles))
            values = _transform(grid, terms).transpose(1, 2, 0)
            values = values * np.exp(grid.damping * (carry - log_strikes))
            outputs[-1, :, columns] = strikes = batch.spot * np.exp(log_strikes)
            batch = batch._replace(strike=np.minimum(strikes, 1e300))
            found = np.array(combine_legs(names, batch, dict(zip(legs, values, strict=True))))
            outputs[:-1, :, columns] = np.where(np.isnan(found), np.inf, found)
    return outputs


def _carry(contracts: Contracts) -> Floats:
    """Return the moneyness of a strike at the spot."""
    return (contracts.rate - contracts.dividend_yield) * contracts.years


def _terms(model: Model, grid: Grid, legs: Sequence[str], n: Floats, years: Floats) -> Complexes:
    """Return the sum's terms without the strike's wave, by maturity, leg and node."""
    s = complex(grid.damping + 1) + 1j * grid.step * n
    level, *slopes = model.exponent(s, years[:, np.newaxis], slopes_among(legs))
    weights = grid.step / math.pi * grid.weights(n) / (s * (s - 1))
    return integrands(legs, s, elementary.exp(level) * weights, slopes)


def _transform(grid: Grid, terms: Complexes) -> Floats:
    """Return Re Sum_n terms_n exp(-i n step log_strike_j) for every j."""
    span = grid.size * grid.step * grid.spacing
    if grid.size % 2 == 0 and math.isclose(span, 2 * math.pi, rel_tol=1e-15):
        return np.fft.fftshift(np.fft.fft(terms).real, axes=-1)
    from scipy.signal import zoom_fft  # the fractional FFT; slow to import

    return np.asarray(zoom_fft(terms, [-span / 2, span / 2], fs=2 * math.pi).real)


def _sums(
    model: Model, grid: Grid, legs: Sequence[str], x: Floats, years: Floats, budget: Budget,
    times: float,
) -> Floats:  # fmt: skip
    """Return the sums at single grid points, of a batch that the call has so many times."""
    width = min(grid.size, _NODES_AT_ONCE)

    def add_up(maturities: sums.Maturities) -> Floats:
        x, years, *_ = maturities.options
        total = np.zeros((len(legs), x.size))
        try:
            for first in range(0, grid.size, width):
                n = np.arange(first, min(first + width, grid.size), dtype=np.float64)
                table = _terms(model, grid, legs, n, maturities.years).view(np.float64)
                waves = UniformWaves(first, n.size)
                total += maturities.sums(table, waves, grid.step * x, _TARGET)[0]
        except sums.BandTooWideError:
            return in_halves(
                lambda x, years: _sums(model, grid, legs, x, years, budget, 1), x, years
            )
        return total

    def evaluate(options: Options) -> Iterator[tuple[slice, Floats]]:
        bands, end = find_bands(options), grid.size * grid.step
        cost = sum([sums.cost(band, grid.size, end, 1, len(legs)) for band in bands])
        budget.foresee(cost * times)
        budget.spend(cost)
        if options.maturities.size * width <= _TERMS_AT_ONCE:  # few enough for one table
            yield slice(None), add_up(sums.OwnMaturities(options))
            return
        for band in bands:
            own = options.part(band.first_run, band.end_run)
            rows = slice(options.edges[band.first_run], options.edges[band.end_run])
            yield rows, add_up(sums.maturities_for(own, [band], width))

    return in_order_of_maturity(evaluate, x, years, len(legs))
