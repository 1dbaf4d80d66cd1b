"""Results outside the table: a cell with a result's name, and a number below or beside it."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from matcompat.verify.tables import cells
from matcompat.verify.tables.columns import Naming


def column_letters(at: int) -> str:
    """Return a spreadsheet's name for a column, counted from 0."""
    return (column_letters(at // 26 - 1) if at >= 26 else "") + chr(ord("A") + at % 26)


class LabelWatch:
    """Looks through rows, in order, for results under or beside their names."""

    def __init__(self, naming: Naming) -> None:
        self._naming = naming
        self._open: dict[int, tuple[int, str]] = {}  # by column: the row and text of a label

    def see(
        self, rows: Sequence[tuple[int, Sequence[Any]]], columns: Iterable[int]
    ) -> Iterator[tuple[int, int, str]]:
        """Yield the row, column and text of each label that turns out to have a number."""
        for at in columns:
            own = [row[at] if at < len(row) else "" for _, row in rows]
            texts = {cell for cell in set(filter(_is_text, own)) if self._naming.is_result(cell)}
            if not (texts or at in self._open):
                continue
            for (number, row), cell in zip(rows, own, strict=True):
                if _is_text(cell) and cell in texts:
                    self._open[at] = number, cell
                    if at + 1 < len(row) and cells.is_figure(row[at + 1]):
                        yield self._close(at)
                elif at in self._open and cells.is_figure(cell):
                    yield self._close(at)

    def _close(self, at: int) -> tuple[int, int, str]:
        number, text = self._open.pop(at)
        return number, at, text.strip()


def find_labels(
    rows: Sequence[tuple[int, Sequence[Any]]], naming: Naming
) -> Iterator[tuple[int, int, str]]:
    """Yield the row, column and text of each such label among numbered rows."""
    return LabelWatch(naming).see(rows, range(max((len(row) for _, row in rows), default=0)))


def _is_text(cell: Any) -> bool:
    return isinstance(cell, str)
