"""Heston's model under MATLAB's names, and its pricers."""

from __future__ import annotations

from typing import Any

from matcompat.conventions.kinds import DateLike, RealLike, ScalarLike, TextLike
from matcompat.conventions.numeric import bounded_scalar, flag
from matcompat.fininst.calls import described_by, price, pricers_of
from matcompat.fininst.descriptions import (
    ModelDescription,
    Option,
    Parameter,
    Sensitivity,
    Settings,
)
from matcompat.models.heston import Heston

_MAX_SPEED = 1e9


def build_heston(settings: Settings, longest: float) -> Heston:
    """Return the model."""
    names = ("V0", "ThetaV", "Kappa", "SigmaV", "RhoSV", "VolRiskPremium")
    return Heston._make(map(settings.__getitem__, names))


HESTON = ModelDescription(
    name="Heston",
    parameters=(
        Parameter("V0", "The initial variance (not volatility), 0 or more.", 0, 1e6),
        Parameter("ThetaV", "The long-run variance, 0 or more.", 0, 1e6),
        Parameter("Kappa", "The variance's speed of mean reversion, 0 or more.", 0, _MAX_SPEED),
        Parameter("SigmaV", "The volatility of the variance, 0 or more.", 0, 1e6),
        Parameter("RhoSV", "The correlation of the asset and its variance, -1 to 1.", -1, 1),
    ),
    options=(
        Option(
            "VolRiskPremium", 0.0, "float, default 0",
            "Added to the speed of mean reversion, while ``Kappa * ThetaV`` stays.",
            lambda name, value: bounded_scalar(name, value, -_MAX_SPEED, _MAX_SPEED),
        ),
        Option(
            "LittleTrap", True, "bool, default True",
            "MATLAB's choice between two formulas. Here both give the model's value.", flag,
        ),
    ),
    sensitivities={
        "vega": Sensitivity("volatility", "per 1.00 of sqrt(V0)", is_never_negative=True),
        "vegalt": Sensitivity(
            "long_run_volatility", "per 1.00 of sqrt(ThetaV)", is_never_negative=True
        ),
    },
    build=build_heston,
)  # fmt: skip
_SENS_NI, _PRICE_NI, _SENS_FFT, _PRICE_FFT = pricers_of(HESTON)


@described_by(_SENS_NI)
def optSensByHestonNI(
    Rate: RealLike, AssetPrice: RealLike, Settle: DateLike, Maturity: DateLike, OptSpec: TextLike,
    Strike: RealLike, V0: ScalarLike, ThetaV: ScalarLike, Kappa: ScalarLike, SigmaV: ScalarLike,
    RhoSV: ScalarLike, *args: Any, **namevalue: Any,
) -> Any:  # fmt: skip
    """Return European option prices and sensitivities under Heston's 1993 model.

    Examples
    --------
    >>> Delta = optSensByHestonNI(
    ...     0.03, 80, "29-Jun-2017", "29-Dec-2017", "call", [76, 78, 80, 82, 84],
    ...     0.04, 0.05, 1.0, 0.2, -0.7, "DividendYield", 0.02, "OutSpec", "delta")
    >>> Delta.round(4)
    array([0.7043, 0.6433, 0.5775, 0.5083, 0.4377])
    """
    return price(_SENS_NI, locals())


@described_by(_PRICE_NI)
def optByHestonNI(
    Rate: RealLike, AssetPrice: RealLike, Settle: DateLike, Maturity: DateLike, OptSpec: TextLike,
    Strike: RealLike, V0: ScalarLike, ThetaV: ScalarLike, Kappa: ScalarLike, SigmaV: ScalarLike,
    RhoSV: ScalarLike, *args: Any, **namevalue: Any,
) -> Any:  # fmt: skip
    """Return European option prices under Heston's 1993 model.

    Examples
    --------
    >>> Price = optByHestonNI(
    ...     0.03, 80, "29-Jun-2017", "29-Dec-2017", "call", 80,
    ...     0.04, 0.05, 1.0, 0.2, -0.7, DividendYield=0.02)
    >>> round(Price, 4)
    4.7007
    """
    return price(_PRICE_NI, locals())


@described_by(_SENS_FFT)
def optSensByHestonFFT(
    Rate: RealLike, AssetPrice: RealLike, Settle: DateLike, Maturity: DateLike, OptSpec: TextLike,
    Strike: RealLike | None, V0: ScalarLike, ThetaV: ScalarLike, Kappa: ScalarLike,
    SigmaV: ScalarLike, RhoSV: ScalarLike, *args: Any, **namevalue: Any,
) -> Any:  # fmt: skip
    """Return European option prices and sensitivities under Heston's 1993 model, by the FFT.

    Examples
    --------
    >>> Price, Delta = optSensByHestonFFT(
    ...     0.03, 80, "29-Jun-2017", "29-Dec-2017", "call", 80,
    ...     0.04, 0.05, 1.0, 0.2, -0.7, OutSpec=["price", "delta"], DividendYield=0.02,
    ...     NumFFT=1024, CharacteristicFcnStep=0.065, LogStrikeStep=0.001)
    >>> round(Price, 4), round(Delta, 4)
    (4.7007, 0.5775)
    """
    return price(_SENS_FFT, locals())


@described_by(_PRICE_FFT)
def optByHestonFFT(
    Rate: RealLike, AssetPrice: RealLike, Settle: DateLike, Maturity: DateLike, OptSpec: TextLike,
    Strike: RealLike | None, V0: ScalarLike, ThetaV: ScalarLike, Kappa: ScalarLike,
    SigmaV: ScalarLike, RhoSV: ScalarLike, *args: Any, **namevalue: Any,
) -> Any:  # fmt: skip
    """Return European option prices under Heston's 1993 model, by the FFT.

    Examples
    --------
    >>> Price, StrikeOut = optByHestonFFT(
    ...     0.03, 80, "29-Jun-2017", "29-Dec-2017", "call", [],
    ...     0.04, 0.05, 1.0, 0.2, -0.7, DividendYield=0.02, nargout=2)
    >>> Price.shape, float(StrikeOut[2048]), float(Price[2048].round(4))
    ((4096,), 80.0, 4.7008)
    """
    return price(_PRICE_FFT, locals())
