"""Write the fixtures that come from mpmath: python -m tools.make_fixtures. Takes some minutes."""

import json
import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from tools.exact import OUTPUTS, Contract, allowed_errors, literal_integral, series
from tools.sweep import FRAMEWORKS, arguments, draw

FIXTURES = Path(__file__).parents[1] / "fixtures"

_BASE = Contract(True, 80, 76, 183 / 365, 0.03, 0.02, 0.16, 0.02, 0.08, 2)
_RANGE_CONTRACTS = {
    "call": _BASE,
    "far put": _BASE._replace(is_call=False, strike=200, years=30 / 365),
    "fixed jumps": _BASE._replace(sigma=0.05, mean_jump=-0.4, jump_vol=0, jump_freq=6, years=2),
}
_RANGES = [
    (1e-9, math.inf),
    (1e-9, 10),
    (0.5, 25),
    (0.01, math.inf),
    (1e-9, 6.5e6),
    (0, 3),
    (30, math.inf),
]


def write_cases(path: Path, cases: Sequence[dict[str, Any]]) -> None:
    """Write cases in the format that `matcompat verify` reads, one a line."""
    lines = ",\n".join(json.dumps(case).replace("Infinity", '"Inf"') for case in cases)
    head = '{"format": "matcompat-cases", "version": 1, "cases": ['
    path.write_text(f"{head}\n{lines}\n]}}\n", encoding="ascii")


def make_case(
    name: str, source: str, contract: Contract, values: Sequence[float], **options: Any
) -> dict[str, Any]:
    """Return a case that holds the six outputs to the accuracy promise."""
    allowed = allowed_errors(contract.spot, contract.strike)
    return {
        "id": name,
        "function": "optSensByMertonNI",
        "args": arguments(contract),
        "namevalue": {"DividendYield": contract.dividend_yield, "OutSpec": OUTPUTS, **options},
        "expected": dict(zip(OUTPUTS, values, strict=True)),
        "atol": {
            name: float(f"{error:.12g}") for name, error in zip(OUTPUTS, allowed, strict=True)
        },
        "rtol": 1e-9,
        "source": source,
        "evidence": "mpmath",
    }


def domain_cases() -> Iterator[dict[str, Any]]:
    """Yield seeded draws from the promised domain."""
    random = np.random.default_rng(1976)
    for number in range(300):
        contract = draw(random)
        source, whole = "tools/exact.py: Poisson series", [0, math.inf]
        yield make_case(
            f"domain-{number}", source, contract, series(contract), IntegrationRange=whole
        )


def range_cases() -> Iterator[dict[str, Any]]:
    """Yield the literal integrals over cut ranges."""
    for name, contract in _RANGE_CONTRACTS.items():
        for framework in FRAMEWORKS:
            for lower, upper in _RANGES:
                values = literal_integral(contract, framework, lower, upper)
                if upper == math.inf:  # the documented floor on price, gamma and vega
                    floored = zip(OUTPUTS, values, strict=True)
                    values = [
                        max(v, 0) if o in ("price", "gamma", "vega") else v for o, v in floored
                    ]
                yield make_case(
                    f"{name}, {framework}, {lower:g} to {upper:g}",
                    "tools/exact.py: quadrature of the price, differentiated numerically",
                    contract,
                    values,
                    IntegrationRange=[lower, upper],
                    Framework=framework,
                )


if __name__ == "__main__":
    write_cases(FIXTURES / "mpmath_domain.json", list(domain_cases()))
    write_cases(FIXTURES / "mpmath_ranges.json", list(range_cases()))
