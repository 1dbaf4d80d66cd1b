"""A table from a sheet of a workbook."""

import contextlib
import datetime
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from matcompat.conventions.errors import ArgumentError, InputError, show
from matcompat.verify.findings import Findings
from matcompat.verify.tables import from_rows
from matcompat.verify.tables.columns import Naming, Table
from matcompat.verify.tables.from_rows import Row

_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # .xlsx and its kin; .xls


def is_workbook(path: Path) -> bool:
    """Tell by its first bytes. A pipe is left unread, and is taken for text."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(4) in _SIGNATURES


def read_excel(path: Path, sheet: str | None, naming: Naming, findings: Findings) -> Table:
    """Return the table on the named sheet, or on the only sheet that has one."""
    try:
        import python_calamine
    except ImportError:
        raise ImportError(
            "The file is a workbook. Reading it needs a package: pip install python-calamine, "
            "or install matcompat's 'excel' extra with pip install \".[excel]\" in its folder; or "
            "save the sheet as CSV"
        ) from None
    with path.open("rb") as file, _naming_damage():
        workbook = python_calamine.CalamineWorkbook.from_filelike(file)
        names = list(workbook.sheet_names)
        sheets = {
            name: workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
            for name in ([_sheet_named(sheet, names)] if sheet else names)
        }

    headers = {name: _find_header(rows, naming) for name, rows in sheets.items()}
    tables = [name for name, (known, _) in headers.items() if naming.is_a_table(known)]
    if len(tables) > 1:
        listed = ", ".join(map(show, tables))
        raise InputError(
            f"The workbook has a table on several sheets; pick one with --sheet: {listed}"
        )
    name = tables[0] if tables else max(headers, key=lambda name: len(headers[name][0]), default="")
    if not (headers and headers[name][0]):
        raise from_rows.no_header()
    if others := [other for other in names if other != name and sheets.get(other, True)]:
        findings.note(f"Sheets not used: {', '.join(map(show, others[:20]))}")

    at, rows = headers[name][1], map(_plain, sheets[name])
    above = [(number, next(rows)) for number in range(1, at + 1)]
    headings = [_text(cell) for cell in next(rows)]
    header = naming.read(headings)
    from_rows.refuse_data_above(above, header, at + 1)
    return from_rows.read_rows(rows, headings, header, at + 1, lambda: None)


@contextlib.contextmanager
def _naming_damage() -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError, KeyboardInterrupt):
        raise
    except BaseException as error:  # the reader's panics are no Exception
        raise InputError(
            "The file must be a whole workbook without a password, or else save the sheet as CSV; "
            f"reading it gave {type(error).__name__}: {error}"
        ) from None


def _sheet_named(sheet: str, names: list[str]) -> str:
    """Return the sheet of a name, in any letter case; or else of a number, from 1."""
    by_number = {str(number): name for number, name in enumerate(names, start=1)}
    found = (by_number | {name.lower(): name for name in names}).get(sheet.lower())
    if found is None:
        raise ArgumentError("--sheet", f"must be one of {', '.join(map(show, names[:20]))}", sheet)
    return found


def _find_header(rows: list[list[Any]], naming: Naming) -> tuple[list[str], int]:
    """Return the columns that the first whole header names, or the nearest to one; and where."""
    best: tuple[list[str], int] = [], 0
    for at, row in enumerate(rows[: from_rows.ROWS_ABOVE_HEADER]):
        names = list(naming.named([_text(cell) for cell in row]))
        if not naming.gaps(names):
            return names, at
        best = (names, at) if len(names) > len(best[0]) else best
    return best


def _text(cell: Any) -> str:
    return f"{cell:g}" if type(cell) is float else str(cell)


def _plain(row: Row) -> Row:
    """Return cells as text, floats and dates alone."""
    return [
        float(cell)
        if type(cell) is int
        else cell
        if isinstance(cell, str | float | datetime.date)
        else str(cell)
        for cell in row
    ]
