"""The strike's factor in a rule's sum: waves in z, the moneyness scaled or shifted."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from matcompat.elementary import cos_and_sin, from_parts
from matcompat.fourier import chebyshev
from matcompat.numerics import EPSILON, Complexes, Floats

MANY_OPTIONS = 1024  # from here on it can pay to interpolate the waves
MAX_TURNS = 1000  # radians of the fastest wave that are interpolated

_FINE_PHASES = 16


class Waves(Protocol):
    """Real functions of z, none larger than 1."""

    @property
    def frequency(self) -> float:
        """Return the highest frequency among them."""

    @property
    def precision(self) -> float:
        """Return the rounding error of their sum, relative to its terms' sizes."""

    def at(self, z: Floats) -> Floats:
        """Return their values, by wave and z."""


class Product(NamedTuple):
    """A table times waves, arranged as: the sum over a of coarse[a] * (table[row, a] @ fine)."""

    table: NDArray[Any]  # by maturity, row, a and fine wave
    factors: Callable[[Floats], tuple[NDArray[Any], Complexes | None]]  # fine and coarse, of z
    error: Floats | float = 0.0

    @classmethod
    def plain(
        cls, table: Floats, at: Callable[[Floats], Floats], error: Floats | float = 0.0
    ) -> "Product":
        """Return the product with no coarse factor."""
        return cls(table[:, :, np.newaxis], lambda z: (at(z), None), error)


class UniformWaves(NamedTuple):
    """cos(n z) and -sin(n z) for n = first, first + 1, ...: to meet a complex table's real view."""

    first: float
    nodes: int

    @property
    def frequency(self) -> float:
        """Return the highest frequency."""
        return self.first + self.nodes

    @property
    def precision(self) -> float:
        """Return the rounding error of a sum, relative to its terms' sizes."""
        return uniform_precision(self.nodes)

    def at(self, z: Floats) -> Floats:
        """Return the values, by wave and z."""
        start, step = _turns([-self.first, -1.0], z)
        phases = _progression(start, step, self.nodes)
        pairs = phases.view(np.float64).reshape(self.nodes, -1, 2)
        return pairs.swapaxes(1, 2).reshape(2 * self.nodes, -1)

    def split(self, table: Floats) -> Product:
        """Return the product with each phase in two short factors: n = 16 a + (first + b)."""
        coarse = math.ceil(self.nodes / _FINE_PHASES)
        padded = np.zeros((*table.shape[:2], coarse, _FINE_PHASES), dtype=np.complex128)
        padded.reshape(*table.shape[:2], -1)[..., : self.nodes] = table.view(np.complex128)

        def factors(z: Floats) -> tuple[Complexes, Complexes]:
            start, step, stride = _turns([self.first, 1.0, _FINE_PHASES], z)
            return _progression(start, step, _FINE_PHASES), _progression(1, stride, coarse)

        return Product(padded, factors)


def uniform_precision(nodes: float) -> float:
    """Return the rounding error of a sum of uniform waves, relative to its terms' sizes."""
    return EPSILON * (4 + nodes / 16)


def interpolated(table: Floats, waves: Waves, z: Floats, allowed: Floats) -> Product | None:
    """Trade the waves for Chebyshev's polynomials over the z at hand, if those are fewer."""
    if z.size < MANY_OPTIONS:
        return None
    least, greatest = float(z.min()), float(z.max())
    middle, half_width = (least + greatest) / 2, (greatest - least) / 2 + 1e-300
    turns = waves.frequency * half_width
    if not turns < min(table.shape[2] / 2, z.size / 8, MAX_TURNS):
        return None
    # So many points hold a wave of that frequency to the last digit.
    count = 8 * math.ceil((turns + 10 * turns ** (1 / 3) + 8) / 8)
    fitted = waves.at(middle + half_width * chebyshev.points(count)) @ chebyshev.fitter(count).T
    table = (table.reshape(-1, table.shape[2]) @ fitted).reshape(*table.shape[:2], count)
    count, error = chebyshev.truncation(np.abs(table).max(axis=0), allowed)

    def polynomials(z: Floats) -> Floats:
        return chebyshev.polynomials((z - middle) * (1 / half_width), count)

    return Product.plain(np.ascontiguousarray(table[:, :, :count]), polynomials, error)


def _turns(frequencies: list[float], z: Floats) -> Complexes:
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
