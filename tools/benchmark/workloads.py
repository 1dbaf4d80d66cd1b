"""The contracts that are timed: calls, under the model of MathWorks' example or under HESTON."""

import itertools
from typing import Any, NamedTuple

import numpy as np

from matcompat import optByHestonNI, optSensByMertonNI
from tools import exact_heston
from tools.exact import OUTPUTS, Contract
from tools.sweep import SETTLE

MODEL = Contract(True, 80.0, 80.0, 1.0, 0.03, 0.02, 0.16, 0.02, 0.08, 2.0)
HESTON = exact_heston.Contract(*MODEL[:6], 0.03, 0.05, 2.0, 0.6, -0.7)

_STEPS = itertools.count()


class Workload(NamedTuple):
    """Contracts as a user would pass them."""

    name: str
    spot: Any
    strike: Any
    maturity: Any
    expand: bool = False
    is_calibration: bool = False

    def nudge(self) -> float:
        """Return a factor for the model's first parameter, which an optimiser keeps moving."""
        return 1 + 1e-15 * next(_STEPS) if self.is_calibration else 1.0

    def call(self, pricer: Any, first: float, *others: float, **options: Any) -> Any:
        """Make the whole public call."""
        return pricer(
            MODEL.rate, self.spot, float(SETTLE), self.maturity, "call", self.strike,
            first * self.nudge(), *others,
            DividendYield=MODEL.dividend_yield, ExpandOutput=self.expand, **options,
        )  # fmt: skip

    def merton(self, **options: Any) -> Any:
        """Return Merton's six outputs."""
        return self.call(optSensByMertonNI, *MODEL[6:], OutSpec=OUTPUTS, **options)

    def heston(self, **options: Any) -> Any:
        """Return Heston's prices."""
        return self.call(optByHestonNI, *HESTON[6:11], **options)

    def flat(self) -> list[Any]:
        """Return spots, strikes and years as 1-D arrays, in the order of our flattened outputs."""
        strike = self.strike[:, np.newaxis] if self.expand else self.strike
        columns = np.broadcast_arrays(self.spot, strike, (self.maturity - SETTLE) / 365)
        return [column.flatten() for column in columns]


def one_option() -> Workload:
    """Return the at-the-money option of MathWorks' example."""
    return Workload("one option", 80.0, 80.0, SETTLE + 183.0)


def surface() -> Workload:
    """Return the surface of MathWorks' example."""
    days = np.array([30.0, 92, 183, 365, 548, 730, 913, 1096])
    return Workload("100 x 8 surface", 80.0, np.arange(2.0, 201, 2), SETTLE + days, expand=True)


def chain() -> Workload:
    """Return one day's quotes, which a calibration prices again at every step."""
    days = np.array([7.0, 14, 30, 60, 91, 182, 365, 730])
    return Workload("40 x 8 chain", 80.0, np.linspace(60, 100, 40), SETTLE + days, True, True)


def book(size: int, maturities: int | None = None) -> Workload:
    """Return unrelated options, from a week to three years, within 30% of the money."""
    random = np.random.default_rng(0)
    spot = random.uniform(50, 150, size)
    strike = spot * random.uniform(0.7, 1.3, size)
    days = random.integers(7, 1096, size)
    if maturities:
        days = random.choice(np.linspace(30, 1095, maturities).round(), size)
    return Workload(f"{size:,} contracts", spot, strike, float(SETTLE) + days)


def tape(size: int) -> Workload:
    """Return intraday quotes near the money, half of them within 2.1 days of expiry."""
    random = np.random.default_rng(0)
    spot = random.uniform(97, 103, size)
    days = np.clip(random.lognormal(np.log(2.1), 0.8, size), 0.25, 96)
    strike = spot * np.exp(random.normal(0.01, 0.025, size))
    return Workload(f"tape of {size:,}", spot, strike, SETTLE + days)
