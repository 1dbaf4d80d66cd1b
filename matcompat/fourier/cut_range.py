"""The integrals over a finite range of u, by adaptive quadrature."""

import functools
import math

import numpy as np

from matcompat.fourier import quadrature
from matcompat.fourier.bounds import Bounds
from matcompat.fourier.frameworks import Framework, Options
from matcompat.models.merton import LimitError, Merton
from matcompat.numerics import Floats, blocks

MAX_OSCILLATIONS = 500_000

_OSCILLATIONS_PER_PANEL = 2
_OPTIONS_AT_ONCE = 256
# Lewis's integrand has its mass within a few units of zero, however wide the range is.
_LADDER = 4.0 ** np.arange(256)


def breakpoints(
    model: Merton, options: Options, bounds: Bounds, lower: float, upper: float
) -> Floats:
    """Return panels from `lower` to `upper`, so narrow that no wave or spike can hide in one."""
    if lower >= upper:
        return np.array([lower])
    # Beyond some u the jumps' terms have died out, and one slow wave is left: that of no jump.
    jumps = model.expected_jumps(float(options.years[-1]))
    decay = math.sqrt(2 * (bounds.depth + math.log1p(jumps)))
    calm = decay / model.jump_volatility if model.jump_volatility else math.inf
    calm = min(max(calm, lower), upper)
    without_jumps = options.moneyness - options.years * model.jump_rate * model.mean_jump
    slow = float(np.abs(without_jumps).max() + model.volatility**2 * options.years[-1])

    stretches = [(lower, calm, bounds.frequency), (calm, upper, slow)]
    turns = [(end - start) * frequency / (2 * math.pi) for start, end, frequency in stretches]
    if not sum(turns) <= MAX_OSCILLATIONS:
        raise LimitError(
            f"the integrand oscillates {sum(turns):.2g} times from {lower:g} to {upper:g}, past "
            f"the limit of {MAX_OSCILLATIONS:,}; integrate from 0 to infinity instead"
        )
    edges = [
        np.linspace(start, end, math.ceil(count / _OSCILLATIONS_PER_PANEL) + 1)
        for (start, end, _), count in zip(stretches, turns, strict=True)
    ]
    ladder = _LADDER[(lower < _LADDER) & (upper > _LADDER)]
    return np.unique(np.concatenate([*edges, ladder, [upper]]))


def add_integral(
    model: Merton,
    framework: Framework,
    options: Options,
    panels: Floats,
    start: Floats,
    absolute: float,
    relative: float,
) -> tuple[Floats, Floats]:
    """Return `start` plus the legs' integrals over the panels, and their error estimates."""
    legs, errors = np.empty(start.shape), np.empty(start.shape)
    for part in blocks(options.years.size, _OPTIONS_AT_ONCE):
        integrand = functools.partial(framework.integrand, model, options.part(part))
        legs[:, part], errors[:, part] = quadrature.integrate(
            integrand, panels, start[:, part], absolute, relative
        )
    return legs, errors
