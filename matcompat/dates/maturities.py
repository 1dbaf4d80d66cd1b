"""The time to maturity of contracts."""

import numpy as np

from matcompat.conventions.errors import ArgumentError, index_of
from matcompat.conventions.shapes import common_length, spread
from matcompat.dates.bases import DayCountBasis
from matcompat.dates.text_out import default_format, write_dates
from matcompat.numerics import Floats, blocks

_DATES_AT_ONCE = 65_536  # bounds the working memory


def years_to_maturity(settle: Floats, maturity: Floats, basis: DayCountBasis) -> Floats:
    """Return the years from each settlement to its maturity, which must be later."""
    length = common_length({"Settle": settle, "Maturity": maturity})
    start, end = spread(settle, length), spread(maturity, length)
    in_order = start < end
    if np.count_nonzero(in_order) < length:
        row = np.argmin(in_order)
        pair = np.array([start[row], end[row]])
        texts = write_dates(pair, default_format(pair))
        rule = f"must be after Settle, but {texts[1]} is not after {texts[0]} ({start[row]})"
        shape = maturity.shape if maturity.size == length else settle.shape
        raise ArgumentError("Maturity", rule, end[row], index_of(row, shape))
    years = np.empty(length)
    for part in blocks(length, _DATES_AT_ONCE):
        own_start = start[:1] if settle.size == 1 else start[part]
        # Within the last day of February, 30/360 (PSA) counts backwards.
        np.maximum(basis.year_fraction(own_start, end[part]), 0.0, out=years[part])
    return years
