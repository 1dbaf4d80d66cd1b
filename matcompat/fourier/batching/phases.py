"""Faster ways to a table's product with the phase factors of many options.

Tables are real, by maturity, row and phase factor: the real view of complex terms.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from numpy.typing import NDArray

from matcompat.elementary import cos_and_sin, from_parts
from matcompat.fourier.batching import chebyshev
from matcompat.fourier.batching.costs import MANY_OPTIONS, MAX_TURNS
from matcompat.fourier.task import Phases, UniformPhases
from matcompat.numerics import EPSILON, Complexes, Floats

_FINE_PHASES = 16


class Product(NamedTuple):
    """A sum arranged as: the sum over a of coarse[a] * (table[maturity, row, a] @ fine)."""

    table: NDArray[Any]
    factors: Callable[[Floats], tuple[NDArray[Any], Complexes | None]]  # fine and coarse, of z
    errors: Floats  # by row


def arrange(table: Floats, phases: Phases, z: Floats, target: float, may_split: bool) -> Product:
    """Return the cheapest arrangement. Only if it `may_split` is there a coarse factor."""
    if product := _interpolated(table, phases, z, target):
        return product
    if may_split and isinstance(phases, UniformPhases):
        return _split(table, phases)
    errors = np.zeros(table.shape[1])
    return Product(table[:, :, np.newaxis], lambda z: (_at(phases, z), None), errors)


def _at(phases: Phases, z: Floats) -> Floats:
    """Return ``phases.at(z)``; uniform ones as powers, which saves the sines and cosines."""
    if not isinstance(phases, UniformPhases):
        return phases.at(z)
    start, ratio = _turned([-phases.first, -1.0], z)
    pairs = _progression(start, ratio, phases.nodes).view(np.float64).reshape(phases.nodes, -1, 2)
    return pairs.swapaxes(1, 2).reshape(2 * phases.nodes, -1)


def _split(table: Floats, phases: UniformPhases) -> Product:
    """Return the product with each phase in two short factors: n = 16 a + (first + b)."""
    coarse = math.ceil(phases.nodes / _FINE_PHASES)
    padded = np.zeros((*table.shape[:2], coarse, _FINE_PHASES), dtype=np.complex128)
    padded.reshape(*table.shape[:2], -1)[..., : phases.nodes] = table.view(np.complex128)

    def factors(z: Floats) -> tuple[Complexes, Complexes]:
        start, ratio, stride = _turned([phases.first, 1.0, _FINE_PHASES], z)
        return _progression(start, ratio, _FINE_PHASES), _progression(1, stride, coarse)

    return Product(padded, factors, np.zeros(table.shape[1]))


def _interpolated(table: Floats, phases: Phases, z: Floats, target: float) -> Product | None:
    """Trade the phase factors for Chebyshev's polynomials over the z at hand, if they are fewer."""
    if z.size < MANY_OPTIONS or phases.frequency() == math.inf:
        return None
    least, greatest = float(z.min()), float(z.max())
    middle, half_width = (least + greatest) / 2, (greatest - least) / 2 + 1e-300
    turns = phases.frequency() * half_width
    if not turns < min(table.shape[2] / 2, z.size / 8, MAX_TURNS):
        return None
    # The coefficients of exp(i turns t) are Bessel's J_k(turns), below 1e-16 from this degree on.
    count = 8 * math.ceil((turns + 10 * turns ** (1 / 3) + 8) / 8)
    at_points = _at(phases, middle + half_width * chebyshev.points(count))
    # The maturity that rounds least sets how far the coefficients must fall.
    allowed = target + EPSILON * np.abs(table).sum(axis=2).min(axis=0)
    matrices = [table.reshape(-1, table.shape[2]), at_points, chebyshev.fitter(count).T]
    table = np.linalg.multi_dot(matrices).reshape(*table.shape[:2], count)
    count, errors = chebyshev.truncation(np.abs(table).max(axis=0), allowed)

    def factors(z: Floats) -> tuple[Any, None]:
        return chebvander((z - middle) * (1 / half_width), count - 1).T, None

    return Product(np.ascontiguousarray(table[:, :, np.newaxis, :count]), factors, errors)


def _turned(frequencies: list[float], z: Floats) -> Complexes:
    """Return exp(i frequency z), by frequency and z."""
    return from_parts(*cos_and_sin(np.multiply.outer(frequencies, z)))


def _progression(start: Complexes | int, ratio: Complexes, count: int) -> Complexes:
    """Return start * ratio^n by n < count, doubling the known rows at each step."""
    rows = np.empty((count, ratio.size), dtype=np.complex128)
    rows[0], known = start, 1
    while known < count:
        ratio = ratio * ratio if known > 1 else ratio
        new = min(known, count - known)
        np.multiply(rows[:new], ratio, out=rows[known : known + new])
        known += new
    return rows
