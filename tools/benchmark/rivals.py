"""What a user could pick instead. Each takes 1-D spots, strikes and years of calls."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import QuantLib as ql  # noqa: N813
from scipy.special import ndtr

from matcompat import reference
from tools.benchmark.workloads import HESTON, MODEL
from tools.sweep import quantlib_market

RATE, YIELD, SIGMA, MEAN_JUMP, JUMP_VOL, JUMP_FREQ = MODEL[4:]
LOG_JUMP = math.log1p(MEAN_JUMP)


def baseline(spot: Any, strike: Any, years: Any) -> Any:
    """Return six outputs by a Poisson series in cache-sized blocks, with no dates and no checks."""
    outputs = np.empty((6, spot.size))
    for first in range(0, spot.size, 8192):
        rows = slice(first, first + 8192)
        outputs[:, rows] = _series(spot[rows], strike[rows], years[rows])
    return outputs


def _series(spot: Any, strike: Any, years: Any) -> tuple[Any, ...]:
    asset, cash = spot * np.exp(-YIELD * years), strike * np.exp(-RATE * years)
    cash_mean = JUMP_FREQ * years
    asset_mean = cash_mean * (1 + MEAN_JUMP)
    asset_term, cash_term = asset * np.exp(-asset_mean), cash * np.exp(-cash_mean)
    variance = SIGMA**2 * years
    centre = np.log(asset / cash) - MEAN_JUMP * cash_mean + variance / 2
    received_sum: Any = 0.0
    paid_sum = by_jumps = curvature = received_sum
    largest = float(asset_mean.max())
    for jumps in range(int(largest + 7 * math.sqrt(largest) + 6)):
        deviation = np.sqrt(variance + jumps * JUMP_VOL**2)
        d1 = (centre + jumps * (LOG_JUMP + JUMP_VOL**2 / 2)) / deviation
        received, paid = asset_term * ndtr(d1), cash_term * ndtr(d1 - deviation)
        received_sum, paid_sum = received_sum + received, paid_sum + paid
        by_jumps = by_jumps + jumps * (received - paid)
        curvature = curvature + asset_term * np.exp(-0.5 * d1 * d1) / deviation
        asset_term = asset_term * asset_mean * (1 / (jumps + 1))
        cash_term = cash_term * cash_mean * (1 / (jumps + 1))
    curvature = curvature / math.sqrt(2 * math.pi)
    theta = (asset_mean * received_sum - cash_mean * paid_sum - by_jumps) / years
    theta += YIELD * received_sum - RATE * paid_sum - SIGMA**2 / 2 * curvature
    in_spot = received_sum - paid_sum, received_sum / spot, curvature / spot**2
    return *in_spot, SIGMA * years * curvature, years * paid_sum, theta


def quad_port(spot: Any, strike: Any, years: Any) -> Any:
    """Return six outputs by `matcompat.reference`, which is SciPy's quad on each option."""
    options: dict[str, Any] = {"DividendYield": YIELD, "IntegrationRange": (0, math.inf)}
    contracts = zip(spot.tolist(), strike.tolist(), years.tolist(), strict=True)
    return np.transpose(
        [reference.merton(RATE, s, t, "call", k, *MODEL[6:], **options) for s, k, t in contracts]
    )


def quantlib_merton(spot: Any, strike: Any, years: Any) -> Callable[[], Any]:
    """Return a pricer by an adaptive BatesEngine with almost no vol-of-vol."""
    diffusion = SIGMA**2, 1.0, SIGMA**2, 1e-8, 0.0
    jumps = JUMP_FREQ, LOG_JUMP - JUMP_VOL**2 / 2, JUMP_VOL
    today, market = quantlib_market(1.0, RATE, YIELD)
    model = ql.BatesModel(ql.BatesProcess(*market, *diffusion, *jumps))
    return _quantlib_pricer(ql.BatesEngine(model, 1e-10, 100_000), today, spot, strike, years)


def quantlib_heston(spot: Any, strike: Any, years: Any) -> Callable[[], Any]:
    """Return a pricer by QuantLib's fastest Heston engine."""
    today, market = quantlib_market(1.0, RATE, YIELD)
    parameters = HESTON.v0, HESTON.kappa, HESTON.theta, HESTON.sigma, HESTON.rho
    model = ql.HestonModel(ql.HestonProcess(*market, *parameters))
    return _quantlib_pricer(ql.ExponentialFittingHestonEngine(model), today, spot, strike, years)


def quantlib_one(strike: float, variance: float) -> float:
    """Return one Heston price on a spot of 80 at 183 days, building every object for it."""
    today, market = quantlib_market(80.0, RATE, YIELD)
    parameters = variance, HESTON.kappa, HESTON.theta, HESTON.sigma, HESTON.rho
    model = ql.HestonModel(ql.HestonProcess(*market, *parameters))
    payoff = ql.PlainVanillaPayoff(ql.Option.Call, strike)
    option = ql.VanillaOption(payoff, ql.EuropeanExercise(today + 183))
    option.setPricingEngine(ql.ExponentialFittingHestonEngine(model))
    return float(option.NPV())


def _quantlib_pricer(
    engine: Any, today: Any, spot: Any, strike: Any, years: Any
) -> Callable[[], Any]:
    """Build the options beforehand, on a spot of 1. QuantLib's dates are whole days."""
    options = []
    for moneyness, days in zip(strike / spot, np.maximum(np.rint(365 * years), 1), strict=True):
        payoff = ql.PlainVanillaPayoff(ql.Option.Call, moneyness)
        options.append(ql.VanillaOption(payoff, ql.EuropeanExercise(today + int(days))))
        options[-1].setPricingEngine(engine)

    def prices() -> Any:
        for option in options:
            option.recalculate()
        return spot * np.array([[option.NPV() for option in options]])

    return prices


def black_scholes(spot: Any, strike: Any, years: Any, volatility: Any) -> Any:
    """Return the textbook prices, in plain NumPy."""
    deviation = volatility * np.sqrt(years)
    d1 = (np.log(spot / strike) + RATE * years) / deviation + deviation / 2
    return spot * ndtr(d1) - strike * np.exp(-RATE * years) * ndtr(d1 - deviation)
