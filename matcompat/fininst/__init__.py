"""MATLAB's option pricers."""

from matcompat.fininst.merton import optByMertonNI, optSensByMertonNI

__all__ = ["optByMertonNI", "optSensByMertonNI"]
