"""Prices and sensitivities of contracts, from their legs."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from matcompat.fourier.legs import Integration, Shortfall, compute_legs
from matcompat.models.merton import LimitError, Merton
from matcompat.numerics import Floats, blocks, log_ratio

_ASSET, _CASH, _DENSITY, _GROWTH = range(4)

# Each output, and the legs that it is made of.
OUTPUTS = {
    "price": (_ASSET, _CASH),
    "delta": (_ASSET,),
    "gamma": (_DENSITY,),
    "vega": (_DENSITY,),
    "rho": (_CASH,),
    "theta": (_ASSET, _CASH, _GROWTH),
}

_BATCH_SIZE = 524_288  # contracts sorted at once; bounds the working memory
_CONTRACTS_IN_CACHE = 16_384


class Contracts(NamedTuple):
    """European options, as 1-D arrays of one length."""

    spot: Floats
    strike: Floats
    years: Floats
    is_put: NDArray[np.bool_]

    def part(self, rows: slice | int) -> "Contracts":
        """Return some of the contracts."""
        if rows == slice(0, self.years.size):
            return self
        return Contracts(self.spot[rows], self.strike[rows], self.years[rows], self.is_put[rows])


class Market(NamedTuple):
    """Continuously compounded rates."""

    rate: float
    dividend_yield: float


def value(
    model: Merton,
    market: Market,
    contracts: Contracts,
    integration: Integration,
    names: Sequence[str],
) -> tuple[Floats, Shortfall]:
    """Return the named outputs as rows, and how far the integration fell short."""
    size = contracts.years.size
    outputs, shortfall = np.empty((len(names), size)), Shortfall()
    with np.errstate(all="ignore"):  # what overflows is either harmless or refused below
        for rows in blocks(size, _BATCH_SIZE):
            batch = contracts.part(rows)
            missed = _value_batch(model, market, batch, integration, names, size, outputs[:, rows])
            _refuse_overflow(outputs[:, rows], names, market, batch)
            shortfall = shortfall.plus(missed)
    return outputs, shortfall


def _value_batch(
    model: Merton,
    market: Market,
    batch: Contracts,
    integration: Integration,
    names: Sequence[str],
    call_size: int,
    outputs: Floats,
) -> Shortfall:
    years = batch.years
    moneyness = log_ratio(batch.spot, batch.strike) + (market.rate - market.dividend_yield) * years
    needed = {leg for name in names for leg in OUTPUTS[name]}
    batches = call_size / min(call_size, _BATCH_SIZE)
    if years.size == 1:
        legs, shortfall = compute_legs(model, integration, moneyness, years, needed, batches)
        # NumPy's arithmetic is many times quicker on scalars than on arrays of one.
        _fill(outputs[:, 0], names, model, market, batch.part(0), legs[:, 0], integration)
        return shortfall

    order = years.argsort()
    legs, shortfall = compute_legs(
        model, integration, moneyness.take(order), years.take(order), needed, batches
    )
    rank = np.empty_like(order)
    rank[order] = np.arange(order.size)
    for part in blocks(years.size, _CONTRACTS_IN_CACHE):
        own_legs = legs.T.take(rank[part], axis=0).T
        _fill(outputs[:, part], names, model, market, batch.part(part), own_legs, integration)
    return shortfall


def _in_money(market: Market, contracts: Contracts, legs: Floats) -> Floats:
    """Return the contracts' legs in units of money, from those of calls in units of max(A, B)."""
    spot, strike, years, is_put = contracts
    asset = spot * np.exp(-market.dividend_yield * years)
    cash = strike * np.exp(-market.rate * years)
    money: Floats = np.multiply(legs, np.maximum(asset, cash), order="C")
    if np.count_nonzero(years == 0):  # at expiry the payoff is known to the last digit
        exercised = (1 + np.sign(spot - strike)) / 2
        np.copyto(money[:2], [exercised * spot, exercised * strike], where=years == 0)
    if np.count_nonzero(is_put):  # put-call parity
        money[0] -= is_put * asset
        money[1] -= is_put * cash
    return money


def _fill(
    outputs: Floats,
    names: Sequence[str],
    model: Merton,
    market: Market,
    contracts: Contracts,
    legs: Floats,
    integration: Integration,
) -> None:
    """Write the named outputs, given the legs of the calls."""
    spot, _, years, _ = contracts
    money = _in_money(market, contracts, legs)
    asset_leg, cash_leg, growth = money[_ASSET], money[_CASH], money[_GROWTH]
    # Only an integral that runs to infinity stands for a value that cannot be negative.
    floor = 0.0 if integration.upper == math.inf else -math.inf
    density = np.maximum(money[_DENSITY], floor)
    for row, name in enumerate(names):
        match name:
            case "price":
                outputs[row] = np.maximum(asset_leg - cash_leg, floor)
            case "delta":
                outputs[row] = asset_leg / spot
            case "gamma":
                outputs[row] = density / spot / spot
            case "vega":
                outputs[row] = density * years * model.volatility
            case "rho":
                outputs[row] = cash_leg * years
            case "theta":
                outputs[row] = market.dividend_yield * asset_leg - market.rate * cash_leg - growth


def _refuse_overflow(
    results: Floats, names: Sequence[str], market: Market, contracts: Contracts
) -> None:
    finite = np.isfinite(results)
    if np.count_nonzero(finite) < finite.size:
        output, row = np.argwhere(~finite)[0]
        raise LimitError(
            f"the {names[output]} for the asset price {contracts.spot[row]:g}, the strike "
            f"{contracts.strike[row]:g}, {contracts.years[row]:g} years and the dividend yield "
            f"{market.dividend_yield:g} overflows the limit of double precision"
        )
