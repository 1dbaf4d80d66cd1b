"""Heston's model under MATLAB's names, and its pricers."""

from typing import Any

from matcompat.conventions.kinds import DateLike, RealLike, TextLike
from matcompat.conventions.numeric import bounded_scalar, flag
from matcompat.fininst.calls import price, pricer_of
from matcompat.fininst.descriptions import ModelDescription, Option, Parameter, Settings
from matcompat.fininst.fft import FFT
from matcompat.fininst.integration import INTEGRATION
from matcompat.models.heston import Heston

_MAX_SPEED = 1e9


def build_heston(settings: Settings, longest: float) -> Heston:
    """Return the model."""
    names = ("V0", "ThetaV", "Kappa", "SigmaV", "RhoSV", "VolRiskPremium")
    return Heston(*(settings[name] for name in names))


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
    vegas={"vega": "volatility", "vegalt": "long_run_volatility"},
    vega_help="vega (per 1.00 of sqrt(V0)), vegalt (per 1.00 of sqrt(ThetaV))",
    build=build_heston,
)  # fmt: skip


@pricer_of(HESTON, INTEGRATION)
def optSensByHestonNI(
    Rate: RealLike, AssetPrice: RealLike, Settle: DateLike, Maturity: DateLike, OptSpec: TextLike,
    Strike: RealLike, V0: RealLike, ThetaV: RealLike, Kappa: RealLike, SigmaV: RealLike,
    RhoSV: RealLike, *args: Any, **namevalue: Any,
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
    return price(optSensByHestonNI, locals())


@pricer_of(HESTON, INTEGRATION)
def optByHestonNI(
    Rate: RealLike, AssetPrice: RealLike, Settle: DateLike, Maturity: DateLike, OptSpec: TextLike,
    Strike: RealLike, V0: RealLike, ThetaV: RealLike, Kappa: RealLike, SigmaV: RealLike,
    RhoSV: RealLike, *args: Any, **namevalue: Any,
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
    return price(optByHestonNI, locals())


@pricer_of(HESTON, FFT)
def optSensByHestonFFT(
    Rate: RealLike, AssetPrice: RealLike, Settle: DateLike, Maturity: DateLike, OptSpec: TextLike,
    Strike: RealLike | None, V0: RealLike, ThetaV: RealLike, Kappa: RealLike, SigmaV: RealLike,
    RhoSV: RealLike, *args: Any, **namevalue: Any,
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
    return price(optSensByHestonFFT, locals())


@pricer_of(HESTON, FFT)
def optByHestonFFT(
    Rate: RealLike, AssetPrice: RealLike, Settle: DateLike, Maturity: DateLike, OptSpec: TextLike,
    Strike: RealLike | None, V0: RealLike, ThetaV: RealLike, Kappa: RealLike, SigmaV: RealLike,
    RhoSV: RealLike, *args: Any, **namevalue: Any,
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
    return price(optByHestonFFT, locals())
