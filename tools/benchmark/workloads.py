"""The contracts that are timed: calls, under the model of MathWorks' example."""

from typing import Any, NamedTuple

import numpy as np

from matcompat import optSensByMertonNI
from tools.exact import OUTPUTS, Contract
from tools.sweep import SETTLE

MODEL = Contract(True, 80.0, 80.0, 1.0, 0.03, 0.02, 0.16, 0.02, 0.08, 2.0)


class Workload(NamedTuple):
    """Contracts as a user would pass them."""

    name: str
    spot: Any
    strike: Any
    maturity: Any
    expand: bool = False

    def ours(self, **options: Any) -> Any:
        """Make the whole public call, for all six outputs."""
        return optSensByMertonNI(
            MODEL.rate, self.spot, float(SETTLE), self.maturity, "call", self.strike, *MODEL[6:],
            DividendYield=MODEL.dividend_yield, OutSpec=OUTPUTS, ExpandOutput=self.expand,
            **options,
        )  # fmt: skip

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


def book(size: int) -> Workload:
    """Return unrelated options, from a week to three years, within 30% of the money."""
    random = np.random.default_rng(0)
    spot = random.uniform(50, 150, size)
    strike = spot * random.uniform(0.7, 1.3, size)
    maturity = float(SETTLE) + random.integers(7, 1096, size)
    return Workload(f"{size:,} contracts", spot, strike, maturity)
