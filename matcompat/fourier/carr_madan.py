"""Carr and Madan's damped transform as a discrete sum, on a grid of log-strikes.

With s = damping + 1 + i n step, a call at the grid's strike j is

    A exp(damping x_j) step / pi  Sum_n weight_n Re[ exp(i n step x_j + psi(s)) / (s (s - 1)) ]

and its components follow as in `frameworks`, with the grid held still. They are those of the call,
in units of A. The sum itself is what is asked for, so its only error is rounding; how far it lies
from the model's value is for the caller to measure. Where it overflows it is infinite.
"""

import functools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from matcompat import elementary
from matcompat.fourier.contracts import Contracts, components_of
from matcompat.fourier.frameworks import integrands, slopes_among
from matcompat.fourier.model import Model
from matcompat.fourier.task import Estimate, Options, UniformPhases
from matcompat.numerics import Complexes, Floats, Reals, blocks, column, log_ratio

NODES_AT_ONCE = 16_384
TERMS_AT_ONCE = 262_144
_TARGET = 1e-14  # for any interpolation, which leaves the sum as exact as its own rounding does


class StrikeGrid(NamedTuple):
    """The nodes n * step for n < size, and the strikes spot * exp((j - size / 2) * spacing)."""

    size: int
    step: float
    spacing: float
    damping: float
    is_simpson: bool

    def weights(self, first: int, end: int) -> Floats:
        """Return some of Simpson's 1, 4, 2, ..., 1 over 3, or of the trapezoid's 1/2, 1, ..."""
        odd, even = (4 / 3, 2 / 3) if self.is_simpson else (1.0, 1.0)
        weights = np.full(end - first, even)
        weights[1 - first % 2 :: 2] = odd
        weights[[n - first for n in (0, self.size - 1) if first <= n < end]] = even / 2
        return weights

    def log_strikes(self, places: Reals) -> Reals:
        """Return ln(strike / spot) at places j of the grid."""
        return (places - self.size / 2) * self.spacing

    def places(self, contracts: Contracts) -> Reals:
        """Return where the contracts' strikes lie, between 0 and size - 1 if within the grid."""
        return log_ratio(contracts.strike, contracts.spot) / self.spacing + self.size / 2


def terms(
    model: Model, grid: StrikeGrid, components: Sequence[str], first: int, end: int, years: Reals
) -> Complexes:
    """Return the terms of some nodes without their phase factors, by component, maturity and n."""
    s = complex(grid.damping + 1) + np.arange(first, end) * (1j * grid.step)
    psi, *slopes = model.exponent(s, column(years), slopes_among(components))
    weights = grid.step / math.pi * grid.weights(first, end) / (s * (s - 1))
    return integrands(components, s, elementary.exp(psi) * weights, slopes)


_recent_terms = functools.lru_cache(maxsize=8, typed=True)(terms)  # for a loop over strikes


def sums(model: Model, grid: StrikeGrid, components: tuple[str, ...], options: Options) -> Estimate:
    """Return the sums over n at single grid points, before exp(damping x)."""
    tabulate = _recent_terms if isinstance(options.maturities, float) else terms
    values: Reals = 0.0
    errors: Reals = 0.0
    for first in range(0, grid.size, NODES_AT_ONCE):
        end = min(first + NODES_AT_ONCE, grid.size)
        table = tabulate(model, grid, components, first, end, options.maturities)
        phases = UniformPhases(first, end - first)
        more = options.sums(table, phases, grid.step * options.moneyness, _TARGET)
        values, errors = values + more.values, np.add(errors, more.errors)
    return Estimate(values, errors)


@np.errstate(all="ignore")  # the grid's ends may overflow
def value_on_grid(
    model: Model, grid: StrikeGrid, contracts: Contracts, names: Sequence[str]
) -> Floats:
    """Return the named outputs and then the strikes, each by grid point and contract."""
    components, n = components_of(names), np.arange(float(grid.size))
    outputs = np.empty((len(names) + 1, grid.size, contracts.years.size))
    log_strikes = column(grid.log_strikes(n))
    for columns in blocks(contracts.years.size, TERMS_AT_ONCE // grid.size):
        batch = contracts.take(columns)
        table = terms(model, grid, components, 0, grid.size, batch.years)
        table *= elementary.exp(np.outer(batch.carry(), 1j * grid.step * n))
        values = _transform(grid, table).swapaxes(1, 2)
        values = values * np.exp(grid.damping * (batch.carry() - log_strikes))
        outputs[-1, :, columns] = strikes = batch.spot * np.exp(log_strikes)
        batch = batch._replace(strike=np.minimum(strikes, 1e300))
        outputs[:-1, :, columns] = outputs_of(batch, names, values)
    return outputs


def outputs_of(contracts: Contracts, names: Sequence[str], values: Floats) -> Floats:
    """Return the named outputs from the components: infinite, never NaN, where they overflow."""
    found = np.array(contracts.outputs(names, dict(zip(components_of(names), values, strict=True))))
    found[np.isnan(found)] = np.inf
    return found


def _transform(grid: StrikeGrid, table: Complexes) -> Floats:
    """Return Re Sum_n table_n exp(-i n step log_strike_j) for every j."""
    span = grid.size * grid.step * grid.spacing
    if grid.size % 2 == 0 and math.isclose(span, 2 * math.pi, rel_tol=1e-15):
        return np.fft.fftshift(np.fft.fft(table).real, axes=-1)
    from scipy.signal import zoom_fft  # the fractional FFT; slow to import

    return np.asarray(zoom_fft(table, [-span / 2, span / 2], fs=2 * math.pi).real)
