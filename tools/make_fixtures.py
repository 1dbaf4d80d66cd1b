"""Write the fixtures that come from mpmath: python -m tools.make_fixtures [NAME ...]."""

import itertools
import json
import math
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from tools import exact_heston
from tools.exact import Contract, allowed_errors, literal_integral
from tools.sweep import DRAWS, FRAMEWORKS, AnyContract, as_call, exact_values

FIXTURES = Path(__file__).parents[1] / "fixtures"

_BASE = Contract(True, 80, 76, 183 / 365, 0.03, 0.02, 0.16, 0.02, 0.08, 2)
_RANGE_CONTRACTS = {
    "call": _BASE,
    "far put": _BASE._replace(is_call=False, strike=200, years=30 / 365),
    "fixed jumps": _BASE._replace(sigma=0.05, mean_jump=-0.4, jump_vol=0, jump_freq=6, years=2),
}
_HESTON = exact_heston.Contract(*_BASE[:6], 0.04, 0.05, 1.0, 0.2, -0.7)
_HESTON_RANGE_CONTRACTS = {
    "heston": _HESTON,
    "wild put": _HESTON._replace(is_call=False, years=2, sigma=1.5, rho=0.4, premium=0.3),
    "bates": _HESTON._replace(years=30 / 365, mean_jump=-0.4, jump_freq=6),
}
_HESTON_RANGES = [(1e-9, 10), (0.5, 25), (0, 100)]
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
    head = '{"format": "matcompat-cases", "version": 2, "cases": ['
    path.write_text(f"{head}\n{lines}\n]}}\n", encoding="ascii")


def make_case(
    name: str, source: str, contract: AnyContract, values: Sequence[float], **options: Any
) -> dict[str, Any]:
    """Return a case that holds every output to the accuracy promise."""
    function, arguments, namevalue = as_call(contract)
    outputs = namevalue["OutSpec"]
    allowed = allowed_errors(contract.spot, contract.strike, outputs)
    return {
        "id": name,
        "function": function,
        "args": arguments,
        "namevalue": namevalue | options,
        "expected": dict(zip(outputs, values, strict=True)),
        "atol": {
            name: float(f"{error:.12g}") for name, error in zip(outputs, allowed, strict=True)
        },
        "rtol": 1e-9,
        "source": source,
        "evidence": "mpmath",
    }


def domain_cases(name: str, model: str, count: int, seed: int) -> Iterator[dict[str, Any]]:
    """Yield seeded draws from a model's promised domain."""
    random = np.random.default_rng(seed)
    source = "tools/exact.py: Poisson series" if model == "merton" else "tools/exact_heston.py"
    for number in range(count):
        contract = DRAWS[model](random)
        values, whole = exact_values(contract), [0, math.inf]
        yield make_case(f"{name}-{number}", source, contract, values, IntegrationRange=whole)


def range_cases(
    contracts: Mapping[str, AnyContract], ranges: Sequence[tuple[float, float]]
) -> Iterator[dict[str, Any]]:
    """Yield the literal integrals over cut ranges."""
    for (name, contract), framework, (lower, upper) in itertools.product(
        contracts.items(), FRAMEWORKS, ranges
    ):
        outputs, end = as_call(contract)[2]["OutSpec"], upper
        if isinstance(contract, Contract):  # here the diffusion has damped it by exp(-60)
            end = min(upper, 11 / (contract.sigma * contract.years**0.5))
        values = literal_integral(contract, framework, lower, end, outputs)
        if upper == math.inf:  # the documented floor
            floored = zip(outputs, values, strict=True)
            values = [max(v, 0) if o in ("price", "gamma", "vega") else v for o, v in floored]
        yield make_case(
            f"{name}, {framework}, {lower:g} to {upper:g}",
            "tools/exact.py: quadrature of the price, differentiated numerically",
            contract,
            values,
            IntegrationRange=[lower, upper],
            Framework=framework,
        )


FILES: dict[str, Iterable[dict[str, Any]]] = {
    "mpmath_domain": domain_cases("domain", "merton", 300, 1976),
    "mpmath_ranges": range_cases(_RANGE_CONTRACTS, _RANGES),
    "mpmath_heston": domain_cases("heston", "heston", 150, 77),
    "mpmath_bates": domain_cases("bates", "bates", 150, 77),
    "mpmath_heston_ranges": range_cases(_HESTON_RANGE_CONTRACTS, _HESTON_RANGES),
}

if __name__ == "__main__":
    for file in sys.argv[1:] or FILES:
        write_cases(FIXTURES / f"{file}.json", list(FILES[file]))
