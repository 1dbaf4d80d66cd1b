"""Adaptive Gauss-Legendre quadrature of many integrands at once. It knows no model."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial.legendre import leggauss

from matcompat.numerics import EPSILON, Floats, blocks

# The fine rule gives the value, and its distance from the coarse one the error estimate.
_FINE_NODES, _FINE_WEIGHTS = leggauss(20)
_COARSE_NODES, _COARSE_WEIGHTS = leggauss(12)
_NODES = np.concatenate([_FINE_NODES, _COARSE_NODES])
NODES_PER_PANEL = _NODES.size

_VALUES_AT_ONCE = 131_072
_NOISE = 50 * EPSILON


def integrate(
    integrand: Callable[[Floats], Floats],
    breakpoints: Floats,
    start: Floats,
    absolute: float,
    relative: float,
) -> tuple[Floats, Floats]:
    """Return `start` plus the integrals from the first breakpoint to the last, and their errors.

    `integrand` maps n nodes to an array of shape ``(*start.shape, n)``. Panels are halved until
    each element is within ``max(absolute, relative * |value|)``, or only rounding is left, or the
    work has grown several times over; the caller compares the errors with what it asked for.
    The breakpoints must be close enough for the nodes to notice every feature.
    """
    left, right = breakpoints[:-1], breakpoints[1:]
    share = 1 / max(left.size, 1)  # of the tolerance, for each open panel
    panels_allowed = 4 * left.size + 512
    settled = np.array([start, np.zeros(start.shape)])  # values and errors
    tolerance = np.full(start.shape, absolute)
    while True:
        unsettled = np.zeros(settled.shape)
        too_coarse = np.zeros(left.size, dtype=bool)
        for part in blocks(left.size, _VALUES_AT_ONCE // (start.size * NODES_PER_PANEL)):
            value, error, size = _apply_rules(integrand, left[part], right[part])
            allowed = np.maximum(share * tolerance[..., np.newaxis], _NOISE * size)
            too_coarse[part] = coarse = (error > allowed).reshape(start.size, -1).any(axis=0)
            panels = np.array([value, error + 2 * EPSILON * size])
            settled += panels[..., ~coarse].sum(axis=-1)
            unsettled += panels[..., coarse].sum(axis=-1)

        value, error = settled + unsettled
        tolerance = np.maximum(absolute, relative * np.abs(value))
        panels_allowed -= 2 * int(too_coarse.sum())
        if (error <= tolerance).all() or not too_coarse.any() or panels_allowed < 0:
            return value, error
        left, right = left[too_coarse], right[too_coarse]
        middle = (left + right) / 2
        left, right = np.concatenate([left, middle]), np.concatenate([middle, right])
        share /= 2


def _apply_rules(
    integrand: Callable[[Floats], Floats], left: Floats, right: Floats
) -> tuple[Floats, Floats, Floats]:
    """Return each panel's integral, its error estimate and the integral of the modulus."""
    half = (right - left) / 2
    nodes = (left + half)[:, np.newaxis] + np.outer(half, _NODES)
    values = integrand(nodes.ravel())
    values = values.reshape(*values.shape[:-1], *nodes.shape)
    fine, coarse = np.split(values, [_FINE_NODES.size], axis=-1)
    integral = fine @ _FINE_WEIGHTS * half
    error = np.abs(integral - coarse @ _COARSE_WEIGHTS * half)
    return integral, error, np.abs(fine) @ _FINE_WEIGHTS * half
