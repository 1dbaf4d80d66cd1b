"""The integrals over any range of u, by Filon's rule on adaptive panels.

On each panel the maturity's factor is replaced by a polynomial, and its product with the strike's
wave is integrated exactly:  Int P_k(t) exp(iwt) dt = 2 i^k j_k(w),  for Legendre's polynomials and
the spherical Bessel functions. So the panels need not follow that wave, and can double in width up
to any u. That serves finite ranges, and characteristic functions that decay very slowly.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import leggauss, legvander

from matcompat.elementary import cos_and_sin, exp
from matcompat.fourier.bounds import FREQUENCIES, depth_for, find_cutoff
from matcompat.fourier.frameworks import Framework, Range, integrands, line_scale, slopes_among
from matcompat.fourier.model import Model
from matcompat.fourier.sums import Maturities
from matcompat.numerics import EPSILON, Complexes, Exponent, Floats, Part

NODES = 24  # in a panel
LAST_END = 2.0**56  # an integrand that has not decayed by then is cut short
_MAX_PANELS = 1024
_TINY = 1e-100  # a u so small that Im K(c + iu) is u times the mean of X

_POINTS, _WEIGHTS = leggauss(NODES)
_DEGREES = np.arange(NODES)
_NORMS = np.sqrt(2 * _DEGREES + 1)  # j_k times this is at most 1
# From a panel's values to its Legendre coefficients, times i^k and over the norms.
_FIT = _WEIGHTS[:, np.newaxis] * legvander(_POINTS, NODES - 1) * (_NORMS / 2)
_FIT = _FIT * np.array([1, 1j, -1, -1j])[_DEGREES % 4]


class _Panels(NamedTuple):
    """Fitted panels, and the waves that their table meets."""

    middle: Floats
    half_width: Floats
    table: Complexes  # by maturity, leg, line, panel and degree
    errors: Floats  # by leg
    precision: float = EPSILON

    @property
    def frequency(self) -> float:
        """Return the highest frequency in z."""
        return float((self.middle + self.half_width).max())

    def at(self, z: Floats) -> Floats:
        """Return cos(middle z) and -sin(middle z), times each normed j_k(half_width z)."""
        angles = np.multiply.outer(self.half_width, z)
        bessel = spherical_bessel(angles.ravel()) * _NORMS[:, np.newaxis]
        bessel = bessel.reshape(NODES, *angles.shape).swapaxes(0, 1)
        parts = np.stack(cos_and_sin(np.multiply.outer(self.middle, -z)), axis=1)
        waves = np.multiply(bessel[:, :, np.newaxis], parts[:, np.newaxis], order="C")
        return np.asarray(waves.reshape(-1, z.size))


def find_ends(model: Model, span: Range, years: Floats, target: float) -> Floats:
    """Return the u at which each maturity's integral may stop."""
    rungs = int(FREQUENCIES.searchsorted(span.upper * math.sqrt(years.max()))) + 1
    depth = depth_for(target, float(years.max()))
    ends = [
        find_cutoff(model, line, years[:, np.newaxis], depth, FREQUENCIES[:rungs])
        for line in span.framework.lines
    ]
    return np.asarray(np.max(ends, axis=0).clip(max=min(span.upper, max(LAST_END, span.lower))))


def integrate(
    model: Model,
    span: Range,
    maturities: Maturities,
    legs: Sequence[str],
    target: float,
    charge: Callable[[int], None],
) -> tuple[Floats, Floats]:
    """Return the legs' integrals and each one's error. `charge` is told of each part's nodes."""
    x, years, *_ = maturities.options
    lines, rows = span.framework.lines, maturities.years
    values, errors = np.zeros((len(legs), x.size)), np.full(len(legs), target)
    ends = find_ends(model, span, rows, target)
    if (end := float(ends.max())) <= span.lower:
        return values, errors
    scales = np.array([line_scale(line, x) for line in lines])
    parts = model.parts(float(years.min()), float(years.max()), end)
    for part in parts:
        # The phase's mean slope moves from the maturity's factor into the strike's wave.
        slope = part.exponent(np.mean(lines) + 1j * ends, rows, ())[0].imag / ends
        carrier, shift = maturities.straightened(slope)
        z = x + (part.offset + part.drift * years) + shift
        edges = _first_edges(part, span._replace(upper=end), rows, carrier, z)
        panels = _fit(
            part.exponent, span.framework, rows, carrier, edges, legs, target / len(parts)
        )
        charge(panels.table[0, 0].size)
        errors += panels.errors
        if panels.middle.size:
            table = panels.table.reshape(rows.size, len(legs) * len(lines), -1).view(np.float64)
            sums, rounding = maturities.sums(table, panels, z, target / len(parts))
            values += (sums.reshape(len(legs), len(lines), -1) * scales).sum(axis=1)
            errors += rounding.reshape(len(legs), -1).sum(axis=1)
    if span.lower < _TINY and 1 in lines:  # X may have weight too far out for any panel to see
        errors += np.abs(model.exponent(np.array([1 + 1j * _TINY]), rows, ())[0]).max()
    if end < span.upper and end >= LAST_END:  # cut short before it had decayed
        errors += np.abs(_sample(model.exponent, span.framework, rows, end, legs)) * end
    return values, errors


def _sample(
    exponent: Exponent, framework: Framework, years: Floats, u: float, legs: Sequence[str]
) -> Floats:
    """Return the size of each leg's integrand at one u."""
    s = np.array(framework.lines) + 1j * u
    level, *slopes = exponent(s, years[:, np.newaxis], slopes_among(legs))
    values = integrands(legs, s, np.exp(level.real) * framework.kernel(s), slopes)
    return np.asarray(np.abs(values).max(axis=(0, 2)))


def _first_edges(part: Part, span: Range, years: Floats, carrier: Floats, z: Floats) -> Floats:
    """Return edges that double from a first panel, on which no wave turns by more than a radian.

    There Filon's rule is Gauss's, to which a pole in the integrand's imaginary part does no harm.
    """
    s = np.array(span.framework.lines)[:, np.newaxis] + 1j * _TINY
    means = part.exponent(s, years, ())[0].imag / _TINY - carrier
    frequency = max(np.fmin(np.abs(means).max() + np.abs(z).max(), 1 / _TINY), 4.0)
    doubling = 2.0 ** np.arange(-math.ceil(math.log2(frequency)) + 1, math.log2(span.upper))
    inner = np.union1d(doubling, spike_edges(part)) if part.ripples_until else doubling
    inner = inner[(inner > span.lower) & (inner < span.upper)]
    return np.concatenate([[span.lower], inner, [span.upper]])


def spike_edges(part: Part) -> Floats:
    """Return edges so close that no spike of a part can hide between a panel's nodes."""
    width = NODES * part.spike_width
    return np.arange(width, part.ripples_until, width) if part.ripples_until else np.empty(0)


def _fit(
    exponent: Exponent,
    framework: Framework,
    years: Floats,
    carrier: Floats,
    edges: Floats,
    legs: Sequence[str],
    target: float,
) -> _Panels:
    """Halve panels until their polynomials are within the target, or only rounding is left."""
    lines = np.array(framework.lines)[:, np.newaxis, np.newaxis]
    years, carrier = years.reshape(-1, 1, 1, 1), carrier.reshape(-1, 1, 1, 1)
    left, right = edges[:-1], edges[1:]
    kept, errors, allowed_panels = [], np.zeros(len(legs)), _MAX_PANELS
    while left.size:
        middle, half_width = (left + right) / 2, (right - left) / 2
        u = middle[:, np.newaxis] + half_width[:, np.newaxis] * _POINTS
        s = lines + 1j * u
        level, *slopes = exponent(s, years, slopes_among(legs))
        weights = framework.kernel(s) * (2 / math.pi * half_width[:, np.newaxis])
        values = integrands(legs, s, exp(level - 1j * u * carrier) * weights, slopes)

        # Multiplying by u hides the pole at 0, which matters only where the rule is Gauss's.
        last_terms = (values * (u / right[:, np.newaxis])) @ _FIT[:, -2:]
        tails = np.abs(last_terms).sum(axis=-1) * _NORMS[-1]
        noise = (np.abs(values) * (2 + np.abs(level))[:, np.newaxis]) @ (EPSILON / 2 * _WEIGHTS)
        rough = (tails > target + 16 * noise).any(axis=(0, 1, 2))
        allowed_panels -= 2 * int(rough.sum())
        rough &= allowed_panels > 0
        # The first term left out is far below the tail, and the nodes' rounding errors part cancel.
        errors += np.maximum(tails / 16, noise / 3)[..., ~rough].sum(axis=(2, 3)).max(axis=0)
        keep = ~rough & ~(noise.max(axis=(0, 1, 2)) < EPSILON * target / 16)
        kept.append((middle[keep], half_width[keep], values[:, :, :, keep] @ _FIT))
        left = np.concatenate([left[rough], middle[rough]])
        right = np.concatenate([middle[rough], right[rough]])
    middles, half_widths, tables = zip(*kept, strict=True)
    table = np.concatenate(tables, axis=3)
    return _Panels(np.concatenate(middles), np.concatenate(half_widths), table, errors)


_FINE_POINTS, _FINE_WEIGHTS = (values[21:] for values in leggauss(42))
_FINE_RULE = legvander(_FINE_POINTS, NODES - 1).T * _FINE_WEIGHTS
_FINE_RULE *= np.array([1, 1, -1, -1])[_DEGREES % 4, np.newaxis]


def spherical_bessel(w: Floats) -> Floats:
    """Return j_k(w) by k < NODES and w, many times faster than SciPy does one order at a time.

    Past w = NODES the recurrence is stable. Below, Gauss's rule does the defining integral exactly.
    """
    result = np.empty((NODES, w.size))
    is_near = np.abs(w) <= NODES
    if near := np.count_nonzero(is_near):
        columns = slice(None) if near == w.size else is_near
        cosine, sine = cos_and_sin(np.multiply.outer(_FINE_POINTS, w[columns]))
        result[0::2, columns] = _FINE_RULE[0::2] @ cosine
        result[1::2, columns] = _FINE_RULE[1::2] @ sine
    if near < w.size:
        (cosine, sine), inverse = cos_and_sin(w[~is_near]), 1 / w[~is_near]
        orders = [sine * inverse, (sine * inverse - cosine) * inverse]
        for k in range(1, NODES - 1):
            orders.append((2 * k + 1) * inverse * orders[k] - orders[k - 1])
        result[:, ~is_near] = orders
    return result
