"""The columns that a table may have, and the table once it is read."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Any, NamedTuple

from numpy.typing import NDArray

from matcompat.conventions.errors import ArgumentError, InputError, show
from matcompat.fininst.calls import PRICERS

ARGUMENTS = (
    "Rate", "AssetPrice", "Settle", "Maturity", "OptSpec", "Strike",
    "Sigma", "MeanJ", "JumpVol", "JumpFreq",
)  # fmt: skip
RANGE = "IntegrationRange"
RANGE_ENDS = ("IntegrationRange_1", "IntegrationRange_2")  # as writetable splits it
OPTIONS = ("Basis", "DividendYield", "AbsTol", "RelTol", "Framework", *RANGE_ENDS)
RESULTS = tuple(name.capitalize() for name in PRICERS["optSensByMertonNI"].outputs)
DATES = ("Settle", "Maturity")
WORDS = ("OptSpec", "Framework")


class Table(NamedTuple):
    """Known columns under their proper names, as 1-D arrays; an empty number is masked."""

    columns: dict[str, NDArray[Any]]
    rows: NDArray[Any]  # each row's number in the file
    ignored: list[str]
    decimal_mark: str | None = "."


def _key(heading: str) -> str:
    return re.sub(r"[\s_\-'\"\u200b\ufeff]", "", unicodedata.normalize("NFKC", heading)).lower()


_PROPER_NAMES = {_key(name): name for name in (*ARGUMENTS, *OPTIONS, *RESULTS, RANGE)}


def proper_name(heading: str) -> str | None:
    """Return the column that a heading names, whatever its letter case, blanks and underscores."""
    return _PROPER_NAMES.get(_key(heading[:100]))


def find_columns(headings: Sequence[str]) -> tuple[dict[str, int], list[str]]:
    """Return each known column's position, and the other headings."""
    positions: dict[str, int] = {}
    for position, heading in enumerate(headings):
        if name := proper_name(heading):
            if name in positions:
                first = positions[name] + 1
                raise InputError(f"Columns {first} and {position + 1} are both {name}; keep one")
            positions[name] = position
    ignored = [heading for heading in headings if heading.strip() and not proper_name(heading)]
    others = f" The other columns are {show(ignored)}" if ignored else ""
    if missing := [name for name in ARGUMENTS if name not in positions]:
        raise InputError(f"The table has no column for {', '.join(missing)}.{others}")
    if positions.keys().isdisjoint(RESULTS):
        raise InputError(f"Nothing to compare: no column among {', '.join(RESULTS)}.{others}")
    if RANGE in positions and not positions.keys().isdisjoint(RANGE_ENDS):
        raise InputError(f"The table has both {RANGE} and {RANGE}_1 or _2; keep one form")
    return positions, ignored


def cell_error(row: int, column: str, rule: str, value: object) -> InputError:
    """Return the error for one cell."""
    return ArgumentError(f"Row {row}, column {column}:", rule, value)
