"""Contracts, and their prices and sensitivities from the components."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from matcompat.elementwise import operations_for
from matcompat.numerics import Floats, LimitError, Reals, log_ratio

# The components that each output is made of. Any other output is a component of its own name.
_COMPONENTS = {
    "delta": ("asset",),
    "gamma": ("density",),
    "rho": ("price", "asset"),
    "theta": ("price", "asset", "years"),
}


class Contracts(NamedTuple):
    """European options: 1-D arrays of one length, or floats. Rates are continuously compounded."""

    spot: Reals
    strike: Reals
    years: Reals
    is_put: Any
    rate: Reals
    dividend_yield: Reals

    @property
    def size(self) -> int:
        """Return the number of contracts."""
        return 1 if type(self.years) is float else int(self.years.size)

    def take(self, rows: Any) -> "Contracts":
        """Return some of the contracts as arrays; for an int, one as floats."""
        if type(self.years) is float:
            return self if type(rows) is int else self.as_arrays().take(rows)
        if type(rows) is int:
            return Contracts._make([field.item(rows) for field in self])
        return Contracts._make([field[rows] for field in self])

    def as_arrays(self) -> "Contracts":
        """Return the contracts as arrays, even if there is only one."""
        return Contracts._make(np.atleast_1d(*self)) if type(self.years) is float else self

    @property
    def is_moderate(self) -> bool:
        """Tell of one contract whether it has time left, and cannot overflow Python's floats."""
        spot, strike, years, _, rate, dividend_yield = self
        growth = (abs(rate) + abs(dividend_yield)) * years
        return bool(years and growth < 100 and 1e-100 < spot < 1e100 and 1e-100 < strike < 1e100)

    def carry(self) -> Reals:
        """Return the moneyness of a strike at the spot."""
        return (self.rate - self.dividend_yield) * self.years

    def moneyness(self) -> Reals:
        """Return x."""
        return log_ratio(self.spot, self.strike) + self.carry()

    def refuse_overflow(self, results: Floats, names: Sequence[str]) -> None:
        """Refuse results, by name and contract, that are not finite."""
        finite = np.isfinite(results)
        if np.count_nonzero(finite) < finite.size:
            output, row = np.argwhere(~finite)[0].tolist()
            spot, strike, years, _, rate, dividend_yield = self.take(row)
            raise LimitError(
                f"the {names[output]} for the asset price {spot:g}, the strike {strike:g}, "
                f"{years:g} years, the rate {rate:g} and the dividend yield {dividend_yield:g} "
                "overflows the limit of double precision"
            )

    def outputs(
        self, names: Sequence[str], components: dict[str, Reals], of_put: Any = None
    ) -> list[Reals]:
        """Return the named outputs.

        The components are those of calls, or where `of_put` of puts, in units of max(A, B). Without
        `of_put` they are all calls', in units of A.
        """
        spot, strike, years, is_put, rate, dividend = self
        ago, on = -years, operations_for(years)
        asset, cash = spot * on.exp(dividend * ago), strike * on.exp(rate * ago)
        unit = asset if of_put is None else on.maximum(asset, cash)
        money = {name: component * unit for name, component in components.items()}
        # Put-call parity: a call is a put and a forward.
        forwards = (0.0 if of_put is None else of_put * 1.0) - is_put
        if "asset" in money:
            if "price" in money:
                money["cash"] = money["asset"] - money["price"] + forwards * cash
            money["asset"] += forwards * asset
        formulas: dict[str, Callable[[], Reals]] = {
            "price": lambda: money["price"] + forwards * (asset - cash),
            "delta": lambda: money["asset"] / spot,
            "gamma": lambda: money["density"] / spot / spot,
            "rho": lambda: money["cash"] * years,
            "theta": lambda: dividend * money["asset"] - rate * money["cash"] - money["years"],
        }
        return [formulas[name]() if name in formulas else money[name] for name in names]


def components_of(outputs: Sequence[str]) -> tuple[str, ...]:
    """Return the components that some outputs are made of."""
    return tuple({own: None for name in outputs for own in _COMPONENTS.get(name, (name,))})
