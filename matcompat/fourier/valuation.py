"""Prices and sensitivities of contracts, from their legs."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from matcompat.fourier.legs import Integration, Integrator, Shortfall
from matcompat.fourier.model import Model
from matcompat.numerics import Floats, LimitError, blocks, log_ratio

# The legs that each output is made of. Any other output is a slope of the model, and its own leg.
_LEGS = {
    "price": ("price",),
    "delta": ("asset",),
    "gamma": ("density",),
    "rho": ("price", "asset"),
    "theta": ("price", "asset", "years"),
}

_BATCH_SIZE = 524_288  # contracts sorted at once; bounds the working memory
_SAMPLE_SIZE = 16_384
_CONTRACTS_IN_CACHE = 8192


class Contracts(NamedTuple):
    """European options, as 1-D arrays of one length. Rates are continuously compounded."""

    spot: Floats
    strike: Floats
    years: Floats
    is_put: NDArray[np.bool_]
    rate: Floats
    dividend_yield: Floats

    def part(self, rows: slice | int | NDArray[Any]) -> "Contracts":
        """Return some of the contracts."""
        if isinstance(rows, slice) and rows == slice(0, self.years.size):
            return self
        return Contracts._make([field[rows] for field in self])

    def moneyness(self) -> Floats:
        """Return x."""
        x = log_ratio(self.spot, self.strike) + (self.rate - self.dividend_yield) * self.years
        refuse_overflow(x[np.newaxis], ["forward"], self)
        return x


def legs_of(outputs: Sequence[str]) -> list[str]:
    """Return the legs that some outputs are made of."""
    return list(dict.fromkeys(leg for name in outputs for leg in _LEGS.get(name, (name,))))


def value(
    model: Model, contracts: Contracts, integration: Integration, names: Sequence[str]
) -> tuple[Floats, Shortfall, float]:
    """Return the named outputs as rows, the shortfall, and the most left out below the range."""
    size, legs = contracts.years.size, legs_of(names)
    outputs, integrator = np.empty((len(names), size)), Integrator(model, integration, legs)
    with np.errstate(all="ignore"):  # what overflows is either harmless or refused
        if size > _BATCH_SIZE:
            sample = contracts.part(np.random.default_rng(0).integers(size, size=_SAMPLE_SIZE))
            if (sample := sample.part(sample.years > 0)).years.size:
                integrator.foresee(sample.moneyness(), sample.years, size / _SAMPLE_SIZE)
        for rows in blocks(size, _BATCH_SIZE):
            batch = contracts.part(rows)
            x, years = batch.moneyness(), batch.years
            if np.count_nonzero(years) == years.size:
                values = integrator(x, years)
            else:
                values = _legs_at_expiry(model, x, legs)
                if (live := years > 0).any():
                    values[:, live] = integrator(x[live], years[live])
            _write_outputs(outputs[:, rows], names, batch, x > 0, legs, values)
    return outputs, integrator.shortfall, integrator.left_out


def _legs_at_expiry(model: Model, x: Floats, legs: Sequence[str]) -> Floats:
    """Return the legs' limits as the years go to zero, less what a diffusion makes infinite."""
    values = np.zeros((len(legs), x.size))
    if "asset" in legs:
        values[legs.index("asset")] = (x == 0) / 2
    if "years" in legs and (series := model.series(0.0)) is not None:
        values[legs.index("years")] = series.legs(x, np.zeros(x.shape), ["years"], 1e-17)[0]
    return values


def _write_outputs(
    outputs: Floats,
    names: Sequence[str],
    contracts: Contracts,
    of_put: NDArray[np.bool_],
    legs: Sequence[str],
    values: Floats,
) -> None:
    """Write the named outputs as rows, a part at a time so that the working arrays stay small."""
    # NumPy's arithmetic is many times quicker on scalars than on arrays of one.
    for part in blocks(of_put.size, _CONTRACTS_IN_CACHE) if of_put.size > 1 else (0,):
        own = dict(zip(legs, values[:, part], strict=True))
        found = combine_legs(names, contracts.part(part), own, of_put[part])
        for row, output in enumerate(found):
            outputs[row, part] = output
    refuse_overflow(outputs, names, contracts)


def combine_legs(
    names: Sequence[str],
    contracts: Contracts,
    legs: dict[str, Floats],
    of_put: NDArray[np.bool_] | None = None,
) -> list[Floats]:
    """Return the named outputs.

    The legs are those of calls, or where `of_put` of puts, in units of max(A, B). Without `of_put`
    they are all calls', in units of A.
    """
    spot, strike, years, is_put, rate, dividend_yield = contracts
    ago = -years
    asset, cash = spot * np.exp(dividend_yield * ago), strike * np.exp(rate * ago)
    unit = asset if of_put is None else np.maximum(asset, cash)
    money = {name: leg * unit for name, leg in legs.items()}
    # Put-call parity: a call is a put and a forward.
    forwards = (0.0 if of_put is None else of_put * 1.0) - is_put
    if "asset" in money:
        if "price" in money:
            money["cash"] = money["asset"] - money["price"] + forwards * cash
        money["asset"] += forwards * asset

    def output(name: str) -> Floats:
        match name:
            case "price":
                return money["price"] + forwards * (asset - cash)
            case "delta":
                return money["asset"] / spot
            case "gamma":
                return money["density"] / spot / spot
            case "rho":
                return money["cash"] * years
            case "theta":
                return dividend_yield * money["asset"] - rate * money["cash"] - money["years"]
        return money[name]

    return [output(name) for name in names]


def refuse_overflow(results: Floats, names: Sequence[str], contracts: Contracts) -> None:
    """Refuse results that are not finite."""
    finite = np.isfinite(results)
    if np.count_nonzero(finite) < finite.size:
        output, row = np.argwhere(~finite)[0]
        spot, strike, years, _, rate, dividend_yield = contracts.part(row)
        raise LimitError(
            f"the {names[output]} for the asset price {spot:g}, the strike {strike:g}, {years:g} "
            f"years, the rate {rate:g} and the dividend yield {dividend_yield:g} overflows the "
            "limit of double precision"
        )
