"""Merton's model in mpmath: the oracle for the tests and the fixtures.

It shares no code with the package, and is written another way: as the textbook sum of
Black-Scholes prices, each at its own rate and volatility.
"""

import itertools
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import mpmath as mp

DIGITS = 30
OUTPUTS = ("price", "delta", "gamma", "vega", "rho", "theta")


class Contract(NamedTuple):
    """One option and its model."""

    is_call: bool
    spot: Any
    strike: Any
    years: Any
    rate: Any
    dividend_yield: Any
    sigma: Any
    mean_jump: Any
    jump_vol: Any
    jump_freq: Any

    def exactly(self) -> "Contract":
        """Return the same contract in mpmath's numbers."""
        return Contract(self.is_call, *map(mp.mpf, self[1:]))


def allowed_errors(spot: float, strike: float) -> list[float]:
    """Return the absolute part of the accuracy promise for the OUTPUTS; the relative is 1e-9."""
    unit = 1e-10 * max(spot, strike)
    return [unit, unit / spot, unit / spot**2, unit, unit, unit]


def series(contract: Contract) -> list[float]:
    """Return the six OUTPUTS, each as a weighted sum of Black-Scholes values."""
    with mp.workdps(DIGITS):
        is_call, spot, strike, years, rate, dividend, sigma, mean, vol, freq = contract.exactly()
        sign, tilted = (1 if is_call else -1), freq * (1 + mean)
        asset, log_jump = spot * mp.exp(-dividend * years), mp.log1p(mean)
        totals = [mp.mpf(0)] * len(OUTPUTS)
        for jumps, weight in _weights(tilted * years, freq * years):
            cash = strike * mp.exp(-(rate - freq * mean) * years - jumps * log_jump)
            deviation = mp.sqrt(sigma**2 * years + jumps * vol**2)
            d1 = mp.log(asset / cash) / deviation + deviation / 2
            asset_part = sign * asset * mp.ncdf(sign * d1)
            cash_part = sign * cash * mp.ncdf(sign * (d1 - deviation))
            curvature = asset * mp.npdf(d1) / deviation
            price = asset_part - cash_part
            ageing = price * (jumps / years - tilted) + curvature * sigma**2 / 2
            ageing += (rate - freq * mean) * cash_part - dividend * asset_part
            in_spot = price, asset_part / spot, curvature / spot**2
            term = *in_spot, curvature * sigma * years, cash_part * years, -ageing
            totals = [total + weight * value for total, value in zip(totals, term, strict=True)]
        return [float(total) for total in totals]


def series_price(contract: Contract, deviations: int = 9) -> Any:
    """Return the price alone at the current precision, for mpmath to differentiate."""
    is_call, spot, strike, years, rate, dividend, sigma, mean, vol, freq = contract.exactly()
    sign, total = (1 if is_call else -1), mp.mpf(0)
    asset = spot * mp.exp(-dividend * years)
    for jumps, weight in _weights(freq * (1 + mean) * years, freq * years, deviations):
        cash = strike * mp.exp(-(rate - freq * mean) * years) / (1 + mean) ** jumps
        deviation = mp.sqrt(sigma**2 * years + jumps * vol**2)
        d1 = mp.log(asset / cash) / deviation + deviation / 2
        value = asset * mp.ncdf(sign * d1) - cash * mp.ncdf(sign * (d1 - deviation))
        total += sign * weight * value
    return total


def _weights(mean: Any, other_mean: Any, deviations: int = 9) -> Iterator[tuple[int, Any]]:
    """Yield Poisson(mean) weights, wherever they or those of the other mean matter."""
    counts: set[int] = set()
    for centre in (float(mean), float(other_mean)):
        reach = deviations * (centre**0.5 + 3) if centre else 0
        counts.update(range(max(int(centre - reach), 0), int(centre + reach) + 1))
    for jumps in sorted(counts):
        yield jumps, mp.exp(-mean) * mean**jumps / mp.factorial(jumps)


def literal_integral(contract: Contract, framework: str, lower: float, upper: float) -> list[float]:
    """Return the six OUTPUTS when the framework's integrals run from `lower` to `upper` only."""
    # Past this point the diffusion has damped the integrand by exp(-60).
    end = min(upper, 11 / (contract.sigma * contract.years**0.5))
    with mp.workdps(40):
        ladder = [lower, *(edge for edge in (0.25, 0.5, 1, 2) if lower < edge < end)]
        edges = ladder[:-1] + mp.linspace(ladder[-1], end, int((end - ladder[-1]) / 2) + 2)
        points, weights = mp.gauss_quadrature(24, "legendre")
        nodes = [
            ((a + b) / 2 + (b - a) / 2 * point, (b - a) / 2 * weight)
            for a, b in itertools.pairwise(map(mp.mpf, edges))
            for point, weight in zip(points, weights, strict=True)
        ]
        exact, step = contract.exactly(), mp.mpf("1e-11")

        def price(field: str, shift: Any) -> Any:
            moved = exact._replace(**{field: getattr(exact, field) + shift})
            return _fourier_price(moved, framework, nodes)

        def slope(field: str) -> Any:
            return (price(field, step) - price(field, -step)) / (2 * step)

        down, middle, up = (price("spot", shift) for shift in (-step, 0, step))
        in_spot = middle, (up - down) / (2 * step), (up - 2 * middle + down) / step**2
        return [float(v) for v in (*in_spot, slope("sigma"), slope("rate"), -slope("years"))]


def _fourier_price(contract: Contract, framework: str, nodes: list[tuple[Any, Any]]) -> Any:
    is_call, spot, strike, years, rate, dividend, sigma, mean, vol, freq = contract
    asset, cash = spot * mp.exp(-dividend * years), strike * mp.exp(-rate * years)
    log_jump, drift = mp.log1p(mean) - vol**2 / 2, rate - dividend - freq * mean - sigma**2 / 2

    def characteristic(u: Any) -> Any:
        jumps = freq * (mp.exp(1j * u * log_jump - vol**2 * u**2 / 2) - 1)
        return mp.exp(
            1j * u * mp.log(spot) + years * (1j * u * drift - sigma**2 * u**2 / 2 + jumps)
        )

    def integral(shift: Any, divisor: Callable[[Any], Any]) -> Any:
        terms = (w * strike ** (-1j * u) * characteristic(u - shift) / divisor(u) for u, w in nodes)
        return mp.re(mp.fsum(terms)) / mp.pi

    if framework == "heston1993":
        first = 0.5 + integral(1j, lambda u: 1j * u) / mp.re(characteristic(mp.mpc(0, -1)))
        call = asset * first - cash * (0.5 + integral(0, lambda u: 1j * u))
    else:
        call = asset - cash / mp.sqrt(strike) * integral(0.5j, lambda u: u**2 + 0.25)
    return call if is_call else call + cash - asset
