"""The integrals from 0 to infinity, by the midpoint rule.

With nodes 2 pi / period apart, the rule's only error is the probability that |x + X| exceeds the
period, so it converges exponentially. Over the whole range the lines can be shifted, and each leg
becomes one integral of E(s) times 1 / (s - 1), 1 / s, 1 or k(s) / (s (s - 1)).

E(s) splits into a factor for the maturity and exp(iux) for the strike. On a uniform grid the
second is a power of one number, so each maturity costs one small matrix product.
"""

import itertools
import math

import numpy as np
from numpy.typing import NDArray

from matcompat.merton.arrays import EPSILON, Complexes, Floats, blocks
from matcompat.merton.bounds import Bounds
from matcompat.merton.frameworks import Framework, Options
from matcompat.merton.model import Merton

MAX_NODES = 4096
MAX_ROUNDING = 2e-11

_PHASES_IN_CACHE = 98_304
_OPTIONS_WORTH_A_TABLE = 8
_OPTIONS_WORTH_A_PRODUCT = 24


def node_count(bounds: Bounds) -> float:
    """Return the nodes that the bounds call for; possibly infinite."""
    return bounds.cutoff * bounds.period / (2 * math.pi)


def rounding_error(model: Merton, options: Options, bounds: Bounds) -> list[float]:
    """Estimate each leg's rounding error: the precision of a term, times the terms' sum."""
    jump_drift = model.jump_rate * abs(model.mean_jump)
    precision = EPSILON * (2 + node_count(bounds) / 16 + jump_drift * options.years.item(-1) / 2)
    density = 1 + bounds.cutoff / 20
    growth = 1 + model.jump_rate + density * (model.volatility**2 / 2 + jump_drift)
    return [precision, precision, precision * density, precision * growth]


def is_practical(bounds: Bounds, rounding: list[float]) -> bool:
    """Tell whether the rule is both quick and precise."""
    return node_count(bounds) <= MAX_NODES and max(rounding) <= MAX_ROUNDING


def integrate(model: Merton, framework: Framework, options: Options, bounds: Bounds) -> Floats:
    """Return the legs of options that are sorted by maturity."""
    step = 2 * math.pi / bounds.period
    nodes = max(math.ceil(node_count(bounds)), 1)
    iu = np.arange(0.5, nodes) * (1j * step)
    s = np.array([line + iu for line in framework.lines])
    cumulant = model.cumulant(s)
    weights = _weights(framework, s, cumulant, step / math.pi)

    legs = np.empty((4, options.years.size))
    for part in blocks(options.years.size, _PHASES_IN_CACHE // nodes):
        years, moneyness = options.years[part], options.moneyness[part]
        if years.size < _OPTIONS_WORTH_A_TABLE:
            waves = np.exp(cumulant[..., np.newaxis] * years + iu[:, np.newaxis] * moneyness)
            legs[:, part] = _sum_by_option(weights, waves)
            continue
        edges = _run_edges(years)
        characteristic = np.exp(cumulant[..., np.newaxis] * years.take(edges[:-1]))
        phases = _phases(step * moneyness, nodes)
        if years.size >= _OPTIONS_WORTH_A_PRODUCT * (edges.size - 1):
            legs[:, part] = _sum_by_maturity(weights, characteristic, phases, edges)
        else:
            waves = characteristic.repeat(edges[1:] - edges[:-1], axis=-1)
            legs[:, part] = _sum_by_option(weights, np.multiply(waves, phases, out=waves))

    scales = framework.scales(options)
    cash_leg = legs[1] * scales[framework.cash_line]
    legs *= scales[framework.asset_line]
    legs[1] = cash_leg
    framework.add_constants(legs, options, bounds.period)
    return legs


def _weights(framework: Framework, s: Complexes, cumulant: Complexes, width: float) -> Complexes:
    """Return what multiplies E(s), by leg, line and node: zero off the leg's own line."""
    asset, cash = framework.asset_line, framework.cash_line
    weights = np.zeros((4, *s.shape), dtype=np.complex128)
    over_s_less_one = width / (s[asset] - 1.0)
    weights[0, asset] = over_s_less_one
    weights[1, cash] = width / s[cash]
    weights[2, asset] = width
    weights[3, asset] = over_s_less_one * cumulant[asset] / s[asset]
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
    return np.real(weights.reshape(4, -1).dot(waves.reshape(-1, waves.shape[-1])))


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
