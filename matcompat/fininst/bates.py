"""Bates's model under MATLAB's names, and its pricers."""

from __future__ import annotations

import dataclasses
from typing import Any

from matcompat.conventions.kinds import DateLike, RealLike, ScalarLike, TextLike
from matcompat.fininst.calls import described_by, price, pricers_of
from matcompat.fininst.heston import HESTON, build_heston
from matcompat.fininst.merton import JUMP_PARAMETERS, build_jumps
from matcompat.models.bates import Bates

BATES = dataclasses.replace(
    HESTON,
    name="Bates",
    parameters=(*HESTON.parameters, *JUMP_PARAMETERS),
    build=lambda settings, longest: Bates(
        build_heston(settings, longest), build_jumps(settings, longest)
    ),
)
_SENS_NI, _PRICE_NI, _SENS_FFT, _PRICE_FFT = pricers_of(BATES)


@described_by(_SENS_NI)
def optSensByBatesNI(
    Rate: RealLike, AssetPrice: RealLike, Settle: DateLike, Maturity: DateLike, OptSpec: TextLike,
    Strike: RealLike, V0: ScalarLike, ThetaV: ScalarLike, Kappa: ScalarLike, SigmaV: ScalarLike,
    RhoSV: ScalarLike, MeanJ: ScalarLike, JumpVol: ScalarLike, JumpFreq: ScalarLike, *args: Any,
    **namevalue: Any,
) -> Any:  # fmt: skip
    """Return European option prices and sensitivities under Bates's 1996 model.

    Examples
    --------
    >>> Delta = optSensByBatesNI(
    ...     0.03, 80, "29-Jun-2017", "29-Dec-2017", "call", 80,
    ...     0.04, 0.05, 1.0, 0.2, -0.7, 0.02, 0.08, 2, "DividendYield", 0.02, "OutSpec", "delta")
    >>> round(Delta, 4)
    0.563
    """
    return price(_SENS_NI, locals())


@described_by(_PRICE_NI)
def optByBatesNI(
    Rate: RealLike, AssetPrice: RealLike, Settle: DateLike, Maturity: DateLike, OptSpec: TextLike,
    Strike: RealLike, V0: ScalarLike, ThetaV: ScalarLike, Kappa: ScalarLike, SigmaV: ScalarLike,
    RhoSV: ScalarLike, MeanJ: ScalarLike, JumpVol: ScalarLike, JumpFreq: ScalarLike, *args: Any,
    **namevalue: Any,
) -> Any:  # fmt: skip
    """Return European option prices under Bates's 1996 model.

    Examples
    --------
    >>> Price = optByBatesNI(
    ...     0.03, 80, "29-Jun-2017", "29-Dec-2017", "call", 80,
    ...     0.04, 0.05, 1.0, 0.2, -0.7, 0.02, 0.08, 2, DividendYield=0.02)
    >>> round(Price, 4)
    5.3484
    """
    return price(_PRICE_NI, locals())


@described_by(_SENS_FFT)
def optSensByBatesFFT(
    Rate: RealLike, AssetPrice: RealLike, Settle: DateLike, Maturity: DateLike, OptSpec: TextLike,
    Strike: RealLike | None, V0: ScalarLike, ThetaV: ScalarLike, Kappa: ScalarLike,
    SigmaV: ScalarLike, RhoSV: ScalarLike, MeanJ: ScalarLike, JumpVol: ScalarLike,
    JumpFreq: ScalarLike, *args: Any, **namevalue: Any,
) -> Any:  # fmt: skip
    """Return European option prices and sensitivities under Bates's 1996 model, by the FFT.

    Examples
    --------
    >>> Price, Delta = optSensByBatesFFT(
    ...     0.03, 80, "29-Jun-2017", "29-Dec-2017", "call", 80,
    ...     0.04, 0.05, 1.0, 0.2, -0.7, 0.02, 0.08, 2, DividendYield=0.02,
    ...     OutSpec=["price", "delta"], NumFFT=1024, CharacteristicFcnStep=0.065,
    ...     LogStrikeStep=0.001)
    >>> round(Price, 4), round(Delta, 4)
    (5.3484, 0.563)
    """
    return price(_SENS_FFT, locals())


@described_by(_PRICE_FFT)
def optByBatesFFT(
    Rate: RealLike, AssetPrice: RealLike, Settle: DateLike, Maturity: DateLike, OptSpec: TextLike,
    Strike: RealLike | None, V0: ScalarLike, ThetaV: ScalarLike, Kappa: ScalarLike,
    SigmaV: ScalarLike, RhoSV: ScalarLike, MeanJ: ScalarLike, JumpVol: ScalarLike,
    JumpFreq: ScalarLike, *args: Any, **namevalue: Any,
) -> Any:  # fmt: skip
    """Return European option prices under Bates's 1996 model, by the FFT.

    Examples
    --------
    >>> Price, StrikeOut = optByBatesFFT(
    ...     0.03, 80, "29-Jun-2017", "29-Dec-2017", "call", [],
    ...     0.04, 0.05, 1.0, 0.2, -0.7, 0.02, 0.08, 2, DividendYield=0.02, nargout=2)
    >>> Price.shape, float(StrikeOut[2048]), float(Price[2048].round(4))
    ((4096,), 80.0, 5.3484)
    """
    return price(_PRICE_FFT, locals())
