"""Sweep a model's promised domain against mpmath: python -m tools.sweep [MODEL] [--count N].

Each drawn contract is priced alone, and in a mixed batch of other contracts under the same model.
"""

import argparse
import functools
import math
import sys
import warnings
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import numpy as np
import QuantLib as ql  # noqa: N813

import matcompat
from tools import exact_heston
from tools.exact import OUTPUTS, Contract, allowed_errors, series

SETTLE = 736875
FRAMEWORKS = ("heston1993", "lewis2001")
AnyContract = Contract | exact_heston.Contract
# The batches' sizes, in turn: each side of every size at which the engine changes its ways.
BATCH_SIZES = (2, 2, 5, 40, 300, 1500, 6000, 40_000)
_OTHERS_CHECKED = 6


def _log_uniform(random: np.random.Generator, low: float, high: float, *edges: float) -> float:
    if random.random() < 0.25:
        return float(random.choice([low, high, *edges]))
    return math.exp(random.uniform(math.log(low), math.log(high)))


def draw(random: np.random.Generator) -> Contract:
    """Return a contract from the domain, with its edges and the forward drawn often."""
    draw_one = functools.partial(_log_uniform, random)
    years = round(draw_one(1, 10950)) / 365
    rate, dividend_yield = random.uniform(-0.05, 0.15), random.uniform(-0.03, 0.1)
    sigma, spot = draw_one(0.001, 2), draw_one(1e-3, 1e5)
    mean_jump = float(
        random.choice([-0.9, 0, 1, *random.uniform([-0.9] * 3 + [-0.02], [1] * 3 + [0.02])])
    )
    jump_vol, jump_freq = draw_one(0.001, 1, 0, 0), draw_one(0.01, 100, 0)
    moneyness = draw_one(0.01, 100)
    if random.random() < 0.5:  # near the no-jump forward, where gamma peaks
        drift = (rate - dividend_yield - jump_freq * mean_jump) * years
        log_moneyness = drift + 3 * sigma * math.sqrt(years) * random.normal()
        moneyness = math.exp(np.clip(log_moneyness, -math.log(100), math.log(100)))
    model = sigma, mean_jump, jump_vol, jump_freq
    return Contract(
        random.random() < 0.5, spot, spot * moneyness, years, rate, dividend_yield, *model
    )


def draw_heston(random: np.random.Generator, with_jumps: bool = False) -> exact_heston.Contract:
    """Return a contract from Heston's or Bates's domain, likewise."""
    draw_one = functools.partial(_log_uniform, random)
    years, spot = round(draw_one(1, 10950)) / 365, draw_one(1e-3, 1e5)
    rate, dividend_yield = random.uniform(-0.05, 0.15), random.uniform(-0.03, 0.1)
    rho = float(random.choice([-0.99, 0.99, *random.uniform(-0.99, 0.99, 4)]))
    model = draw_one(0.001, 1), draw_one(0.001, 1), draw_one(0.01, 20), draw_one(1e-4, 2, 2, 1), rho
    mean_jump = float(random.choice([-0.5, 0, 0.5, *random.uniform(-0.5, 0.5, 5)]))
    jumps = (
        (mean_jump, draw_one(0.001, 0.5, 0, 0), draw_one(0.01, 20, 0)) if with_jumps else (0, 0, 0)
    )
    moneyness = draw_one(0.1, 10)
    if random.random() < 0.5:
        drift = (rate - dividend_yield - jumps[2] * jumps[0]) * years
        log_moneyness = drift + math.sqrt(model[0] * years) * random.normal() * draw_one(0.01, 3)
        moneyness = math.exp(np.clip(log_moneyness, -math.log(10), math.log(10)))
    market = spot, spot * moneyness, years, rate, dividend_yield
    return exact_heston.Contract(random.random() < 0.5, *market, *model, *jumps)


DRAWS: dict[str, Any] = {
    "merton": draw,
    "heston": draw_heston,
    "bates": functools.partial(draw_heston, with_jumps=True),
}


def as_call(contract: AnyContract) -> tuple[str, list[Any], dict[str, Any]]:
    """Return the function, arguments and options. Years are days / 365 from this SETTLE."""
    name = "Merton"
    model: tuple[Any, ...] = contract[6:]
    options = {"DividendYield": contract.dividend_yield, "OutSpec": OUTPUTS}
    if isinstance(contract, exact_heston.Contract):
        name, model = ("Bates", model[:8]) if any(model[5:8]) else ("Heston", model[:5])
        options["OutSpec"] = exact_heston.OUTPUTS
        options |= {"VolRiskPremium": contract.premium} if contract.premium else {}
    maturity = SETTLE + round(contract.years * 365)
    kind = "call" if contract.is_call else "put"
    market = contract.rate, contract.spot, SETTLE, maturity, kind, contract.strike
    return f"optSensBy{name}NI", [*market, *model], options


def exact_values(contract: AnyContract) -> list[float]:
    """Return every output, from the model's oracle."""
    return series(contract) if isinstance(contract, Contract) else exact_heston.values(contract)


def quantlib_market(spot: float, rate: float, dividend_yield: float) -> tuple[Any, list[Any]]:
    """Return QuantLib's date for SETTLE, and the first three arguments of its processes."""
    today = ql.Date(29, 6, 2017)
    ql.Settings.instance().evaluationDate = today
    curves = [
        ql.YieldTermStructureHandle(ql.FlatForward(today, value, ql.Actual365Fixed()))
        for value in (rate, dividend_yield)
    ]
    return today, [*curves, ql.QuoteHandle(ql.SimpleQuote(spot))]


def quantlib_price(c: exact_heston.Contract) -> float | None:
    """Return the Heston price by QuantLib's angled contour, or None if it gives up."""
    today, market = quantlib_market(c.spot, c.rate, c.dividend_yield)
    model = ql.HestonModel(ql.HestonProcess(*market, c.v0, c.kappa, c.theta, c.sigma, c.rho))
    rule = ql.FourierIntegration.expSinh(1e-12)
    payoff = ql.PlainVanillaPayoff(ql.Option.Call if c.is_call else ql.Option.Put, c.strike)
    option = ql.VanillaOption(payoff, ql.EuropeanExercise(today + round(365 * c.years)))
    option.setPricingEngine(
        ql.AnalyticHestonEngine(model, ql.AnalyticHestonEngine.AngledContour, rule)
    )
    try:
        price = float(option.NPV())
    except RuntimeError:
        return None
    return price if math.isfinite(price) else None


def compare_with_quantlib(contracts: list[exact_heston.Contract]) -> None:
    """Print how far Heston prices are from QuantLib's, in units of the spot or strike."""
    gaps = []
    for contract in contracts:
        if (theirs := quantlib_price(contract)) is not None:
            name, arguments, options = as_call(contract)
            ours = getattr(matcompat, name)(*arguments, **options, IntegrationRange=[0, math.inf])
            gaps.append(abs(ours[0] - theirs) / max(contract.spot, contract.strike))
    print(
        f"QuantLib answers {len(gaps)}: {sum(gap <= 1e-10 for gap in gaps)} are within 1e-10 of "
        f"the spot or strike, and the largest gap is {max(gaps):.1e}"
    )


def share_of_allowance(contract: AnyContract, batch_size: int = 0, seed: int = 0) -> float:
    """Return the worst error of either framework, as a share of what the promise allows.

    In a batch the contract is held against mpmath, and a few of the others against their own
    results alone. Any warning is an error.
    """
    name, arguments, options = as_call(contract)
    options |= {"IntegrationRange": [0, math.inf], "Basis": 3}
    pricer, exact = functools.partial(getattr(matcompat, name), **options), exact_values(contract)

    def share(found: Any, truth: Any, strike: float = contract.strike) -> float:
        allowed = allowed_errors(contract.spot, strike, options["OutSpec"]) + 1e-9 * np.abs(truth)
        return float(np.max(np.abs(np.subtract(found, truth)) / allowed))

    with warnings.catch_warnings():
        warnings.simplefilter("error")
        shares = [share(pricer(*arguments, Framework=own), exact) for own in FRAMEWORKS]
        if batch_size:
            columns = _mixed_batch(contract, batch_size, np.random.default_rng(seed))
            together = np.array(pricer(*arguments[:3], *columns, *arguments[6:]))
            shares.append(share(together[:, 0], exact))
            for row in range(1, min(batch_size, 1 + _OTHERS_CHECKED)):
                own = [column[row] for column in columns]
                alone = pricer(*arguments[:3], *own, *arguments[6:])
                shares.append(share(together[:, row], alone, own[2]))
    return float(np.max(shares))


def _mixed_batch(contract: AnyContract, size: int, random: np.random.Generator) -> list[Any]:
    """Return maturities, kinds and strikes, of which the contract's are the first.

    The maturities are few or all different, and lie close to the contract's or anywhere.
    """
    own_days = round(contract.years * 365)
    distinct = size if random.random() < 0.5 else int(random.integers(2, 30))
    days = own_days * np.exp(random.choice([0.2, 1, 5]) * random.uniform(-1, 1, distinct))
    days = days.clip(1, 10950)[random.integers(distinct, size=size)]
    widest = 100 if isinstance(contract, Contract) else 10
    strikes = contract.strike * np.exp(random.choice([0.02, 0.3, 2]) * random.normal(size=size))
    strikes = strikes.clip(contract.spot / widest, contract.spot * widest)
    kinds = random.choice(["call", "put"], size)
    days[0], kinds[0], strikes[0] = own_days, "call" if contract.is_call else "put", contract.strike
    return [SETTLE + days, kinds, strikes]


def main() -> int:
    """Print the worst error for each size of batch, and fail if one breaks the promise."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", nargs="?", choices=DRAWS, default="merton")
    parser.add_argument("--count", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    random = np.random.default_rng(options.seed)
    contracts = [DRAWS[options.model](random) for _ in range(options.count)]
    sizes = np.resize(BATCH_SIZES, options.count)
    with ProcessPoolExecutor() as pool:
        found = pool.map(share_of_allowance, contracts, sizes.tolist(), range(options.count))
        shares = np.array(list(found))
    for size in np.unique(sizes):
        print(f"batches of {size:,}: the worst error is {shares[sizes == size].max():.2g}")
    worst = int(np.argmax(shares))
    print(f"{options.count} batches: the worst error is {shares[worst]:.2g} of the allowance, at")
    print(f"{contracts[worst]}, in a batch of {sizes[worst]} with the seed {worst}")
    if options.model == "heston":
        compare_with_quantlib(contracts)
    return int(not shares[worst] <= 1)


if __name__ == "__main__":
    sys.exit(main())
