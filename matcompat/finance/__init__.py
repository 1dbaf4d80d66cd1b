"""Black-Scholes's and Black's functions under MATLAB's names."""

from matcompat.finance.implied import blkimpv, blsimpv
from matcompat.finance.values import (
    blkprice,
    blsdelta,
    blsgamma,
    blslambda,
    blsprice,
    blsrho,
    blstheta,
    blsvega,
)

__all__ = [
    "blkimpv", "blkprice", "blsdelta", "blsgamma", "blsimpv", "blslambda", "blsprice", "blsrho",
    "blstheta", "blsvega",
]  # fmt: skip
