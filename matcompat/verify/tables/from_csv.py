"""A table from delimited text, as MATLAB, Excel and people save it."""

import csv
import io
import itertools
import re
from collections.abc import Sequence

from matcompat.conventions.errors import InputError
from matcompat.verify.account import Account
from matcompat.verify.findings import Progress
from matcompat.verify.tables import from_rows
from matcompat.verify.tables.columns import Naming, Table

_DELIMITERS = ",;\t| "
_NARROW = 5  # columns
_MAX_HEADER = 100_000  # characters


def read_csv(
    text: "io.TextIOWrapper[io.BytesIO]", naming: Naming, account: Account, progress: Progress
) -> Table:
    """Return the table."""
    size = text.buffer.seek(0, io.SEEK_END)
    text.seek(0)
    start = [line[:_MAX_HEADER] for line in itertools.islice(text, from_rows.ROWS_ABOVE_HEADER)]
    header_line, delimiter = _find_header(start, naming)
    text.seek(0)
    lines = itertools.islice(text, header_line - 1, None)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        headings = next(reader)
        rows = from_rows.RowReader(
            headings, naming.read(headings, account), header_line, naming, account
        )
        above = list(enumerate(start[: header_line - 1], start=1))
        # Blanks would also split a title's prose into the few values that a narrow table needs.
        marks = delimiter + ",;\t|" + " " * (len(rows.header.positions) > _NARROW)
        rows.account_for_titles(
            [(number, line.strip("\r\n").split(mark)) for number, line in above]
            for mark in dict.fromkeys(marks)
        )
        numbered = enumerate(reader, start=header_line + 1)
        return rows.read(numbered, lambda: progress("reading", text.buffer.tell(), size))
    except csv.Error as error:
        line = header_line - 1 + reader.line_num
        raise InputError(
            f"Line {line} is not valid CSV, for a stray quote or the like: {error}"
        ) from None


def _find_header(lines: Sequence[str], naming: Naming) -> tuple[int, str]:
    """Return the line of the first whole header, or of the nearest to one; and its delimiter."""
    best = 0, 0, ","
    for number, line in enumerate(lines, start=1):
        for delimiter in _DELIMITERS:
            names = naming.named(line.split(delimiter))
            if not naming.gaps(names) and (delimiter != " " or not re.search("[,;:]", line)):
                return number, delimiter
            if len(names) > best[0] and delimiter != " ":
                best = len(names), number, delimiter
    if not best[0]:
        raise from_rows.no_header()
    return best[1:]
