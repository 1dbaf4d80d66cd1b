"""The integrals over any range of u, by Filon's rule on adaptive panels.

On each panel the term is replaced by a polynomial, and its product with the phase factor is
integrated exactly:  Int P_k(t) exp(iwt) dt = 2 i^k j_k(w),  for Legendre's polynomials and the
spherical Bessel functions. So the panels need not follow the phase factor, and can double in width
up to any u. That serves finite ranges, and characteristic functions that decay very slowly.

The errors, each measured for every maturity and component:

The fit: a polynomial's last coefficients. A panel is halved until they are small.
Rounding: in proportion to the terms' sizes.
Truncation: the integral stops where probes show that the rest is negligible.
Unseen weight: that of X beyond 1 / _TINY, which is a spike at u = 0 on the line 1.

tests/fourier/test_rules.py holds each above the true error, and so guards the tuned constants.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import legvander

from matcompat.elementary import cos_and_sin, exp
from matcompat.fourier import truncation
from matcompat.fourier.bessel import NODES, spherical_bessel
from matcompat.fourier.frameworks import WITH_POLES, integrands, line_scale, outside
from matcompat.fourier.model import Model, Summand
from matcompat.fourier.task import Estimate, Options, Task
from matcompat.numerics import EPSILON, Complexes, Floats, Reals, column, gauss_legendre, largest

LAST_END = 2.0**56  # beyond it, the last digit of x turns a phase factor by radians
_MAX_PANELS = 1024  # of one summand; what they leave unresolved counts as error
_TINY = 1e-100  # a u so small that Im psi(line + iu) is u times the mean of X
_NOISE = 16  # tuned: last coefficients within so many roundings cannot be made smaller
_NEXT_COEFFICIENT = 1 / 16  # tuned: the first one left out, as a share of the last two
_ROUNDING_LEFT = 2 / 3  # tuned: what the nodes' rounding errors and the sum's come to, over noise
_NEGLIGIBLE = 1 / 32  # of the target: a panel no larger is dropped, and counts as error

_POINTS, _WEIGHTS = gauss_legendre(NODES)
_DEGREES = np.arange(NODES)
_NORMS = np.sqrt(2 * _DEGREES + 1)  # j_k times this is at most 1
# From a panel's values to its Legendre coefficients, times i^k and over the norms.
_FIT = _WEIGHTS[:, np.newaxis] * legvander(_POINTS, NODES - 1) * (_NORMS / 2)
_FIT = _FIT * np.array([1, 1j, -1, -1j])[_DEGREES % 4]
_LADDER = 2.0 ** (np.arange(4, 113) / 2)  # the probes, up to LAST_END


class _Panels(NamedTuple):
    """Panels of u, and the phase factors that their coefficients meet."""

    middle: Floats
    half_width: Floats

    def frequency(self) -> float:
        return float((self.middle + self.half_width).max())

    def at(self, z: Reals) -> Floats:
        """Return exp(i middle z) times each normed j_k(half_width z), by panel and k."""
        angles = np.outer(self.half_width, z)
        bessel = spherical_bessel(angles.ravel()) * _NORMS[:, np.newaxis]
        bessel = bessel.reshape(NODES, *angles.shape).swapaxes(0, 1)
        parts = np.stack(cos_and_sin(np.outer(self.middle, -z)), axis=1)
        phases = np.multiply(bessel[:, :, np.newaxis], parts[:, np.newaxis], order="C")
        return np.asarray(phases.reshape(-1, *np.shape(z)))


def summands(model: Model, shortest: float, longest: float, end: float) -> Sequence[Summand]:
    """Return the summands that are integrated one at a time."""
    return model.summands(shortest, longest, end) or [(model.exponent, 0.0, 0.0, np.empty(0))]


def integrate(task: Task, options: Options) -> Estimate:
    """Return the components over the task's range."""
    values, errors = integrals(task, options)
    x, cash_share = options.moneyness, task.span.framework.cash_share
    for row, name in enumerate(task.components):
        if name in WITH_POLES:
            values[row] += outside(name, x, np.exp(-abs(x)), cash_share)
    return Estimate(values, errors)


def integrals(task: Task, options: Options) -> Estimate:
    """Return the components without the terms outside the integrals."""
    (framework, lower, _), maturities = task.span, options.maturities
    ends, errors = _find_ends(task, maturities)
    if lower < _TINY and 1 in framework.lines:
        psi = task.model.exponent(np.array([1 + 1j * _TINY]), column(maturities), ())[0]
        errors += np.abs(psi[..., 0])
    values = np.zeros((len(task.components), *np.shape(options.moneyness)))
    if (end := largest(ends)) > lower:
        found = summands(task.model, -largest(-options.years), largest(options.years), end)
        own_task = task._replace(target=task.target / len(found))
        for summand in found:
            more_values, more_errors = _integrate_summand(own_task, options, summand, ends)
            values += more_values
            errors += more_errors
    return Estimate(values, list(map(options.per_option, errors)))


def _find_ends(task: Task, maturities: Reals) -> tuple[Reals, Floats]:
    """Return the u at which each maturity's integrals may stop, and what lies beyond the last."""
    _, lower, upper = task.span
    limit = min(upper, max(LAST_END, lower))
    u = np.append(_LADDER[limit > _LADDER], limit)
    # What has not decayed by LAST_END counts as one more doubling.
    widths = np.diff(u, append=min(upper, 2 * limit))
    left_out = truncation.remainders(truncation.sizes_at(task, maturities, u), widths)
    matters = ~(left_out <= task.aim(largest(maturities))).all(axis=0)
    rungs = np.minimum(matters.sum(axis=-1), u.size - 1)
    return u[rungs], left_out[..., rungs.max()]


def _integrate_summand(
    task: Task, options: Options, summand: Summand, ends: Reals
) -> tuple[Reals, Floats]:
    """Return the values by component and option, and the errors by component and maturity."""
    (framework, lower, _), years = task.span, column(options.maturities)
    exponent, offset, drift, spikes = summand
    x, lines = options.moneyness, np.array(framework.lines)
    # The phase's mean slope up to the end moves from the term into the phase factor.
    at_end = exponent(lines.mean() + 1j * np.atleast_1d(column(ends)), years, ())[0]
    carrier, shift = options.smoothed(at_end[..., 0].imag / ends)
    z = x + (offset + drift * options.years) + shift
    means = exponent(lines + 1j * _TINY, years, ())[0].imag / _TINY - column(carrier)
    edges = _first_edges(spikes, lower, largest(ends), largest(abs(means)) + largest(abs(z)))

    def terms_at(u: Floats) -> tuple[Complexes, Floats]:
        s = np.add.outer(lines, 1j * u).ravel()
        psi, *slopes = exponent(s, years, task.slopes)
        price = exp(psi - 1j * s.imag * column(carrier)) * (framework.kernel(s) / math.pi)
        terms = integrands(task.components, s, price, slopes)
        rounding = np.abs(terms) * (2 + np.abs(psi))
        return terms.reshape(-1, u.size), rounding.reshape(-1, u.size)

    panels, coefficients, fit_errors = _fit(terms_at, edges, task.target)
    shape = len(task.components), *np.shape(options.maturities), lines.size
    errors = fit_errors.reshape(shape).sum(axis=-1)
    if not panels.middle.size:
        return 0.0, errors
    # Each line has its own scale in x, so each component on each line is a row of the sum.
    terms = np.moveaxis(coefficients.reshape(*shape, -1), -2, 0)
    terms = np.ascontiguousarray(terms.reshape(-1, *terms.shape[2:]))
    sums, added = options.sums(terms, panels, z, task.target)
    by_line = zip(lines, np.reshape(sums, (lines.size, -1, *np.shape(x))), strict=True)
    values = sum(own * line_scale(line, x) for line, own in by_line)
    return values, (errors.T + np.reshape(added, (lines.size, -1)).sum(axis=0)).T


def _first_edges(spikes: Floats, lower: float, end: float, frequency: float) -> Floats:
    """Return edges that double from a first panel, on which nothing turns by over two radians.

    There Filon's rule is Gauss's, to which a pole in the integrand's imaginary part does no harm.
    """
    frequency = max(np.fmin(frequency, 1 / _TINY), 4.0)  # Lewis's poles lie 1/2 from the line
    doubling = 2.0 ** np.arange(-math.ceil(math.log2(frequency)) + 1, math.log2(end))
    inner = np.union1d(doubling, spikes[NODES::NODES])  # a node for each spike's width
    return np.concatenate([[lower], inner[(inner > lower) & (inner < end)], [end]])


def _fit(
    terms_at: Callable[[Floats], tuple[Complexes, Floats]], edges: Floats, target: float
) -> tuple[_Panels, Complexes, Floats]:
    """Halve panels until every integrand's polynomials are within the target, or within rounding.

    `terms_at` gives the integrands and their rounding errors in epsilons, by integrand and u.
    Return the panels, the coefficients by integrand, panel and degree, and each integrand's error.
    """
    left, right = edges[:-1], edges[1:]
    kept, errors, panels_left = [], [], _MAX_PANELS
    while left.size:
        middle, half_width = (left + right) / 2, (right - left) / 2
        u = column(middle) + column(half_width) * _POINTS
        terms, rounding = (values.reshape(-1, *u.shape) for values in terms_at(u.ravel()))
        terms *= column(2 * half_width)
        noise = rounding @ _WEIGHTS * (EPSILON * half_width)
        # Multiplying by u hides the pole at 0, which matters only where the rule is Gauss's.
        last_two = np.abs((terms * (u / column(right))) @ _FIT[:, -2:]).sum(axis=-1) * _NORMS[-1]

        is_rough = (last_two > target + _NOISE * noise).any(axis=0)
        panels_left -= 2 * int(is_rough.sum())
        is_halved = is_rough & (panels_left > 0)
        size = noise / (2 * EPSILON)  # at least the integral of the modulus
        is_dropped = (size < _NEGLIGIBLE * target).all(axis=0)
        fit_error = last_two * np.where(is_rough, 1, _NEXT_COEFFICIENT)
        error = np.where(is_dropped, size, np.maximum(fit_error, _ROUNDING_LEFT * noise))
        errors.append(error[:, ~is_halved].sum(axis=1))
        is_kept = ~is_halved & ~is_dropped
        kept.append((middle[is_kept], half_width[is_kept], terms[:, is_kept] @ _FIT))
        left = np.concatenate([left[is_halved], middle[is_halved]])
        right = np.concatenate([middle[is_halved], right[is_halved]])
    middles, half_widths, coefficients = zip(*kept, strict=True)
    panels = _Panels(np.concatenate(middles), np.concatenate(half_widths))
    return panels, np.concatenate(coefficients, axis=1), np.sum(errors, axis=0)
