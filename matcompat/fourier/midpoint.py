"""The integrals from 0 to infinity, by the midpoint rule on Lewis's line.

Over the whole range both frameworks are the same number, so one line serves. With nodes
2 pi / period apart, the rule's only error is that it adds copies of the value from a period away,
so it converges exponentially. The poles at u = +-i/2 make most of that, in closed form.
"""

import math
from collections.abc import Sequence

import numpy as np

from matcompat import elementary
from matcompat.fourier.bounds import Bounds
from matcompat.fourier.frameworks import Range, factors, integrands, slopes_among
from matcompat.fourier.model import Model
from matcompat.fourier.sums import Maturities
from matcompat.fourier.waves import UniformWaves
from matcompat.numerics import Floats


def integrate_one(
    model: Model, span: Range, bounds: Bounds, x: float, years: float, legs: Sequence[str]
) -> list[float]:
    """Return the legs of one option, less a tiny piece below the lower limit: the rule, plainly."""
    step, (framework, width, _) = 2 * math.pi / bounds.period, span
    # That piece takes one more node on each of the framework's lines, with a negative weight.
    head = [line + 0.5j * width for line in framework.lines if width > 1e-300]
    grid = 0.5 + np.arange(0.5, bounds.nodes) * (1j * step)
    s = np.concatenate([head, grid])
    weights = step / (s * (s - 1))
    weights[: len(head)] = [-width * framework.kernel(node) for node in head]
    level, *slopes = model.exponent(s, years, slopes_among(legs))
    price = weights * np.exp(level + (s * x - max(x, 0) - math.log(math.pi)))

    lesser, poles = math.exp(-abs(x)), 1 / (1 + math.exp(bounds.period / 2))
    inside = lesser * (1 - poles)
    outside = {"price": inside - poles, "asset": -poles if x > 0 else inside}
    return [
        (price.sum() if factor is None else price.dot(factor)).real + outside.get(name, 0)
        for name, factor in zip(legs, factors(legs, s, slopes), strict=True)
    ]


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

    # Outside the integral stands min(A, B), less the poles' share of A + B.
    lesser, poles = scale * scale, spread(1 / (1 + np.exp(periods / 2)))
    inside = lesser * (1 - poles)
    if "price" in legs:
        values[legs.index("price")] += inside - poles
    if "asset" in legs:
        values[legs.index("asset")] += (x <= 0) * (inside + poles) - poles
    return values, errors + target
