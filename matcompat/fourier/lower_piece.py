"""The integrals over [0, lower], which a lower limit takes from those over the whole range.

The piece is as a rule so narrow that one node on each line serves: its width times the integrand
at its middle. Where that node does not confirm it, Filon's rule takes over.
"""

import functools
import math
from typing import NamedTuple

import numpy as np

from matcompat.fourier import filon
from matcompat.fourier.frameworks import Range, integrands, line_scale
from matcompat.fourier.task import Estimate, Options, Task
from matcompat.numerics import Complexes, Floats, Reals, column, largest

_NARROWEST = 1e-300  # so that a kernel can divide by u


class _Phases(NamedTuple):
    """Each line's A^s B^(1 - s) over max(A, B), with exp(iux) = 1 + iux."""

    span: Range

    def frequency(self) -> float:
        return math.inf  # they have a kink at x = 0

    def at(self, z: Reals) -> Floats:
        scales = [line_scale(line, z) for line in self.span.framework.lines]
        turn = -self.span.lower / 2 * z
        return np.array([part for scale in scales for part in (scale, scale * turn)])


@functools.lru_cache(maxsize=8)
def nodes(span: Range) -> tuple[Complexes, Complexes]:
    """Return the node on each line, and its weight."""
    width = max(span.lower, _NARROWEST)
    s = np.array(span.framework.lines) + 0.5j * width
    return s, width / math.pi * span.framework.kernel(s)


def integrate(
    task: Task, options: Options, exponents: list[Complexes] | None = None
) -> tuple[Estimate, float]:
    """Return the integrals, and about the most that any is. `exponents` are those at the `nodes`.

    The integrand is even in u, so one node's error is of the third order in the angle that it turns
    through; Lewis's kernel turns by 2 a unit of u. On the lines 0 and 1 the exponents start from
    0, and their real parts measure any weight of X beyond 1 / u, which the node cannot see.
    """
    (framework, width, _), (s, weights) = task.span, nodes(task.span)
    psi, *slopes = exponents or task.model.exponent(s, column(options.maturities), task.slopes)
    both = np.concatenate([psi, *slopes], axis=None) if slopes else psi
    angle = width * (2 + largest(abs(options.moneyness))) + 2 * largest(abs(both.imag))
    error = angle * angle * angle + largest(abs(both.real)) * (1 in framework.lines)
    if not error <= task.aim(largest(options.maturities)):
        piece = filon.integrals(task._replace(span=Range(framework, 0.0, width)), options)
        return piece, largest(abs(piece.values))
    terms = integrands(task.components, s, np.exp(psi) * weights, slopes)
    values, errors = options.sums(terms, _Phases(task.span), options.moneyness, task.target)
    return Estimate(values, [added + error for added in errors]), angle
