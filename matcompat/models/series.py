"""The legs as Merton's Poisson-weighted sum of Black-Scholes terms.

This serves the Fourier pricer where its integral cannot converge in practice.
"""

import math

import numpy as np
from scipy.special import ndtr

from matcompat.fourier.frameworks import Options
from matcompat.models import poisson
from matcompat.models.merton import Merton
from matcompat.numerics import EPSILON, Floats, blocks

TERMS_IN_CACHE = 32_768


def term_spread(model: Merton, years: Floats, jumps: Floats) -> Floats:
    """Return the standard deviation of X given the jumps, kept away from zero and infinity."""
    spread = np.hypot(model.volatility * np.sqrt(years), model.jump_volatility * np.sqrt(jumps))
    return np.clip(spread, 1e-300, 1e150)


def normal_density(d: Floats) -> Floats:
    """Return the standard normal density."""
    return np.exp(-0.5 * d * d) / math.sqrt(2 * math.pi)


def term_count(model: Merton, years: float) -> int:
    """Return the most terms that one option takes."""
    return poisson.term_count(model.expected_jumps(years))


def sum_legs(model: Merton, options: Options) -> tuple[Floats, Floats]:
    """Return the legs and their rounding errors. At zero years the diffusion is left out."""
    legs, errors = np.empty((2, 4, options.years.size))
    terms = term_count(model, float(options.years.max()))
    for part in blocks(options.years.size, TERMS_IN_CACHE // terms):
        x, years, asset, cash = options.part(part)
        asset_leg, asset_growth, density, steepness = asset * _sums(model, 1, x, years)
        cash_leg, cash_growth, _, _ = cash * _sums(model, 0, x, years)
        growth = asset_growth - cash_growth + model.volatility**2 / 2 * density
        legs[:, part] = asset_leg, cash_leg, density, growth

        # With almost no diffusion, the last digit of the moneyness can move the result.
        jump_drift = model.jump_rate * abs(model.mean_jump)
        blur = EPSILON * (1 + np.minimum(np.abs(x), 1e3) + 2 * jump_drift * years)
        growth_slope = 4 * model.jump_rate * density + model.volatility**2 * steepness
        errors[:, part] = blur * np.array([density, density, steepness, growth_slope])
    errors += 8 * EPSILON * (1 + np.abs(legs))
    errors[3] += 8 * EPSILON * min(model.jump_rate, 1e3)
    return legs, errors


def _sums(model: Merton, tilt: int, moneyness: Floats, years: Floats) -> Floats:
    """Return four sums under the asset's measure (tilt 1) or the cash's (tilt 0).

    They are the probability of exercise, its growth through the weights alone, its density, and a
    bound on that density's slope.
    """
    rate = model.tilted_rate(tilt)
    terms = poisson.terms_around_mode(rate * years)
    terms = terms.up_to_last(terms.log_weights)
    weights = terms.weights()
    x, years = moneyness[:, np.newaxis], years[:, np.newaxis]
    spread = term_spread(model, years, terms.jumps)
    drift = terms.jumps * math.log1p(model.mean_jump) - model.jump_rate * model.mean_jump * years
    d = np.clip((x + drift) / spread + (tilt - 0.5) * spread, -40, 40)
    exercise = ndtr(d)
    density = np.where(years > 0, weights * normal_density(d) / spread, 0)
    growth = rate * poisson.weight_slopes(weights) * exercise
    sums = [weights * exercise, growth, density, density * np.abs(d) / spread]
    return np.array([terms.sum(axis=1) for terms in sums])
