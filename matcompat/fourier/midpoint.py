"""The integrals from 0 to infinity, by the midpoint rule.

With nodes 2 pi / period apart, the rule's only error is the probability that |x + X| exceeds the
period, so it converges exponentially. Over the whole range the lines can be shifted, and each leg
becomes one integral of E(s) times 1 / (s - 1), 1 / s, 1 or k(s) / (s (s - 1)).

E(s) splits into a factor for the maturity and exp(iux) for the strike. On a uniform grid the
second is a power of one number, so each maturity costs one small matrix product.
"""

import itertools
import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from matcompat.fourier.bounds import Bounds
from matcompat.fourier.frameworks import Framework, Options
from matcompat.models.merton import Merton
from matcompat.numerics import EPSILON, Complexes, Floats, blocks

MAX_NODES = 4096
MAX_ROUNDING = 2e-11

_PHASES_IN_CACHE = 98_304
_OPTIONS_WORTH_A_TABLE = 8
_OPTIONS_WORTH_A_PRODUCT = 24


class Grid(NamedTuple):
    """Nodes at (n + 1/2) * 2 pi / period, and the rounding error that they bring to each leg."""

    period: float
    nodes: int
    rounding: tuple[float, ...]


def choose_grid(model: Merton, options: Options, bounds: Bounds) -> Grid | None:
    """Return the grid that the bounds call for, or None if it would be slow or imprecise."""
    # Beyond the reach of X, exercise is certain or impossible: such options need no finer grid.
    period = min(bounds.frequency, bounds.up + bounds.down)
    nodes = bounds.cutoff * period / (2 * math.pi)

    # Rounding is about the precision of one term, times the sum of the terms' sizes.
    jump_drift = model.jump_rate * abs(model.mean_jump)
    precision = EPSILON * (2 + nodes / 16 + jump_drift * options.years.item(-1) / 2)
    density = 1 + bounds.cutoff / 20
    growth = 1 + model.jump_rate + density * (model.volatility**2 / 2 + jump_drift)
    rounding = precision, precision, precision * density, precision * growth
    if nodes <= MAX_NODES and max(rounding) <= MAX_ROUNDING:
        return Grid(period, max(math.ceil(nodes), 1), rounding)
    return None


def integrate(
    model: Merton, framework: Framework, options: Options, bounds: Bounds, grid: Grid
) -> Floats:
    """Return the legs of options that are sorted by maturity."""
    moneyness = options.moneyness
    if bounds.moneyness[0] < -bounds.up or bounds.moneyness[1] > bounds.down:
        moneyness = np.minimum(np.maximum(moneyness, -bounds.up), bounds.down)
    legs = _sums(model, framework, grid, moneyness, options.years)

    # The sums are over E(s) / (A^c B^(1-c)); each leg is wanted as a share of its own A or B.
    asset_line, cash_line = framework.lines[0], framework.lines[-1]
    asset_share, cash_share = framework.constants(grid.period)
    cash_leg = legs[1] * np.exp(cash_line * moneyness) if cash_line else legs[1]
    cash_leg = (cash_leg + cash_share) * options.cash
    if asset_line != 1:
        legs *= np.exp((asset_line - 1) * moneyness)
    legs[0] = legs[0] + asset_share
    legs *= options.asset
    legs[1] = cash_leg
    return legs


def _sums(model: Merton, framework: Framework, grid: Grid, x: Floats, all_years: Floats) -> Floats:
    """Return Re Sum weight * exp(iux + years k(s)) over the nodes, by leg and option."""
    step, nodes = 2 * math.pi / grid.period, grid.nodes
    iu = np.arange(0.5, nodes) * (1j * step)
    s = np.array([line + iu for line in framework.lines], dtype=np.complex128)
    cumulant = model.cumulant(s)
    weights = _weights(s, cumulant, step / math.pi)

    sums = np.empty((4, x.size))
    for part in blocks(x.size, _PHASES_IN_CACHE // nodes):
        years, moneyness = all_years[part], x[part]
        if years.size < _OPTIONS_WORTH_A_TABLE:
            waves = np.exp(cumulant[..., np.newaxis] * years + iu[:, np.newaxis] * moneyness)
            sums[:, part] = _sum_by_option(weights, waves)
            continue
        edges = _run_edges(years)
        characteristic = np.exp(cumulant[..., np.newaxis] * years.take(edges[:-1]))
        phases = _phases(step * moneyness, nodes)
        if years.size >= _OPTIONS_WORTH_A_PRODUCT * (edges.size - 1):
            sums[:, part] = _sum_by_maturity(weights, characteristic, phases, edges)
        else:
            waves = characteristic.repeat(edges[1:] - edges[:-1], axis=-1)
            sums[:, part] = _sum_by_option(weights, np.multiply(waves, phases, out=waves))
    return sums


def _weights(s: Complexes, cumulant: Complexes, width: float) -> Complexes:
    """Return what multiplies E(s), by leg, line and node.

    The cash leg takes the framework's last line, and the other three legs its first.
    """
    weights = np.zeros((4, *s.shape), dtype=np.complex128)
    weights[0, 0] = asset = width / (s[0] - 1.0)
    weights[1, -1] = width / s[-1]
    weights[2, 0] = width
    weights[3, 0] = asset * cumulant[0] / s[0]
    return weights


def _run_edges(years: Floats) -> NDArray[np.intp]:
    """Return where each maturity starts, and then the end."""
    is_edge = np.ones(years.size + 1, dtype=bool)
    is_edge[1:-1] = years[1:] != years[:-1]
    return is_edge.nonzero()[0]


def _phases(angles: Floats, nodes: int) -> Complexes:
    """Return exp(i (n + 1/2) angle) by node n and option, doubling the known rows at each step."""
    phases = np.empty((nodes, angles.size), dtype=np.complex128)
    # Cosine and sine from the tangent of half the angle, which NumPy computes much faster.
    tangent = np.tan(angles / 4)
    one_plus_cosine = 2 / (1 + tangent * tangent)
    phases[0].real, phases[0].imag = one_plus_cosine - 1, one_plus_cosine * tangent
    known, turn = 1, phases[0]
    while known < nodes:
        turn = turn * turn
        new = min(known, nodes - known)
        np.multiply(phases[:new], turn, out=phases[known : known + new])
        known += new
    return phases


def _sum_by_option(weights: Complexes, waves: Complexes) -> Floats:
    """Return Re Sum weight * wave by leg and option, for waves by line, node and option."""
    return np.asarray(np.real(weights.reshape(4, -1).dot(waves.reshape(-1, waves.shape[-1]))))


def _sum_by_maturity(
    weights: Complexes, characteristic: Complexes, phases: Complexes, edges: NDArray[np.intp]
) -> Floats:
    """Return the same sum, as one matrix product for all the strikes of each maturity."""
    by_line = characteristic.transpose(0, 2, 1)[:, :, np.newaxis]
    coefficients = by_line[0] * weights[:, 0]
    for line in range(1, len(by_line)):
        coefficients += by_line[line] * weights[:, line]
    # Real products are faster. Columns alternate between a phase's real and imaginary part.
    matrices = np.concatenate([coefficients.real, coefficients.imag], axis=1)
    columns = phases.view(np.float64)
    products = np.empty((8, columns.shape[1]))
    runs = itertools.pairwise((2 * edges).tolist())
    for matrix, (start, stop) in zip(matrices, runs, strict=True):
        np.matmul(matrix, columns[:, start:stop], out=products[:, start:stop])
    return products[:4, 0::2] - products[4:, 1::2]
