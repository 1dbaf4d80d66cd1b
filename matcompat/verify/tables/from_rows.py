"""A table from the rows of a sheet or a text file: its header, what lies above it, and its data."""

import itertools
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matcompat.conventions.errors import InputError, show
from matcompat.verify.tables import cells, spelling
from matcompat.verify.tables.columns import Header, Table, proper_name

ROWS_ABOVE_HEADER = 1000

_ROWS_AT_ONCE = 20_000
_DATA_WORD = re.compile(r"call|put|\d{1,4}[-/. ]\w{1,9}[-/. ]\d{1,4}\b.*", re.I)
_VALUES_IN_DATA = 4

Row = Sequence[Any]


def no_header() -> InputError:
    """Return the error for a file in which no row names any column."""
    return InputError(
        "The file must be JSON, .mat, or a table whose header names a pricer's arguments, such as "
        "Rate, AssetPrice, Settle, Maturity, OptSpec and Strike. Name its own columns with "
        "--column Strike=HEADING, and give those it lacks with --set Sigma=VALUE"
    )


def refuse_data_above(above: Iterable[tuple[int, Row]], header: Header, header_row: int) -> None:
    """Refuse a numbered row above the header that is no title, and so would go unchecked."""
    for number, row in above:
        filled = [text for cell in row[:1000] if (text := str(cell).strip().strip("\"'"))]
        values = sum(
            spelling.is_number(text) or bool(_DATA_WORD.fullmatch(text)) for text in filled
        )
        if values >= min(_VALUES_IN_DATA, len(header.positions)) and 2 * values > len(filled):
            raise InputError(
                f"Row {number} looks like data, but lies above the header in row {header_row}, so "
                f"it would not be checked. Give all rows one header, or a file each; "
                f"got {show(row)}"
            )


def read_rows(
    rows: Iterator[Row], headings: Row, header: Header, header_row: int,
    report: Callable[[], None],
) -> Table:  # fmt: skip
    """Return the table below a header, converted a part at a time so that a million rows fit."""
    records = _data_rows(rows, headings, header, header_row + 1)
    numbers, parts, marks = [], [], set[str]()
    while chunk := list(itertools.islice(records, _ROWS_AT_ONCE)):
        own = [number for number, _ in chunk]
        found = {name: [row[at] for _, row in chunk] for name, at in header.positions.items()}
        marks |= cells.decimal_marks(found)
        numbers.append(np.array(own))
        parts.append(cells.read_columns(found, own, spelling.only_mark(marks)))
        report()
    if not numbers:
        raise InputError("Nothing to compare: the table has no rows")
    columns = {name: _joined([part[name] for part in parts]) for name in parts[0]}
    return Table(
        header.pricer, columns, np.concatenate(numbers), header.ignored, spelling.only_mark(marks)
    )


def _joined(parts: list[NDArray[Any]]) -> NDArray[Any]:
    empty = np.concatenate([np.ma.getmaskarray(part) for part in parts])
    return np.ma.array(np.concatenate([np.asarray(part) for part in parts]), mask=empty)


def _data_rows(
    rows: Iterator[Row], headings: Row, header: Header, first: int
) -> Iterator[tuple[int, Row]]:
    """Yield the numbered rows, without empty ones and repeats of the header."""
    needed, width = max(header.positions.values()) + 1, len(headings)
    telltale, its_place = next(iter(header.positions.items()))
    repeats = (headings[its_place], telltale)

    def is_header(row: Row) -> bool:
        named = header.positions.items()
        return all(
            row[at] == headings[at] or proper_name(str(row[at])) == name for name, at in named
        )

    for number, row in enumerate(rows, start=first):
        if _is_blank(row):
            continue
        if len(row) < needed or not _is_blank(row[width:]):
            raise InputError(
                f"Row {number} has {len(row)} cells where the header has {width}, as happens with "
                f"a footer, or with unquoted decimal commas; got {show(row)}"
            )
        if not (row[its_place] in repeats and is_header(row)):
            yield number, row


def _is_blank(row: Row) -> bool:
    return not any(cell.strip() if type(cell) is str else True for cell in row)
