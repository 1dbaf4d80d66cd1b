"""A table from delimited text, as MATLAB, Excel and people save it."""

import csv
import io
import itertools
import re
import sys
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matcompat.conventions.errors import InputError, show
from matcompat.verify.findings import Progress
from matcompat.verify.tables import spelling
from matcompat.verify.tables.columns import (
    ARGUMENTS,
    DATES,
    RANGE,
    RANGE_ENDS,
    WORDS,
    Table,
    cell_error,
    find_columns,
    proper_name,
)

_DELIMITERS = ",;\t| "
_LINES_ABOVE_HEADER = 1000
_ROWS_AT_ONCE = 20_000


def read_csv(text: "io.TextIOWrapper[io.BytesIO]", progress: Progress) -> Table:
    """Return the table, converting it a part at a time so that a million rows fit in memory."""
    size = text.buffer.seek(0, io.SEEK_END)
    text.seek(0)
    header_line, delimiter = _find_header(text)
    text.seek(0)
    lines = itertools.islice(text, header_line - 1, None)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    rows, parts = [], []
    try:
        headings = next(reader)
        positions, ignored = find_columns(headings)
        records = _data_rows(reader, headings, max(positions.values()) + 1, header_line + 1)
        marks: set[str] = set()
        while chunk := list(itertools.islice(records, _ROWS_AT_ONCE)):
            numbers = [number for number, _ in chunk]
            cells = {name: [row[at] for _, row in chunk] for name, at in positions.items()}
            cells = _split_range(cells, numbers)
            for name in cells.keys() - {*DATES, *WORDS}:
                marks |= spelling.find_decimal_marks(cells[name])
            decimal_mark = spelling.only_mark(marks)
            rows.append(np.array(numbers))
            parts.append(
                {name: _column(name, cells[name], numbers, decimal_mark) for name in cells}
            )
            progress("reading", text.buffer.tell(), size)
    except csv.Error as error:
        line = header_line - 1 + reader.line_num
        raise InputError(
            f"Line {line} is not valid CSV, for a stray quote or the like: {error}"
        ) from None
    if not rows:
        raise InputError("Nothing to compare: the table has no rows")
    columns = {name: _joined([part[name] for part in parts]) for name in parts[0]}
    return Table(columns, np.concatenate(rows), ignored, decimal_mark)


def _joined(parts: list[NDArray[Any]]) -> NDArray[Any]:
    empty = np.concatenate([np.ma.getmaskarray(part) for part in parts])
    return np.ma.array(np.concatenate([np.asarray(part) for part in parts]), mask=empty)


def _find_header(text: io.TextIOWrapper) -> tuple[int, str]:
    """Return the number of the line that names the most columns, and its delimiter."""
    best = 0, 0, ","
    for number, line in enumerate(itertools.islice(text, _LINES_ABOVE_HEADER), start=1):
        for delimiter in _DELIMITERS:
            names = set(map(proper_name, line[:100_000].split(delimiter)))
            count = len(names.intersection(ARGUMENTS))
            if count == len(ARGUMENTS) and (delimiter != " " or not re.search("[,;:]", line)):
                return number, delimiter
            if count > best[0] and delimiter != " ":
                best = count, number, delimiter
    if not best[0]:
        raise InputError(
            f"The file must be JSON, .mat, or a table whose header names {', '.join(ARGUMENTS)}"
        )
    return best[1:]


def _data_rows(
    reader: Iterator[list[str]], headings: list[str], needed: int, first_number: int
) -> Iterator[tuple[int, list[str]]]:
    """Yield the numbered rows, without empty ones and repeats of the header."""
    for number, row in enumerate(reader, start=first_number):
        if not "".join(row).strip() or row == headings:
            continue
        if len(row) < needed or "".join(row[len(headings) :]).strip():
            raise InputError(
                f"Row {number} has {len(row)} cells where the header has {len(headings)}, as "
                f"happens with a footer, or with unquoted decimal commas; got {show(row)}"
            )
        yield number, row


def _split_range(cells: dict[str, list[str]], numbers: Sequence[int]) -> dict[str, list[str]]:
    """Split a range that is written in one cell, such as [1e-9 Inf], into its two ends."""
    if RANGE not in cells:
        return cells
    pairs = []
    for number, cell in zip(numbers, cells.pop(RANGE), strict=True):
        inner = cell.strip().strip("[]()").strip()
        ends = re.split(r",?\s+|;\s*", inner) if re.search(r"[\s;]", inner) else inner.split(",")
        if inner and len(ends) != 2:
            raise cell_error(number, RANGE, "must be two numbers, such as [1e-9 Inf]", cell)
        pairs.append(ends if inner else ["", ""])
    return cells | {name: [pair[end] for pair in pairs] for end, name in enumerate(RANGE_ENDS)}


def _column(
    name: str, cells: list[str], numbers: Sequence[int], decimal_mark: str | None
) -> NDArray[Any]:
    if name in DATES + WORDS:
        return np.array(list(map(sys.intern, cells)), dtype=object)
    values = spelling.read_plain_numbers(cells, decimal_mark)
    if values is not None:
        return values
    known = {}
    for cell in dict.fromkeys(cells):
        try:
            known[cell] = spelling.read_number(cell, decimal_mark) if cell.strip() else np.nan
        except spelling.NotANumberError as error:
            raise cell_error(numbers[cells.index(cell)], name, str(error), cell) from None
    return np.ma.array([known[cell] for cell in cells], mask=[not cell.strip() for cell in cells])
