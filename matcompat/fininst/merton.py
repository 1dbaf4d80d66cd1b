"""optSensByMertonNI and optByMertonNI: read the arguments, call `merton`, shape the results."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from matcompat.conventions.errors import AccuracyWarning, ArgumentError, InputError, warn
from matcompat.conventions.namevalue import read_options
from matcompat.conventions.numeric import (
    bounded_scalar,
    extremes,
    finite_scalar,
    flag,
    positive_array,
    whole_scalar,
)
from matcompat.conventions.shapes import bare_or_tuple, output_count
from matcompat.conventions.words import choice, choice_array
from matcompat.dates.arguments import read_contract_dates
from matcompat.dates.bases import BASES, LAST_BASIS
from matcompat.dates.maturities import years_to_maturity
from matcompat.fininst.layout import lay_out, read_range
from matcompat.fourier import valuation
from matcompat.fourier.frameworks import HESTON, LEWIS
from matcompat.fourier.legs import Integration
from matcompat.models.merton import MAX_EXPECTED_JUMPS, LimitError, Merton

__all__ = ["optByMertonNI", "optSensByMertonNI"]

PRICE_DEFAULTS: Mapping[str, Any] = {
    "Basis": 0,
    "DividendYield": 0.0,
    "AbsTol": 1e-10,
    "RelTol": 1e-6,
    "IntegrationRange": np.array([1e-9, math.inf]),
    "Framework": "heston1993",
    "ExpandOutput": False,
}
SENSITIVITY_DEFAULTS: Mapping[str, Any] = {**PRICE_DEFAULTS, "OutSpec": "price"}
OUTPUT_NAMES = tuple(valuation.OUTPUTS)

_FRAMEWORKS = {"heston1993": HESTON, "lewis2001": LEWIS}
FRAMEWORK_NAMES = tuple(_FRAMEWORKS)

_MAX_VOLATILITY = 100.0
_MAX_MEAN_JUMP = 1e6
_MAX_JUMP_FREQ = 1e9


def optSensByMertonNI(
    Rate: Any,
    AssetPrice: Any,
    Settle: Any,
    Maturity: Any,
    OptSpec: Any,
    Strike: Any,
    Sigma: Any,
    MeanJ: Any,
    JumpVol: Any,
    JumpFreq: Any,
    *args: Any,
    **namevalue: Any,
) -> Any:
    """Return European option prices and sensitivities under Merton's 1976 jump diffusion.

    `AssetPrice`, `Settle`, `Maturity`, `OptSpec` and `Strike` are scalars, or vectors of one
    length N. Rows and columns pair up; only `ExpandOutput` makes a grid.

    Parameters
    ----------
    Rate : float
        The risk-free rate, continuously compounded.
    AssetPrice : float or vector
        The price of the underlying asset, above 0.
    Settle, Maturity : date or vector of dates
        Serial date numbers, text or datetimes; `Settle` is before `Maturity`.
    OptSpec : {'call', 'put'} or vector of them
        In any letter case.
    Strike : float or vector
        Above 0. Under `ExpandOutput` it may also be a rows-by-columns matrix.
    Sigma : float
        The volatility of the diffusion alone, above 0.
    MeanJ : float
        The mean of the relative jump J (not of ln(1 + J)), above -1.
    JumpVol : float
        The standard deviation of ln(1 + J), 0 or more.
    JumpFreq : float
        Jumps a year, 0 or more.
    *args, **namevalue
        The options below, as MATLAB's pairs (``'Basis', 7``), as keywords, or both. Names match in
        any letter case and by unambiguous prefix; the last of a repeated name wins.

    Returns
    -------
    float, ndarray or tuple of them
        One output bare, several as a tuple in the order of `OutSpec`. Each is a float if the five
        inputs above are plain scalars, of shape (N,) if some are 1-D, of shape (N, 1) if any is
        2-D, and of shape (rows, columns) under `ExpandOutput`.

    Other Parameters
    ----------------
    Basis : int, default 0
        The day-count basis, 0 to 13; the time to maturity is ``yearfrac(Settle, Maturity, Basis)``.
    DividendYield : float, default 0
        Continuously compounded.
    OutSpec : str or list of str, default 'price'
        Any of price, delta, gamma, vega (per 1.00 of `Sigma`), rho (per 1.00 of `Rate`) and theta
        (per year of passing time).
    AbsTol, RelTol : float, default 1e-10 and 1e-6
        Each integral is within ``max(AbsTol, RelTol * |integral|)``, in units of the larger of the
        discounted asset price and strike.
    IntegrationRange : two floats, default [1e-9, inf]
        Taken literally. ``[0, inf]`` gives the model's exact value.
    Framework : {'heston1993', 'lewis2001'}, default 'heston1993'
        The Fourier representation.
    ExpandOutput : bool, default False
        Put the strikes down the rows, and the other four inputs across the columns.
    nargout : int, optional
        Return only the first so many outputs.

    Raises
    ------
    InputError
        A ValueError that names the argument, the rule and the value.

    Warns
    -----
    AccuracyWarning
        If a tolerance was not reached.
    DateWarning
        If a serial date looks like Excel's.

    Examples
    --------
    >>> Delta = optSensByMertonNI(
    ...     0.03, 80, "29-Jun-2017", "29-Dec-2017", "call", [76, 78, 80, 82, 84],
    ...     0.16, 0.02, 0.08, 2, "DividendYield", 0.02, "OutSpec", "delta")
    >>> Delta.round(4)
    array([0.6727, 0.6013, 0.5283, 0.4565, 0.3883])
    """  # fmt: skip
    nargout = namevalue.pop("nargout", None)
    options = read_options(args, namevalue, SENSITIVITY_DEFAULTS)
    names = read_output_names(options["OutSpec"])
    model = _read_model(Sigma, MeanJ, JumpVol, JumpFreq)
    contract = (AssetPrice, Settle, Maturity, OptSpec, Strike)
    return _price(model, Rate, contract, options, names, nargout)


def optByMertonNI(
    Rate: Any,
    AssetPrice: Any,
    Settle: Any,
    Maturity: Any,
    OptSpec: Any,
    Strike: Any,
    Sigma: Any,
    MeanJ: Any,
    JumpVol: Any,
    JumpFreq: Any,
    *args: Any,
    **namevalue: Any,
) -> Any:
    """Return European option prices under Merton's 1976 jump diffusion.

    This is `optSensByMertonNI` without `OutSpec`; see there for the details.

    Parameters
    ----------
    Rate, AssetPrice, Settle, Maturity, OptSpec, Strike
        The market and the contracts.
    Sigma, MeanJ, JumpVol, JumpFreq : float
        The model.
    *args, **namevalue
        Basis, DividendYield, AbsTol, RelTol, IntegrationRange, Framework and ExpandOutput.

    Returns
    -------
    float or ndarray
        The prices.

    Examples
    --------
    >>> Price = optByMertonNI(0.03, 80, "29-Jun-2017", "29-Dec-2017", "call", 80,
    ...                       0.16, 0.02, 0.08, 2, DividendYield=0.02)
    >>> round(Price, 4)
    4.56
    """  # fmt: skip
    nargout = namevalue.pop("nargout", None)
    options = read_options(args, namevalue, PRICE_DEFAULTS)
    model = _read_model(Sigma, MeanJ, JumpVol, JumpFreq)
    contract = (AssetPrice, Settle, Maturity, OptSpec, Strike)
    return _price(model, Rate, contract, options, ["price"], nargout)


def read_output_names(OutSpec: Any) -> list[str]:
    """Return the outputs that an OutSpec asks for, in lower case."""
    places = choice_array("OutSpec", OutSpec, OUTPUT_NAMES).ravel(order="F").tolist()
    if not places:
        raise ArgumentError("OutSpec", "must name at least one output", OutSpec)
    return [OUTPUT_NAMES[place] for place in places]


def _read_model(Sigma: Any, MeanJ: Any, JumpVol: Any, JumpFreq: Any) -> Merton:
    return Merton(
        volatility=bounded_scalar("Sigma", Sigma, 0, _MAX_VOLATILITY, strict=True),
        mean_jump=bounded_scalar("MeanJ", MeanJ, -1, _MAX_MEAN_JUMP, strict=True),
        jump_volatility=bounded_scalar("JumpVol", JumpVol, 0, _MAX_VOLATILITY),
        jump_rate=bounded_scalar("JumpFreq", JumpFreq, 0, _MAX_JUMP_FREQ),
    )


def _read_integration(options: Mapping[str, Any]) -> Integration:
    return Integration(
        _FRAMEWORKS[choice("Framework", options["Framework"], FRAMEWORK_NAMES)],
        *read_range("IntegrationRange", options["IntegrationRange"]),
        absolute=bounded_scalar("AbsTol", options["AbsTol"], 0),
        relative=bounded_scalar("RelTol", options["RelTol"], 0),
    )


def _read_contracts(
    contract: Sequence[Any], options: Mapping[str, Any]
) -> tuple[valuation.Contracts, tuple[int, ...]]:
    AssetPrice, Settle, Maturity, OptSpec, Strike = contract
    vectors: dict[str, Any] = {
        "AssetPrice": positive_array("AssetPrice", AssetPrice),
        "Settle": read_contract_dates("Settle", Settle),
        "Maturity": read_contract_dates("Maturity", Maturity),
        "OptSpec": choice_array("OptSpec", OptSpec, ("call", "put")),
    }
    strikes = positive_array("Strike", Strike)
    layout = lay_out(vectors, strikes, flag("ExpandOutput", options["ExpandOutput"]))
    basis = BASES[whole_scalar("Basis", options["Basis"], 0, LAST_BASIS)]
    contracts = valuation.Contracts(
        spot=layout.flatten(vectors["AssetPrice"]),
        strike=layout.flatten_strikes(strikes),
        years=layout.flatten(years_to_maturity(vectors["Settle"], vectors["Maturity"], basis)),
        is_put=layout.flatten(vectors["OptSpec"].astype(bool)),
    )
    return contracts, layout.shape


def _price(
    model: Merton,
    Rate: Any,
    contract: Sequence[Any],
    options: Mapping[str, Any],
    names: list[str],
    nargout: Any,
) -> Any:
    if nargout is not None:
        names = names[: output_count(nargout, len(names))]
    market = valuation.Market(
        finite_scalar("Rate", Rate), finite_scalar("DividendYield", options["DividendYield"])
    )
    integration = _read_integration(options)
    contracts, shape = _read_contracts(contract, options)
    jumps = model.expected_jumps(extremes(contracts.years)[1])
    if jumps > MAX_EXPECTED_JUMPS:
        rule = (
            "times the years to maturity (and times 1 + MeanJ, if MeanJ is positive) must stay "
            f"within the limit of {MAX_EXPECTED_JUMPS:,.0f}, but that product is {jumps:g}"
        )
        raise ArgumentError("JumpFreq", rule, model.jump_rate)

    try:
        outputs, shortfall = valuation.value(model, market, contracts, integration, names)
    except LimitError as error:
        ends = f"[{integration.lower:g}, {integration.upper:g}]"
        raise InputError(
            f"Cannot price with Rate {market.rate:g}, Sigma {model.volatility:g}, JumpFreq "
            f"{model.jump_rate:g} and IntegrationRange {ends}: {error}"
        ) from None
    if shortfall.options:
        warn(
            f"The tolerances AbsTol {integration.absolute:g} and RelTol {integration.relative:g} "
            f"were not reached for {shortfall.options} of {contracts.years.size} contracts; the "
            f"largest error estimate is {shortfall.error:.1e} of the asset price or strike",
            AccuracyWarning,
        )
    return bare_or_tuple(
        list(outputs.reshape(len(names), *shape)) if shape else outputs[:, 0].tolist()
    )
