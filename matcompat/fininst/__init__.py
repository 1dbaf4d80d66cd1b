"""MATLAB's option pricers: each model by each method, with and without sensitivities."""

from matcompat.fininst.bates import optByBatesNI, optSensByBatesNI
from matcompat.fininst.heston import optByHestonNI, optSensByHestonNI
from matcompat.fininst.merton import optByMertonNI, optSensByMertonNI

__all__ = [
    "optByBatesNI", "optByHestonNI", "optByMertonNI",
    "optSensByBatesNI", "optSensByHestonNI", "optSensByMertonNI",
]  # fmt: skip
