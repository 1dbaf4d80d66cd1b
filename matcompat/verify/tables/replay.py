"""Replay of a table: rows that share their model and options are priced in one call."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matcompat import fininst
from matcompat.conventions.arrays import factorize, object_vector
from matcompat.conventions.errors import ArgumentError, InputError
from matcompat.conventions.shapes import to_length
from matcompat.fininst.contracts import VECTORS
from matcompat.numerics import Floats
from matcompat.testing.comparison import Tolerance, absolute_errors
from matcompat.verify.causes import explain_dates, explain_output
from matcompat.verify.findings import Findings, Progress
from matcompat.verify.tables.cells import ERRORS, is_error
from matcompat.verify.tables.columns import (
    OPTIONS,
    RANGE,
    RANGE_ENDS,
    RESULTS,
    WORDS,
    Table,
    defaults_of,
    proper_name,
)
from matcompat.verify.tables.date_cells import read_date_columns
from matcompat.verify.tables.settings import TableSettings

Columns = Mapping[str, NDArray[Any]]

_NO_DEFAULT = -np.inf  # stands in a column for an option that is best left out
_CASES_IN_A_TABLE = 2**32
_KINDS = {"c": "call", "p": "put"}  # as data vendors write them


def replay_tables(
    tables: Sequence[Table], settings: TableSettings, tolerance: Tolerance, findings: Findings,
    progress: Progress,
) -> None:  # fmt: skip
    """Price every row and compare. A row that cannot be priced makes its file unusable."""
    findings.label = lambda case: tables[case // _CASES_IN_A_TABLE].label(case % _CASES_IN_A_TABLE)
    done: list[Columns] = []
    for number, table in enumerate(tables):
        size = table.rows.size
        constants = {
            name: to_length(value, size) for name, value in settings.naming.constants.items()
        }
        table = table._replace(columns=table.columns | constants)
        columns = _fill_empty_cells(table, findings) | read_date_columns(
            table, settings.date_format, findings
        )
        if not any(_repeats(columns, earlier) for earlier in done):
            findings.cases += size
            _replay(table, columns, number * _CASES_IN_A_TABLE, tolerance, findings, progress)
            done.append(columns)


def _replay(
    table: Table, columns: Columns, first_case: int, tolerance: Tolerance, findings: Findings,
    progress: Progress,
) -> None:  # fmt: skip
    results = [name for name in RESULTS if name in columns]
    if not results:
        raise InputError("Nothing to compare: the columns of results are empty")
    unexplained = True
    try:
        actual, unexplained = _price(table, columns, results, progress), False
        for name, ours in zip(results, actual, strict=True):
            theirs = columns[name]
            errors = absolute_errors(ours, theirs)
            differs = errors > (allowed := tolerance.allowance(theirs))
            findings.weigh(name, ours, errors, allowed)
            findings.add(name, first_case + table.rows, ours, theirs, errors, differs)
            if differs.any() and (cause := explain_output(name, ours, theirs)):
                findings.note(cause)
            elif differs.any():
                unexplained = True
    finally:
        if date_cause := explain_dates(columns["Settle"], columns["Maturity"], unexplained):
            findings.note(date_cause)
    absent = [name for name in ("Basis", "DividendYield") if name not in columns]
    if unexplained and absent and not date_cause:
        findings.note(f"The table has no column for {' or '.join(absent)}, so 0 was used")
    names = (
        entry.name.rpartition(".")[2] for entry in findings.account.set_aside if not entry.reason
    )
    if any(proper_name(name) in OPTIONS.keys() - defaults_of(table.pricer.name) for name in names):
        findings.note(
            f"The table has options that {table.pricer.name} lacks; --function chooses another"
        )


def _fill_empty_cells(table: Table, findings: Findings) -> dict[str, NDArray[Any]]:
    """Give an empty option its default, and refuse any other gap, which would go unchecked."""
    columns, defaults = {}, defaults_of(table.pricer.name)
    for name, column in table.columns.items():
        values, empty = np.ma.getdata(column), np.ma.getmaskarray(column)
        if name in WORDS and name in defaults:
            distinct, codes = factorize(values.tolist())
            words = ["" if is_error(word) else str(word).strip().lower() for word in distinct]
            columns[name] = np.array([word[:100] or defaults[name] for word in words])[codes]
        elif name in defaults:  # MATLAB reads an empty cell as NaN, and writes it so
            default = _NO_DEFAULT if defaults[name] is None else float(defaults[name])
            columns[name] = np.where(empty | np.isnan(values), default, values)
        elif name in RESULTS and empty.all():
            _account_for_empty(table, name, findings)
        elif empty.any():
            rule = f"must not be empty, nor hold {ERRORS}: every row is a whole contract"
            raise table.cell_error(empty.argmax(), name, rule, "")
        elif name == "OptSpec":
            distinct, codes = factorize(values.tolist())
            words = [_KINDS.get(str(word).strip().lower(), word) for word in distinct]
            columns[name] = object_vector(words)[codes]
        else:
            columns[name] = values
    return columns


def _account_for_empty(table: Table, name: str, findings: Findings) -> None:
    heading = table.headings.get(name, name)
    if np.isinf(np.ma.getdata(table.columns[name])).any():
        findings.account.question("column", heading, f"Column {heading} holds only {ERRORS}")
    elif table.shows_errors:
        findings.account.put_aside("column", heading, "empty")
        findings.note(f"Column {name} is empty, and was not compared")
    else:
        reason = f"Column {heading} is empty, or holds errors, which only .xlsx and CSV files show"
        findings.account.question("column", heading, reason)


def _repeats(columns: Columns, earlier: Columns) -> bool:
    """Tell whether a table's inputs and results are an earlier one's, and so have been compared."""
    return columns.keys() - RESULTS == earlier.keys() - RESULTS and all(
        np.array_equal(columns[name], earlier.get(name, ())) for name in columns
    )


def _price(table: Table, columns: Columns, results: list[str], progress: Progress) -> Floats:
    pricer, size = table.pricer, table.rows.size
    function, defaults = getattr(fininst, pricer.name), defaults_of(pricer.name)
    scalars = {name: columns[name] for name in columns if name not in VECTORS + RESULTS}
    actual, done = np.empty((len(results), size)), 0
    for group in _groups(list(scalars.values()), size):
        progress("pricing", done, size)
        given = {name: column.item(group[0]) for name, column in scalars.items()}
        given = {
            name: value
            for name, value in given.items()
            if value != _NO_DEFAULT or defaults.get(name, 0) is not None
        }
        if RANGE in defaults:
            given[RANGE] = [given.pop(end, defaults[end]) for end in RANGE_ENDS]
        given |= {name: columns[name][group] for name in VECTORS if name in columns}
        arguments = [given.pop(name) for name in pricer.arguments]
        try:
            actual[:, group] = function(*arguments, OutSpec=results, **given)
        except ArgumentError as error:
            place = group[error.index[0] if error.index else 0]
            raise table.cell_error(place, error.name, error.rule, error.value) from None
        except InputError as error:
            first = table.label(table.rows[group[0]]).capitalize()
            raise InputError(f"{first} and those with its parameters: {error}") from None
        done += group.size
    return actual


def _groups(columns: list[NDArray[Any]], size: int) -> list[NDArray[np.intp]]:
    """Return the rows that agree in all columns, in order of each group's first row."""
    varying = [column for column in columns if (column != column[0]).any()]
    if not varying:
        return [np.arange(size)]
    order = np.lexsort(varying)
    changes = np.any([column[order][1:] != column[order][:-1] for column in varying], axis=0)
    return sorted(np.split(order, np.flatnonzero(changes) + 1), key=lambda group: group[0])
