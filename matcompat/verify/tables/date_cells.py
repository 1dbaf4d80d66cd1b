"""A table's dates. Unlike a call, a file does not show which country's order it was saved in."""

import contextlib
from collections.abc import Callable

import numpy as np

from matcompat.conventions.arrays import factorize
from matcompat.conventions.errors import ArgumentError, InputError
from matcompat.conventions.words import is_text
from matcompat.dates import text_in
from matcompat.dates.arguments import coerce_dates, format_advice
from matcompat.dates.serials import compose
from matcompat.dates.slips import format_meant, slip_rule
from matcompat.numerics import Floats
from matcompat.verify.tables import spelling
from matcompat.verify.tables.columns import DATES, Table, cell_error

Reader = Callable[[str], text_in.Fields]


def read_date_format(date_format: str | None) -> Reader | None:
    """Return the reader for a --date-format."""
    if date_format is None:
        return None
    try:
        if meant := format_meant(date_format):
            raise text_in.UnreadableDateError(slip_rule(meant))
        return text_in.format_reader(date_format)
    except text_in.UnreadableDateError as error:
        raise ArgumentError("--date-format", str(error), date_format) from None


def read_date_columns(table: Table, formatted: Reader | None) -> dict[str, Floats]:
    """Return Settle and Maturity as serials, reading each distinct text once."""

    def refusal(name: str, rule: str, text: str) -> InputError:
        first = np.ma.getdata(table.columns[name]).tolist().index(text)
        return cell_error(table.rows[first], name, rule, text)

    serials = {}
    doubtful, month_first_is_shown = None, False
    for name in DATES:
        column = np.ma.getdata(table.columns[name])
        if not is_text(column).all():
            serials[name] = coerce_dates(
                name, column, formatted or text_in.read_unformatted
            ).serials
            continue
        texts, codes = factorize(column.tolist())
        fields = np.zeros((len(texts), 4))
        for code, text in enumerate(texts):
            try:
                date = _read_cell(text, formatted, table.decimal_mark)
            except text_in.UnreadableDateError as error:
                hint = (
                    ""
                    if formatted
                    else format_advice(error, texts, "a reader") + " (give it with --date-format)"
                )
                raise refusal(name, f"{error}{hint}", text) from None
            fields[code] = date[:4]
            if date.layout == text_in.MONTH_FIRST:
                month_first_is_shown |= date.day > 12
                if date.day != date.month:
                    doubtful = doubtful or (name, text)
        serials[name] = compose(*fields.T)[codes]
    if doubtful and not month_first_is_shown:
        name, text = doubtful
        rule = (
            "is ambiguous, since no date in the table shows whether the day or the month comes "
            "first: pass --date-format, such as 'dd/mm/yyyy' or 'mm/dd/yyyy'"
        )
        raise refusal(name, rule, text)
    return serials


def _read_cell(text: str, formatted: Reader | None, decimal_mark: str | None) -> text_in.Fields:
    """Read a date in the given format, or else a serial, or a date that needs no format."""
    mismatch = None
    if formatted:
        try:
            return formatted(text)
        except text_in.UnreadableDateError as error:
            mismatch = error
    with contextlib.suppress(spelling.NotANumberError):
        serial = spelling.read_number(text, decimal_mark)
        if not (len(text.strip()) == 8 and text.strip().isdigit()):  # else yyyymmdd or the like
            return text_in.Fields(0, 1, serial, 0, "serial")
    try:
        date = text_in.read_unformatted(text)
    except text_in.UnreadableDateError as error:
        raise mismatch or error from None
    if mismatch and date.layout == text_in.MONTH_FIRST:
        raise mismatch
    if date.layout == text_in.TIME_ONLY:
        raise text_in.UnreadableDateError("must be a date, not a time alone")
    return date
