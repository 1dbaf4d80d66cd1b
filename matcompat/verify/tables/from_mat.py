"""A table from the variables of a .mat file."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from matcompat.conventions.arrays import as_array
from matcompat.conventions.errors import ArgumentError, InputError
from matcompat.conventions.numeric import real_array
from matcompat.conventions.shapes import common_length, spread
from matcompat.verify.tables.columns import (
    ARGUMENTS,
    DATES,
    RANGE,
    RANGE_ENDS,
    RESULTS,
    WORDS,
    Table,
    find_columns,
    proper_name,
)


def read_mat_table(variables: Mapping[str, Any]) -> Table:
    """Return the one table: a table, a struct of columns or rows, or the variables themselves."""
    candidates = {"the file's own variables": variables}
    for name, value in variables.items():
        if isinstance(value, list) and value and isinstance(value[0], dict):
            value = {field: _cells([row[field] for row in value]) for field in value[0]}
        if isinstance(value, dict):
            candidates[name] = value

    def arguments_in(fields: Mapping[str, Any]) -> int:
        return len(set(map(proper_name, fields)).intersection(ARGUMENTS))

    whole = [name for name, fields in candidates.items() if arguments_in(fields) == len(ARGUMENTS)]
    if len(whole) > 1:
        raise InputError(f"The file must hold one table; got {' and '.join(whole)}")
    fields = max(candidates.values(), key=arguments_in)
    if not arguments_in(fields):
        raise InputError("Nothing to compare: the file holds neither recorded calls nor a table")

    positions, ignored = find_columns(list(fields))
    given = list(fields.values())
    values = {name: given[position] for name, position in positions.items()}
    if RANGE in values:
        values |= dict(zip(RANGE_ENDS, _range_ends(values.pop(RANGE)), strict=True))
    columns = {
        name: as_array(name, value) if name in DATES + WORDS else real_array(name, value)
        for name, value in values.items()
    }
    length = common_length(columns)
    if not length:
        raise InputError("Nothing to compare: the table has no rows")
    for name in columns.keys() & RESULTS:
        if columns[name].size != length:
            rule = f"must have a value for each of the {length} rows"
            raise ArgumentError(name, rule, columns[name])
    flat = {name: spread(column, length) for name, column in columns.items()}
    return Table(flat, np.arange(1, length + 1), ignored)


def _cells(values: list[Any]) -> Any:
    return np.fromiter(values, dtype=object, count=len(values))


def _range_ends(value: Any) -> Any:
    if isinstance(value, np.ndarray) and value.dtype.kind == "O":
        value = [np.ravel(cell) for cell in value.flat]
    ends = real_array(RANGE, value)
    if ends.size != 2 and ends.shape[1:] != (2,):
        raise ArgumentError(RANGE, "must have a shape with two columns", ends.shape)
    return ends.reshape(-1, 2).T
