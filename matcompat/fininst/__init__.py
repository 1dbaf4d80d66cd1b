"""MATLAB's option pricers: each model by each method, with and without sensitivities."""

from matcompat.fininst.bates import optByBatesFFT, optByBatesNI, optSensByBatesFFT, optSensByBatesNI
from matcompat.fininst.heston import (
    optByHestonFFT,
    optByHestonNI,
    optSensByHestonFFT,
    optSensByHestonNI,
)
from matcompat.fininst.merton import (
    optByMertonFFT,
    optByMertonNI,
    optSensByMertonFFT,
    optSensByMertonNI,
)

__all__ = [
    "optByBatesFFT",
    "optByBatesNI",
    "optByHestonFFT",
    "optByHestonNI",
    "optByMertonFFT",
    "optByMertonNI",
    "optSensByBatesFFT",
    "optSensByBatesNI",
    "optSensByHestonFFT",
    "optSensByHestonNI",
    "optSensByMertonFFT",
    "optSensByMertonNI",
]
