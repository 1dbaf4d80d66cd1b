"""Merton's model in mpmath: the oracle for the tests and the fixtures.

It shares no code with the package, and is written another way: as the textbook sum of
Black-Scholes prices, each at its own rate and volatility.
"""

import itertools
from collections.abc import Callable, Iterator, Sequence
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

    def bumped(self, output: str, step: Any) -> "Contract":
        """Return the contract with vega's volatility moved."""
        return self._replace(sigma=self.sigma + step)

    def exponent(self, s: Any) -> Any:
        """Return ln E[(S_T / forward)^s]."""
        log_jump = mp.log1p(self.mean_jump) - self.jump_vol**2 / 2
        jumps = mp.exp(s * log_jump + self.jump_vol**2 * s**2 / 2) - 1 - s * self.mean_jump
        return self.years * (self.sigma**2 * (s**2 - s) / 2 + self.jump_freq * jumps)


def allowed_errors(spot: float, strike: float, outputs: Sequence[str] = OUTPUTS) -> list[float]:
    """Return the absolute part of the accuracy promise; the relative is 1e-9."""
    unit = 1e-10 * max(spot, strike)
    return [unit / spot ** {"delta": 1, "gamma": 2}.get(name, 0) for name in outputs]


def series(contract: Contract) -> list[float]:
    """Return the six OUTPUTS, each as a weighted sum of Black-Scholes values."""
    with mp.workdps(DIGITS):
        is_call, spot, strike, years, rate, dividend, sigma, mean, vol, freq = contract.exactly()
        sign, tilted = (1 if is_call else -1), freq * (1 + mean)
        asset, log_jump = spot * mp.exp(-dividend * years), mp.log1p(mean)
        totals = [mp.mpf(0)] * len(OUTPUTS)
        for jumps, weight in poisson_weights(tilted * years, freq * years):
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
    for jumps, weight in poisson_weights(freq * (1 + mean) * years, freq * years, deviations):
        cash = strike * mp.exp(-(rate - freq * mean) * years) / (1 + mean) ** jumps
        deviation = mp.sqrt(sigma**2 * years + jumps * vol**2)
        d1 = mp.log(asset / cash) / deviation + deviation / 2
        value = asset * mp.ncdf(sign * d1) - cash * mp.ncdf(sign * (d1 - deviation))
        total += sign * weight * value
    return total


def poisson_weights(mean: Any, other_mean: Any, deviations: int = 9) -> Iterator[tuple[int, Any]]:
    """Yield Poisson(mean) weights, wherever they or those of the other mean matter."""
    counts: set[int] = set()
    for centre in (float(mean), float(other_mean)):
        half_width = deviations * (centre**0.5 + 3) if centre else 0
        counts.update(range(max(int(centre - half_width), 0), int(centre + half_width) + 1))
    for jumps in sorted(counts):
        yield jumps, mp.exp(-mean) * mean**jumps / mp.factorial(jumps)


def literal_integral(
    contract: Any, framework: str, lower: float, end: float, outputs: Sequence[str] = OUTPUTS
) -> list[float]:
    """Return the outputs of either oracle's contract, integrated from `lower` to a finite `end`."""
    with mp.workdps(50):
        ladder = [lower, *(edge for edge in (0.25, 0.5, 1, 2) if lower < edge < end)]
        edges = ladder[:-1] + mp.linspace(ladder[-1], end, int((end - ladder[-1]) / 2) + 2)
        points, weights = mp.gauss_quadrature(24, "legendre")
        nodes = [
            ((a + b) / 2 + (b - a) / 2 * point, (b - a) / 2 * weight)
            for a, b in itertools.pairwise(map(mp.mpf, edges))
            for point, weight in zip(points, weights, strict=True)
        ]
        exact, step = contract.exactly(), mp.mpf("1e-11")

        def price(name: str, shift: Any) -> Any:
            if name.startswith("vega"):
                return _fourier_price(exact.bumped(name, shift), framework, nodes)
            moved = exact._replace(**{name: getattr(exact, name) + shift})
            return _fourier_price(moved, framework, nodes)

        def slope(name: str) -> Any:
            return (price(name, step) - price(name, -step)) / (2 * step)

        down, middle, up = (price("spot", shift) for shift in (-step, 0, step))
        in_spot = middle, (up - down) / (2 * step), (up - 2 * middle + down) / step**2
        others = slope("vega"), slope("rate"), -slope("years"), *map(slope, outputs[6:])
        return [float(value) for value in (*in_spot, *others)]


def _fourier_price(contract: Any, framework: str, nodes: list[tuple[Any, Any]]) -> Any:
    is_call, spot, strike, years, rate, dividend = contract[:6]
    asset, cash = spot * mp.exp(-dividend * years), strike * mp.exp(-rate * years)
    forward = spot * mp.exp((rate - dividend) * years)

    def characteristic(u: Any) -> Any:
        return mp.exp(1j * u * mp.log(forward) + contract.exponent(1j * u))

    def integral(shift: Any, divisor: Callable[[Any], Any]) -> Any:
        terms = (w * strike ** (-1j * u) * characteristic(u - shift) / divisor(u) for u, w in nodes)
        return mp.re(mp.fsum(terms)) / mp.pi

    if framework == "heston1993":
        first = 0.5 + integral(1j, lambda u: 1j * u) / forward
        call = asset * first - cash * (0.5 + integral(0, lambda u: 1j * u))
    else:
        call = asset - cash / mp.sqrt(strike) * integral(0.5j, lambda u: u**2 + 0.25)
    return call if is_call else call + cash - asset
