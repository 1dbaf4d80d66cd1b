"""The integrals from 0 to infinity, by the midpoint rule on Lewis's line.

Over the whole range both frameworks are the same number, so one line serves. With nodes
2 pi / period apart, the rule's only error is that it adds copies of the value from a period away,
so it converges exponentially. The poles at u = +-i/2 make most of that, in closed form:
they turn the A outside the integral into (1 - p) A - p B, with p = 1 / (1 + exp(period / 2)).
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from matcompat import elementary
from matcompat.fourier.bounds import Bounds
from matcompat.fourier.frameworks import Range, add_outside, factors, integrands, slopes_among
from matcompat.fourier.model import Model
from matcompat.fourier.sums import Maturities
from matcompat.fourier.waves import UniformWaves
from matcompat.numerics import Floats


def integrate_few(
    model: Model, span: Range, bounds: Bounds, x: Any, years: Any, legs: Sequence[str]
) -> Floats:
    """Return the legs less a tiny piece below the lower limit: the rule as plainly as it goes.

    The moneyness and the years are each one float, or a column.
    """
    step, (framework, width, _) = 2 * math.pi / bounds.period, span
    # That piece takes one more node on each of the framework's lines, with a negative weight.
    head = [line + 0.5j * width for line in framework.lines if width > 1e-300]
    s = np.concatenate([head, 0.5 + np.arange(0.5, bounds.nodes) * (1j * step)])
    weights = (step / math.pi) / (s * (s - 1))
    weights[: len(head)] = [-width / math.pi * framework.kernel(node) for node in head]
    level, *slopes = model.exponent(s, years, slopes_among(legs))
    price = weights * np.exp(level + (s * x - x * (x > 0)))

    terms = [price if factor is None else price * factor for factor in factors(legs, s, slopes)]
    values = np.add.reduce(terms, axis=-1, keepdims=True).real
    add_outside(values, legs, x, np.exp(-abs(x)), 1 / (1 + math.exp(bounds.period / 2)))
    return np.asarray(values.reshape(len(legs), -1))


def integrate(
    model: Model,
    maturities: Maturities,
    periods: Floats,
    nodes: int,
    x: Floats,
    legs: Sequence[str],
    target: float,
) -> tuple[Floats, Floats]:
    """Return the legs and each one's error. `periods` has one for all, or one for each run."""
    steps = (2 * math.pi) / periods
    u = np.multiply.outer(steps, np.arange(0.5, nodes))
    s = 0.5 + 1j * u
    level, *slopes = model.exponent(s, maturities.years[:, np.newaxis], slopes_among(legs))
    weights = (steps / -math.pi)[:, np.newaxis] / (u * u + 0.25)
    table = integrands(legs, s, elementary.exp(level) * weights, slopes).view(np.float64)

    spread = maturities.options.spread
    values, errors = maturities.sums(table, UniformWaves(0.5, nodes), x * spread(steps), target)
    scale = np.exp(-0.5 * np.abs(x))
    values *= scale
    add_outside(values, legs, x, scale * scale, spread(1 / (1 + np.exp(periods / 2))))
    return values, errors + target
