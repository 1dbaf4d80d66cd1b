"""A table from the rows of a sheet or a text file, and the account of the cells around it."""

import itertools
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from matcompat.conventions.errors import InputError, show
from matcompat.verify.account import Account
from matcompat.verify.tables import cells, spelling
from matcompat.verify.tables.columns import OPTIONS, RESULTS, Header, Naming, Table, proper_name
from matcompat.verify.tables.labels import LabelWatch, column_letters, find_labels

ROWS_ABOVE_HEADER = 1000

_ROWS_AT_ONCE = 20_000
_PADDING = " \t\u00a0\"',;|"
_DATE_OR_KIND = re.compile(r"call|put|c|p|(?:[a-z]+ )?\d+\D{1,12}\d.*", re.I)

Row = Sequence[Any]
NumberedRow = tuple[int, Row]


def no_header() -> InputError:
    """Return the error for a file in which no row names any column."""
    return InputError(
        "The file must be JSON, .mat, or a table whose header names a pricer's arguments, such as "
        "Rate, AssetPrice, Settle, Maturity, OptSpec and Strike. Name its own columns with "
        "--column Strike=HEADING, and give those it lacks with --set Sigma=VALUE"
    )


class RowReader(NamedTuple):
    """Reads the rows around one header."""

    headings: Sequence[str]
    header: Header
    header_row: int
    naming: Naming
    account: Account
    letters: Callable[[int], str] = column_letters  # of a place in a row

    def account_for_titles(self, readings: Iterable[Sequence[NumberedRow]]) -> None:
        """Enter the rows above the header, given each way to split them into cells.

        The first way is the header's own.
        """
        needed = sum(name not in OPTIONS for name in self.header.positions)
        reasons: dict[int, str] = {}
        for way, rows in enumerate(readings):
            for number, row in rows:
                filled = [text for cell in row if (text := str(cell).strip(_PADDING))]
                values = sum(cells.is_figure(t) or bool(_DATE_OR_KIND.fullmatch(t)) for t in filled)
                # It would read as a row of the table, in some order and but for a slip or two.
                if values >= needed - needed // 3:
                    reasons[number] = "looks like data"
                elif filled:
                    reasons.setdefault(number, "")
            for number, _, text in () if way else find_labels(rows, self.naming):
                reasons[number] = reasons[number] or f"has numbers under {show(text)}"
        for number, reason in sorted(reasons.items()):
            if reason:
                where = f"but lies above the header in row {self.header_row}"
                self.account.question("row", f"row {number}", f"Row {number} {reason}, {where}")
            else:
                self.account.put_aside("row", f"row {number}", "above the header")

    def read(self, rows: Iterator[NumberedRow], report: Callable[[], None] = lambda: None) -> Table:
        """Return the table below the header, a block at a time so that a million rows fit."""
        positions, watch = self.header.positions, LabelWatch(self.naming)
        # For each column without a heading, its first filled row.
        unheaded = {at: 0 for at, heading in enumerate(self.headings) if not heading.strip()}
        numbers, blocks, marks = [], [], set[str]()
        rows = (numbered for numbered in rows if not _is_blank(numbered[1]))
        while block := list(itertools.islice(rows, _ROWS_AT_ONCE)):
            for at in [at for at, first in unheaded.items() if not first]:
                unheaded[at] = next((n for n, row in block if not _is_blank(row[at : at + 1])), 0)
            for number, at, text in watch.see(block, self.header.unknown):
                reason = (
                    f"Cell {self.letters(at)}{number} is {show(text)}, over numbers not compared"
                )
                self.account.question("column", self.headings[at].strip(), reason)
            if block := list(self._data_rows(block)):
                own = [number for number, _ in block]
                found = {name: [row[at] for _, row in block] for name, at in positions.items()}
                marks |= cells.decimal_marks(found)
                numbers.append(np.array(own))
                blocks.append(cells.read_columns(found, own, spelling.only_mark(marks)))
            report()
        self._account_for_unheaded({at: first for at, first in unheaded.items() if first})
        if not numbers:
            raise InputError("Nothing to compare: the table has no rows")
        columns = {name: _joined([block[name] for block in blocks]) for name in blocks[0]}
        headings = {name: self.headings[at].strip() for name, at in positions.items()}
        mark = spelling.only_mark(marks)
        return Table(self.header.pricer, columns, np.concatenate(numbers), mark, headings=headings)

    def _data_rows(self, rows: Sequence[NumberedRow]) -> Iterator[NumberedRow]:
        """Yield the rows, without repeats of the header and rows of nothing but errors."""
        positions, headings = self.header.positions, self.headings
        needed, width = max(positions.values()) + 1, len(headings)
        a_result = next(at for name, at in positions.items() if name in RESULTS)
        for number, row in rows:
            if self.account.has_ignored_rows and self.account.ignores("row", f"row {number}"):
                continue
            if len(row) < needed or not _is_blank(row[width:]):
                raise InputError(
                    f"Row {number} has {len(row)} cells where the header has {width}, as happens "
                    f"with a footer, or with unquoted decimal commas; got {show(row)}"
                )
            cell = row[a_result]
            if type(cell) is str and (not cell[-1:].isdigit() or cell == headings[a_result]):
                named = positions.items()
                if all(
                    row[at] == headings[at] or proper_name(str(row[at])) == n for n, at in named
                ):
                    continue
                if all(cells.is_error(own) or _is_blank([own]) for own in row):
                    reason = f"Row {number} holds only {cells.ERRORS}, and was skipped"
                    self.account.question("row", f"row {number}", reason)
                    continue
            yield number, row

    def _account_for_unheaded(self, first_rows: dict[int, int]) -> None:
        """Enter the columns that have filled cells and no heading, neighbours together."""

        def names(at: int) -> tuple[str, ...]:
            return self.letters(at), f"column {self.letters(at)}", str(at + 1)

        left = [at for at in first_rows if not self.account.ignores("column", *names(at))]
        for _, run in itertools.groupby(enumerate(left), key=lambda pair: pair[1] - pair[0]):
            first, *rest = (at for _, at in run)
            name = ":".join(map(self.letters, [first, *rest[-1:]]))
            cell = f"{self.letters(first)}{first_rows[first]}"
            reason = f"Column {name} has no heading, but has cells from {cell} on"
            self.account.question("column", name, reason)


def _joined(blocks: list[NDArray[Any]]) -> NDArray[Any]:
    empty = np.concatenate([np.ma.getmaskarray(block) for block in blocks])
    return np.ma.array(np.concatenate([np.asarray(block) for block in blocks]), mask=empty)


def _is_blank(row: Row) -> bool:
    return not any(cell.strip() if type(cell) is str else True for cell in row)
