"""Bates's model under MATLAB's names, and its pricers."""

import dataclasses
from typing import Any

from matcompat.conventions.kinds import DateLike, RealLike, TextLike
from matcompat.fininst.calls import price, pricer_of
from matcompat.fininst.fft import FFT
from matcompat.fininst.heston import HESTON, build_heston
from matcompat.fininst.integration import INTEGRATION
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


@pricer_of(BATES, INTEGRATION)
def optSensByBatesNI(
    Rate: RealLike, AssetPrice: RealLike, Settle: DateLike, Maturity: DateLike, OptSpec: TextLike,
    Strike: RealLike, V0: RealLike, ThetaV: RealLike, Kappa: RealLike, SigmaV: RealLike,
    RhoSV: RealLike, MeanJ: RealLike, JumpVol: RealLike, JumpFreq: RealLike, *args: Any,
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
    return price(optSensByBatesNI, locals())


@pricer_of(BATES, INTEGRATION)
def optByBatesNI(
    Rate: RealLike, AssetPrice: RealLike, Settle: DateLike, Maturity: DateLike, OptSpec: TextLike,
    Strike: RealLike, V0: RealLike, ThetaV: RealLike, Kappa: RealLike, SigmaV: RealLike,
    RhoSV: RealLike, MeanJ: RealLike, JumpVol: RealLike, JumpFreq: RealLike, *args: Any,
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
    return price(optByBatesNI, locals())


@pricer_of(BATES, FFT)
def optSensByBatesFFT(
    Rate: RealLike, AssetPrice: RealLike, Settle: DateLike, Maturity: DateLike, OptSpec: TextLike,
    Strike: RealLike | None, V0: RealLike, ThetaV: RealLike, Kappa: RealLike, SigmaV: RealLike,
    RhoSV: RealLike, MeanJ: RealLike, JumpVol: RealLike, JumpFreq: RealLike, *args: Any,
    **namevalue: Any,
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
    return price(optSensByBatesFFT, locals())


@pricer_of(BATES, FFT)
def optByBatesFFT(
    Rate: RealLike, AssetPrice: RealLike, Settle: DateLike, Maturity: DateLike, OptSpec: TextLike,
    Strike: RealLike | None, V0: RealLike, ThetaV: RealLike, Kappa: RealLike, SigmaV: RealLike,
    RhoSV: RealLike, MeanJ: RealLike, JumpVol: RealLike, JumpFreq: RealLike, *args: Any,
    **namevalue: Any,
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
    return price(optByBatesFFT, locals())
