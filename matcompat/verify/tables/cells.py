"""A sheet's cells as columns. A cell is text; from a workbook also a number or a datetime."""

import re
import sys
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matcompat.verify.tables import spelling
from matcompat.verify.tables.columns import DATES, FLAGS, RANGE, RANGE_ENDS, WORDS, cell_error

UNSTORED = "#FORMULA!"  # stands for a formula without a stored value
ERRORS = "Excel's errors, or formulas without a stored value"

_TRUTH = {"true": 1.0, "false": 0.0}
_ERROR = re.compile(r"#(?:N/[AD]|NV|[^\W\d][\w/]{1,15}[!?])")  # such as #N/A and #DIV/0!


def is_error(cell: Any) -> bool:
    """Tell whether a cell shows one of Excel's errors."""
    return isinstance(cell, str) and bool(_ERROR.fullmatch(cell.strip()))


def is_figure(cell: Any) -> bool:
    """Tell whether a cell holds numbers, or an error where one should be."""
    if isinstance(cell, str):
        return is_error(cell) or spelling.is_number(cell)
    array = np.asarray(cell) if isinstance(cell, int | float | np.ndarray) else None
    return array is not None and array.size > 0 and array.dtype.kind in "fiuc"


def decimal_marks(cells: dict[str, list[Any]]) -> set[str]:
    """Return the marks that some number in these columns can have only as its decimal mark."""
    numeric = (cells[name] for name in cells.keys() - {*DATES, *WORDS, RANGE})
    texts = ([cell for cell in column if type(cell) is str] for column in numeric)
    return set().union(*map(spelling.find_decimal_marks, texts))


def read_columns(
    cells: dict[str, list[Any]], rows: Sequence[int], decimal_mark: str | None
) -> dict[str, NDArray[Any]]:
    """Return the columns: dates and words as they are, and numbers masked where there is none.

    Under the mask an empty cell is NaN, and one of Excel's errors is infinite.
    """
    return {
        name: _column(name, own, rows, decimal_mark)
        for name, own in _split_range(cells, rows).items()
    }


def _split_range(cells: dict[str, list[Any]], rows: Sequence[int]) -> dict[str, list[Any]]:
    """Split a range that is written in one cell, such as [1e-9 Inf], into its two ends."""
    if RANGE not in cells:
        return cells
    pairs = []
    for row, cell in zip(rows, cells[RANGE], strict=True):
        inner = "" if is_error(cell) else str(cell).strip().strip("[]()").strip()
        ends = re.split(r",?\s+|;\s*", inner) if re.search(r"[\s;]", inner) else inner.split(",")
        if inner and len(ends) != 2:
            raise cell_error(f"row {row}", RANGE, "must be two numbers, such as [1e-9 Inf]", cell)
        pairs.append(ends if inner else ["", ""])
    others = {name: column for name, column in cells.items() if name != RANGE}
    return others | {name: [pair[end] for pair in pairs] for end, name in enumerate(RANGE_ENDS)}


def _column(
    name: str, cells: list[Any], rows: Sequence[int], decimal_mark: str | None
) -> NDArray[Any]:
    kinds = set(map(type, cells))
    if name in DATES + WORDS:
        return np.array(list(map(sys.intern, cells)) if kinds == {str} else cells, dtype=object)
    if kinds == {float}:
        return np.array(cells)
    if kinds == {str} and (values := spelling.read_plain_numbers(cells, decimal_mark)) is not None:
        return values

    def number(cell: Any) -> float:
        text = str(cell).strip()
        if type(cell) is float:
            return cell
        if name in FLAGS and text.lower() in _TRUTH:
            return _TRUTH[text.lower()]
        if is_error(cell):
            return np.inf
        try:
            return spelling.read_number(text, decimal_mark) if text else np.nan
        except spelling.NotANumberError as error:
            raise cell_error(f"row {rows[cells.index(cell)]}", name, str(error), cell) from None

    known = {cell: number(cell) for cell in dict.fromkeys(cells)}
    gaps = {cell for cell in known if is_error(cell) or not str(cell).strip()}
    return np.ma.array([known[cell] for cell in cells], mask=[cell in gaps for cell in cells])
