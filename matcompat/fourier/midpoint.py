"""The integrals from 0 to infinity, by the midpoint rule on Lewis's line.

With nodes u_n = (n + 1/2) h, a component in units of sqrt(A B) is, but for the term outside,

    h / pi  Sum_n Re[ exp(psi(s_n) + i u_n x) / (s_n (s_n - 1)) * (the component's factor) ]

The rule has three errors. Each is measured from the terms, for every maturity and component, and
a grid that fails is refined.

Aliasing: by Poisson's summation formula, the sum also holds the values at x +- 2 pi / h, and so on.
    Most of that comes from the poles at u = +-i/2, and is removed in closed form: the A outside the
    integral becomes (1 - p) A - p B, with p = 1 / (1 + exp(pi / h)). The rest is negligible if one
    period holds a *window* of x outside which every component is. So the sum is also taken at the
    window's two edges, where it must vanish. Beyond them the components are set to 0.
Truncation: the envelope at the last node, and at probes beyond it, bounds the terms left out.
Rounding: in proportion to the sum of the terms' sizes.
"""

import functools
import math
import operator
from typing import NamedTuple

import numpy as np

from matcompat import elementary
from matcompat.elementwise import operations_for
from matcompat.fourier import truncation
from matcompat.fourier.frameworks import WITH_POLES, integrands, line_scale, outside
from matcompat.fourier.grids import EDGE, MAX_NODES, Grid, uniform_precision
from matcompat.fourier.task import Estimate, Options, Task, UniformPhases
from matcompat.numerics import Complexes, Floats, Reals, column, largest

# How far an error may pass the task's aim. The aim is a hundredth of the tolerance, and an output
# adds up to three components, so this leaves a factor of four in hand.
LEEWAY = 8
_NOISE = 4  # rounding estimates, below which the two edges' sums say nothing of aliasing
_MAX_GRIDS = 5  # after which another rule is the quicker way
_MAX_TABLE = 2**22  # maturities times nodes; bounds the memory that refining may take
_NO_POINTS = np.empty(0, np.complex128)
_SIDES = np.array([-EDGE, EDGE])


class Table(NamedTuple):
    """A grid's terms by component, maturity and node; and its errors, without the last axis."""

    terms: Complexes  # with the phase factor of the window's centre
    aliasing: Floats
    truncation: Floats
    rounding: Floats
    probes: Floats  # the envelopes of the last term and of those beyond
    also: list[Complexes]  # the exponent and its slopes at the caller's further points


def integrate(
    task: Task, options: Options, grid: Grid, also: Complexes = _NO_POINTS
) -> tuple[Estimate, list[Complexes]] | None:
    """Return the components, and the model at the points `also`; None if no grid is confirmed."""
    allowed = LEEWAY * task.aim(largest(options.maturities))
    for _ in range(_MAX_GRIDS):
        table = tabulate(task, options.maturities, grid, also)
        errors = table.aliasing + table.truncation + table.rounding
        if (worst := largest(errors)) <= allowed:  # then one number serves for all
            return _add_up(task, options, grid, table.terms, [worst] * len(errors)), table.also
        if largest(errors - (1 + _NOISE) * table.rounding) <= allowed:
            return _add_up(task, options, grid, table.terms, errors), table.also
        grid = _refined(grid, table, allowed)
        if not grid.nodes <= min(MAX_NODES, _MAX_TABLE / np.size(options.maturities)):
            break
    return None


def tabulate(task: Task, maturities: Reals, grid: Grid, also: Complexes = _NO_POINTS) -> Table:
    """Return the terms and their errors."""
    nodes, step = int(grid.nodes), column(2 * math.pi / grid.period)
    places, edge_phases = _layout(nodes, also.size)
    iu, own = places * (1j * step), places.size - also.size
    s = iu + (0.5 + 0j)
    s[..., own:] = also
    psi, *slopes = exponents = task.model.exponent(s, column(maturities), task.slopes)
    weights = (step / math.pi + 0j) / (iu * iu - (0.25 + 0j))
    logarithm = psi + iu * (column(grid.centre) + 0j)
    logarithm[..., nodes:own] += task.model.ripple(s[..., nodes:own], column(maturities))
    table = integrands(task.components, s, elementary.exp(logarithm) * weights, slopes)
    terms, sizes = table[..., :nodes], np.abs(table)

    at_edges = terms.view(np.float64) @ edge_phases
    edges = column(grid.centre) + column(grid.period) * _SIDES
    scale, pole_share = line_scale(0.5, edges), _pole_share(column(grid.period))
    for row, name in enumerate(task.components):
        if name in WITH_POLES:
            at_edges[row] += outside(name, edges, scale * scale, pole_share) / scale
    aliasing, probes = np.add.reduce(np.abs(at_edges), axis=-1), sizes[..., nodes:own]
    beyond = probes.dot(truncation.PROBE_WIDTHS * nodes)
    rounding = np.add.reduce(sizes[..., :nodes], axis=-1) * uniform_precision(nodes)
    return Table(terms, aliasing, beyond, rounding, probes, [each[..., own:] for each in exponents])


@functools.lru_cache(maxsize=64)
def _layout(nodes: int, spare: int) -> tuple[Complexes, Floats]:
    """Return the nodes, probes and spare places in steps; and the phase factors at the edges."""
    n = np.arange(0.5, nodes)
    places = np.concatenate([n, n[-1] * truncation.PROBES, np.zeros(spare)]) + 0j
    return places, np.exp(-2j * math.pi * (np.outer(_SIDES, n) % 1)).view(np.float64).T


def _pole_share(period: Reals) -> Reals:
    decay = line_scale(0.5, period)
    return decay / (1 + decay)


def _refined(grid: Grid, table: Table, allowed: float) -> Grid:
    """Return a grid that runs on to the first probe that will do; or else, a wider window."""
    left_out = truncation.remainders(table.probes, truncation.PROBE_WIDTHS * grid.nodes)
    will_do: Reals = (left_out <= allowed / 4).reshape(-1, truncation.PROBES.size).all(axis=0)
    if will_do[0]:  # truncation, which shows at both edges too, is not what failed
        return Grid(grid.centre, grid.period * 1.5, math.ceil(grid.nodes * 1.5))
    stretch = truncation.PROBES[will_do].min(initial=np.inf)
    return Grid(grid.centre, grid.period, float(np.ceil(grid.nodes * stretch)))


def _add_up(task: Task, options: Options, grid: Grid, terms: Complexes, errors: Reals) -> Estimate:
    x, on = options.moneyness, operations_for(options.moneyness)
    period = options.per_option(grid.period)
    angle = (x - options.per_option(grid.centre)) * (2 * math.pi / period)
    z = on.minimum(on.maximum(angle, -2 * math.pi * EDGE), 2 * math.pi * EDGE)
    values, added = options.sums(terms, UniformPhases(0.5, int(grid.nodes)), z, task.target)
    is_within = z == angle
    scale, pole_share = line_scale(0.5, x) * is_within, _pole_share(period) * is_within
    for row, name in enumerate(task.components):
        values[row] *= scale
        if name in WITH_POLES:
            values[row] += outside(name, x, scale * scale, pole_share)
    return Estimate(values, list(map(options.per_option, map(operator.add, errors, added))))
