"""Replay of a table: rows that share their scalar arguments are priced in one call."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matcompat.conventions.errors import ArgumentError, InputError, show
from matcompat.conventions.words import choice_array
from matcompat.fininst import optSensByMertonNI
from matcompat.fininst.calls import PRICERS
from matcompat.fininst.integration import FRAMEWORK_NAMES
from matcompat.numerics import Floats
from matcompat.testing.comparison import Tolerance, absolute_errors
from matcompat.verify.causes import explain_output, explain_serials
from matcompat.verify.findings import Findings, Progress
from matcompat.verify.tables.columns import (
    ARGUMENTS,
    DATES,
    OPTIONS,
    RANGE,
    RANGE_ENDS,
    RESULTS,
    Table,
    cell_error,
)
from matcompat.verify.tables.date_cells import Reader, read_date_columns

_VECTORS = ("AssetPrice", "Settle", "Maturity", "OptSpec", "Strike")
PRICE_DEFAULTS = PRICERS["optByMertonNI"].defaults
_DEFAULTS = {**PRICE_DEFAULTS, **dict(zip(RANGE_ENDS, PRICE_DEFAULTS[RANGE], strict=True))}


def replay_table(
    table: Table,
    formatted: Reader | None,
    tolerance: Tolerance,
    findings: Findings,
    progress: Progress,
) -> None:
    """Price every row and compare. A row that cannot be priced makes the table unusable."""
    findings.label, findings.cases = "row {}".format, table.rows.size
    columns = _fill_empty_cells(table, findings) | read_date_columns(table, formatted)
    results = [name for name in RESULTS if name in columns]
    if not results:
        raise InputError("Nothing to compare: the columns of results are empty")
    try:
        actual = _price(columns, table.rows, results, progress)
    except InputError:
        _note_cut_serials(columns, findings)
        raise

    unexplained = False
    for name, ours in zip(results, actual, strict=True):
        theirs = columns[name]
        errors = absolute_errors(ours, theirs)
        differs = errors > tolerance.allowance(theirs)
        findings.add(name, table.rows, ours, theirs, errors, differs)
        if differs.any() and (cause := explain_output(name, ours, theirs)):
            findings.note(cause)
        elif differs.any():
            unexplained = True
    if unexplained:
        _note_cut_serials(columns, findings)
        if absent := [name for name in ("Basis", "DividendYield") if name not in columns]:
            findings.note(f"The table has no column for {' or '.join(absent)}, so 0 was used")
    if table.ignored:
        findings.note(f"Columns not used: {', '.join(map(show, table.ignored[:20]))}")


def _fill_empty_cells(table: Table, findings: Findings) -> dict[str, NDArray[Any]]:
    """Give an empty option its default, and refuse any other gap, which would go unchecked."""
    columns = {}
    for name, column in table.columns.items():
        values, empty = np.ma.getdata(column), np.ma.getmaskarray(column)
        if name == "Framework":
            empty = np.array([not str(word).strip() for word in values.tolist()])
        if name in OPTIONS:
            columns[name] = np.where(empty, _DEFAULTS[name], values)
        elif name in RESULTS and empty.all():
            findings.note(f"Column {name} is empty, and was not compared")
        elif empty.any():
            rule = "must not be empty: every row below the header is a whole contract"
            raise cell_error(table.rows[empty.argmax()], name, rule, "")
        else:
            columns[name] = values
    return columns


def _note_cut_serials(columns: Mapping[str, NDArray[Any]], findings: Findings) -> None:
    serials = np.concatenate([columns[name] for name in DATES])
    if cause := explain_serials(" and ".join(DATES), serials):
        findings.note(cause)


def _price(
    columns: Mapping[str, NDArray[Any]], rows: NDArray[Any], results: list[str], progress: Progress
) -> Floats:
    scalars = {name: columns[name] for name in columns if name not in _VECTORS + RESULTS}
    actual = np.empty((len(results), rows.size))
    group, done = np.arange(rows.size), 0
    try:
        if "Framework" in scalars:
            places = choice_array("Framework", scalars["Framework"], FRAMEWORK_NAMES)
            scalars["Framework"] = np.array(FRAMEWORK_NAMES)[places]
        for group in _groups(list(scalars.values()), rows.size):
            progress("pricing", done, rows.size)
            given = {name: column.item(group[0]) for name, column in scalars.items()}
            given[RANGE] = [given.pop(end, _DEFAULTS[end]) for end in RANGE_ENDS]
            given |= {name: columns[name][group] for name in _VECTORS}
            arguments = [given.pop(name) for name in ARGUMENTS]
            actual[:, group] = optSensByMertonNI(*arguments, OutSpec=results, **given)
            done += group.size
    except ArgumentError as error:
        row = rows[group[error.index[0] if error.index else 0]]
        raise cell_error(row, error.name, error.rule, error.value) from None
    except InputError as error:
        raise InputError(f"Row {rows[group[0]]} and those with its parameters: {error}") from None
    return actual


def _groups(columns: list[NDArray[Any]], size: int) -> list[NDArray[np.intp]]:
    """Return the rows that agree in all columns, in order of each group's first row."""
    varying = [column for column in columns if (column != column[0]).any()]
    if not varying:
        return [np.arange(size)]
    order = np.lexsort(varying)
    changes = np.any([column[order][1:] != column[order][:-1] for column in varying], axis=0)
    return sorted(np.split(order, np.flatnonzero(changes) + 1), key=lambda group: group[0])
