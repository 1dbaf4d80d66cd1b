"""A table from a sheet of a workbook, and the account of its other sheets."""

import bisect
import contextlib
import datetime
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from matcompat.conventions.errors import ArgumentError, InputError, listed, show
from matcompat.verify.account import Account
from matcompat.verify.tables import from_rows, packages
from matcompat.verify.tables.columns import Naming, Table
from matcompat.verify.tables.from_rows import NumberedRow, Row, RowReader
from matcompat.verify.tables.labels import column_letters, find_labels

_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # .xlsx and its kin; .xls


class _Sheet(NamedTuple):
    name: str
    is_visible: bool
    rows: list[NumberedRow]
    columns: Sequence[int]  # for each place in a row, the sheet's column from 0
    merged: list[Any]  # ranges of cells, each as its first and last row and column from 0
    known: list[str]  # the columns that its first whole header names, or the nearest to one
    header_at: int  # among the rows


def is_workbook(path: Path) -> bool:
    """Tell by its first bytes. A pipe is left unread, and is taken for text."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(4) in _SIGNATURES


def read_excel(path: Path, chosen: str | None, naming: Naming, account: Account) -> Table:
    """Return the table on the chosen sheet, or on the only visible sheet that has one."""
    with path.open("rb") as file, _naming_damage():
        package = packages.mended(file)
        sheets = list(_read_sheets(package, chosen, naming, account))
    sheet = _pick(sheets, naming)
    for other in sheets:
        if other is not sheet:
            _account_for_sheet(other, naming, account)
    if sheet is None:
        raise from_rows.no_header()
    account.sheet = sheet.name
    if not (sheet.is_visible or chosen):
        reason = f"The table lies on the hidden sheet {show(sheet.name)}; --sheet confirms it"
        account.question("sheet", sheet.name, reason)

    header_row, cells = sheet.rows[sheet.header_at]
    headings = [_text(cell) for cell in cells]
    header = naming.read(headings, account)
    reader = RowReader(
        headings, header, header_row, naming, account, lambda at: column_letters(sheet.columns[at])
    )
    reader.account_for_titles([sheet.rows[: sheet.header_at]])
    _fill_merged_cells(sheet, header.positions.values())
    table = reader.read((number, _plain(row)) for number, row in sheet.rows[sheet.header_at + 1 :])
    return table._replace(shows_errors=package.shows_errors)


def _read_sheets(
    package: packages.Package, chosen: str | None, naming: Naming, account: Account
) -> Iterator[_Sheet]:
    """Yield the sheets that may hold the table, and enter the others."""
    calamine = _import_calamine()
    workbook = calamine.CalamineWorkbook.from_filelike(package.file)
    names = list(workbook.sheet_names)
    wanted = [_sheet_named(chosen, names)] if chosen else names
    for found in workbook.sheets_metadata:
        name, places = found.name, package.places.get(found.name, packages.Places())
        if account.ignores("sheet", name):
            continue
        if name not in wanted or found.typ == calamine.SheetTypeEnum.ChartSheet:
            account.put_aside("sheet", name, "--sheet" if chosen else "a chart")
        elif places.refusal:
            account.question("sheet", name, f"Sheet {show(name)} {places.refusal}")
        elif (sheet := workbook.get_sheet_by_name(name)).start is not None:
            top, left = sheet.start
            rows = [(places.rows[top + n] + 1, row) for n, row in enumerate(sheet.to_python())]
            is_visible = found.visible == calamine.SheetVisibleEnum.Visible
            merged, header = sheet.merged_cell_ranges or [], _find_header(rows, naming)
            yield _Sheet(name, is_visible, rows, places.columns[left:], merged, *header)
    account.reserve(names)


def _import_calamine() -> Any:
    try:
        import python_calamine
    except ImportError:
        raise ImportError(
            "The file is a workbook. Reading it needs a package: pip install python-calamine, "
            "or install matcompat's 'excel' extra with pip install \".[excel]\" in its folder; or "
            "save the sheet as CSV"
        ) from None
    return python_calamine


def _pick(sheets: Sequence[_Sheet], naming: Naming) -> _Sheet | None:
    """Return the sheet with the best header. A hidden one never displaces a visible one's table."""
    tables = [sheet.name for sheet in sheets if sheet.is_visible and naming.is_a_table(sheet.known)]
    if len(tables) > 1:
        raise InputError(
            f"The workbook has a table on several sheets; pick one with --sheet: {listed(tables)}"
        )

    def merit(sheet: _Sheet) -> tuple[bool, bool, int]:
        is_nearly_whole = naming.gaps(sheet.known) < len(sheet.known)
        return sheet.name in tables, sheet.is_visible and is_nearly_whole, len(sheet.known)

    return max((sheet for sheet in sheets if sheet.known), key=merit, default=None)


def _account_for_sheet(sheet: _Sheet, naming: Naming, account: Account) -> None:
    for number, at, text in find_labels(sheet.rows, naming):
        cell = f"{column_letters(sheet.columns[at])}{number}"
        reason = (
            f"{'Sheet' if sheet.is_visible else 'Hidden sheet'} {show(sheet.name)} has results "
            f"under {show(text)} in {cell}; --sheet chooses among the sheets"
        )
        return account.question("sheet", sheet.name, reason)
    return account.put_aside("sheet", sheet.name)


def _fill_merged_cells(sheet: _Sheet, used: Collection[int]) -> None:
    """Give each row of the table the value of a cell that is merged down over it."""
    numbers, places = [number for number, _ in sheet.rows], {sheet.columns[at]: at for at in used}
    for (top, left), (bottom, _) in sheet.merged:
        first, end = bisect.bisect_left(numbers, top + 1), bisect.bisect_right(numbers, bottom + 1)
        if left in places and sheet.header_at < first < end and numbers[first] == top + 1:
            for _, row in sheet.rows[first + 1 : end]:
                if isinstance(row, list) and any(cell != "" for cell in row):
                    row[places[left]] = sheet.rows[first][1][places[left]]


@contextlib.contextmanager
def _naming_damage() -> Iterator[None]:
    try:
        yield
    except (InputError, ImportError, MemoryError, KeyboardInterrupt):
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
        raise ArgumentError("--sheet", f"must be one of {listed(names)}", sheet)
    return found


def _find_header(rows: Sequence[NumberedRow], naming: Naming) -> tuple[list[str], int]:
    """Return the columns that the first whole header names, or the nearest to one; and where."""
    best: tuple[list[str], int] = [], 0
    for at, (_, row) in enumerate(rows[: from_rows.ROWS_ABOVE_HEADER]):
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
