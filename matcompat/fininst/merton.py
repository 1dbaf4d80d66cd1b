"""Merton's model under MATLAB's names, and its pricers."""

from __future__ import annotations

from typing import Any

from matcompat.conventions.errors import ArgumentError
from matcompat.conventions.kinds import DateLike, RealLike, ScalarLike, TextLike
from matcompat.fininst.calls import described_by, price, pricers_of
from matcompat.fininst.descriptions import ModelDescription, Parameter, Sensitivity, Settings
from matcompat.models.jumps import MAX_EXPECTED_JUMPS, Jumps
from matcompat.models.merton import Merton

JUMP_PARAMETERS = (
    Parameter(
        "MeanJ",
        "The mean of the relative jump J (not of ln(1 + J)), above -1.",
        -1,
        1e6,
        strict=True,
    ),
    Parameter("JumpVol", "The standard deviation of ln(1 + J), 0 or more.", 0, 100),
    Parameter("JumpFreq", "Jumps a year, 0 or more.", 0, 1e9),
)


def build_jumps(settings: Settings, longest: float) -> Jumps:
    """Return the jumps, unless too many of them fall within the longest maturity."""
    jumps = Jumps(settings["MeanJ"], settings["JumpVol"], settings["JumpFreq"])
    if (count := jumps.expected_count(longest)) > MAX_EXPECTED_JUMPS:
        rule = (
            "times the years to maturity (and times 1 + MeanJ, if MeanJ is positive) must stay "
            f"within the limit of {MAX_EXPECTED_JUMPS:,.0f}, but that product is {count:g}"
        )
        raise ArgumentError("JumpFreq", rule, jumps.rate)
    return jumps


MERTON = ModelDescription(
    name="Merton",
    parameters=(
        Parameter("Sigma", "The volatility of the diffusion alone, above 0.", 0, 100, strict=True),
        *JUMP_PARAMETERS,
    ),
    sensitivities={
        "vega": Sensitivity("volatility", "per 1.00 of `Sigma`", is_never_negative=True)
    },
    build=lambda settings, longest: Merton(settings["Sigma"], build_jumps(settings, longest)),
)
_SENS_NI, _PRICE_NI, _SENS_FFT, _PRICE_FFT = pricers_of(MERTON)


@described_by(_SENS_NI)
def optSensByMertonNI(
    Rate: RealLike, AssetPrice: RealLike, Settle: DateLike, Maturity: DateLike, OptSpec: TextLike,
    Strike: RealLike, Sigma: ScalarLike, MeanJ: ScalarLike, JumpVol: ScalarLike,
    JumpFreq: ScalarLike, *args: Any, **namevalue: Any,
) -> Any:  # fmt: skip
    """Return European option prices and sensitivities under Merton's 1976 jump diffusion.

    Examples
    --------
    >>> Delta = optSensByMertonNI(
    ...     0.03, 80, "29-Jun-2017", "29-Dec-2017", "call", [76, 78, 80, 82, 84],
    ...     0.16, 0.02, 0.08, 2, "DividendYield", 0.02, "OutSpec", "delta")
    >>> Delta.round(4)
    array([0.6727, 0.6013, 0.5283, 0.4565, 0.3883])
    """
    return price(_SENS_NI, locals())


@described_by(_PRICE_NI)
def optByMertonNI(
    Rate: RealLike, AssetPrice: RealLike, Settle: DateLike, Maturity: DateLike, OptSpec: TextLike,
    Strike: RealLike, Sigma: ScalarLike, MeanJ: ScalarLike, JumpVol: ScalarLike,
    JumpFreq: ScalarLike, *args: Any, **namevalue: Any,
) -> Any:  # fmt: skip
    """Return European option prices under Merton's 1976 jump diffusion.

    Examples
    --------
    >>> Price = optByMertonNI(
    ...     0.03, 80, "29-Jun-2017", "29-Dec-2017", "call", 80,
    ...     0.16, 0.02, 0.08, 2, DividendYield=0.02)
    >>> round(Price, 4)
    4.56
    """
    return price(_PRICE_NI, locals())


@described_by(_SENS_FFT)
def optSensByMertonFFT(
    Rate: RealLike, AssetPrice: RealLike, Settle: DateLike, Maturity: DateLike, OptSpec: TextLike,
    Strike: RealLike | None, Sigma: ScalarLike, MeanJ: ScalarLike, JumpVol: ScalarLike,
    JumpFreq: ScalarLike, *args: Any, **namevalue: Any,
) -> Any:  # fmt: skip
    """Return European option prices and sensitivities under Merton's model, by the FFT.

    Examples
    --------
    >>> Price, Delta = optSensByMertonFFT(
    ...     0.03, 80, "29-Jun-2017", "29-Dec-2017", "call", 80,
    ...     0.16, 0.02, 0.08, 2, OutSpec=["price", "delta"], DividendYield=0.02,
    ...     NumFFT=1024, CharacteristicFcnStep=0.065, LogStrikeStep=0.001)
    >>> round(Price, 4), round(Delta, 4)
    (4.56, 0.5283)
    """
    return price(_SENS_FFT, locals())


@described_by(_PRICE_FFT)
def optByMertonFFT(
    Rate: RealLike, AssetPrice: RealLike, Settle: DateLike, Maturity: DateLike, OptSpec: TextLike,
    Strike: RealLike | None, Sigma: ScalarLike, MeanJ: ScalarLike, JumpVol: ScalarLike,
    JumpFreq: ScalarLike, *args: Any, **namevalue: Any,
) -> Any:  # fmt: skip
    """Return European option prices under Merton's 1976 jump diffusion, by the FFT.

    Examples
    --------
    >>> Price, StrikeOut = optByMertonFFT(
    ...     0.03, 80, "29-Jun-2017", "29-Dec-2017", "call", [],
    ...     0.16, 0.02, 0.08, 2, DividendYield=0.02, nargout=2)
    >>> Price.shape, float(StrikeOut[2048]), float(Price[2048].round(4))
    ((4096,), 80.0, 4.56)
    """
    return price(_PRICE_FFT, locals())
