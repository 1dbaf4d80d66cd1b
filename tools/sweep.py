"""Sweep the promised domain against mpmath: python -m tools.sweep [--count N] [--seed S]."""

import argparse
import math
import sys
import warnings

import numpy as np

from matcompat import optSensByMertonNI
from tools.exact import OUTPUTS, Contract, allowed_errors, series

SETTLE = 736875
FRAMEWORKS = ("heston1993", "lewis2001")


def draw(random: np.random.Generator) -> Contract:
    """Return a contract from the domain, with its edges and the forward drawn often."""

    def spread(low: float, high: float, *edges: float) -> float:
        if random.random() < 0.25:
            return float(random.choice([low, high, *edges]))
        return math.exp(random.uniform(math.log(low), math.log(high)))

    years = round(spread(1, 10950)) / 365
    rate, dividend_yield = random.uniform(-0.05, 0.15), random.uniform(-0.03, 0.1)
    sigma, spot = spread(0.001, 2), spread(1e-3, 1e5)
    mean_jump = float(
        random.choice([-0.9, 0, 1, *random.uniform([-0.9] * 3 + [-0.02], [1] * 3 + [0.02])])
    )
    jump_vol, jump_freq = spread(0.001, 1, 0, 0), spread(0.01, 100, 0)
    moneyness = spread(0.01, 100)
    if random.random() < 0.5:  # near the no-jump forward, where gamma peaks
        drift = (rate - dividend_yield - jump_freq * mean_jump) * years
        log_moneyness = drift + 3 * sigma * math.sqrt(years) * random.normal()
        moneyness = math.exp(np.clip(log_moneyness, -math.log(100), math.log(100)))
    model = sigma, mean_jump, jump_vol, jump_freq
    return Contract(
        random.random() < 0.5, spot, spot * moneyness, years, rate, dividend_yield, *model
    )


def arguments(contract: Contract) -> list[object]:
    """Return the ten arguments of optSensByMertonNI. Years are days / 365 from this SETTLE."""
    maturity = SETTLE + round(contract.years * 365)
    kind = "call" if contract.is_call else "put"
    return [contract.rate, contract.spot, SETTLE, maturity, kind, contract.strike, *contract[6:]]


def share_of_allowance(contract: Contract) -> float:
    """Return the worst error of either framework, as a share of what the promise allows."""
    exact = np.array(series(contract))
    allowed = allowed_errors(contract.spot, contract.strike) + 1e-9 * np.abs(exact)
    results = [
        optSensByMertonNI(
            *arguments(contract),
            DividendYield=contract.dividend_yield,
            OutSpec=OUTPUTS,
            IntegrationRange=[0, math.inf],
            Framework=framework,
        )
        for framework in FRAMEWORKS
    ]
    return float(np.max(np.abs(results - exact) / allowed))


def main() -> int:
    """Print the worst contract, and fail if it breaks the promise."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=5000)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    warnings.simplefilter("error")
    random = np.random.default_rng(options.seed)
    contracts = [draw(random) for _ in range(options.count)]
    share, contract = max((share_of_allowance(contract), contract) for contract in contracts)
    print(f"{options.count} contracts: the worst error is {share:.2g} of the allowance, at")
    print(contract)
    return int(not share <= 1)


if __name__ == "__main__":
    sys.exit(main())
