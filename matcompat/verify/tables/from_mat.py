"""Tables from the variables of a .mat file."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matcompat.conventions.arrays import as_array, is_omitted, object_vector
from matcompat.conventions.errors import ArgumentError, InputError
from matcompat.conventions.numeric import real_array
from matcompat.conventions.shapes import common_length, is_matrix, to_length
from matcompat.verify.account import Account
from matcompat.verify.tables.columns import (
    DATES,
    FLAGS,
    OPTIONS,
    RANGE,
    RANGE_ENDS,
    RESULTS,
    WORDS,
    Naming,
    Table,
)
from matcompat.verify.workspace import account_for

_LOOSE = "the file's own variables"


def read_mat_tables(variables: Mapping[str, Any], naming: Naming, account: Account) -> list[Table]:
    """Return the one table or struct; then the variables themselves, if they are a table too."""
    candidates = _candidates(variables)
    known = {name: list(naming.named(list(fields))) for name, fields in candidates.items()}
    tables = [name for name in known if name != _LOOSE and naming.is_a_table(known[name])]
    if len(tables) > 1:
        raise InputError(
            f"The file must hold one table; got {' and '.join(tables)}. --ignore leaves one out"
        )
    first = tables[0] if tables else max(known, key=lambda name: len(known[name]))
    for name, value in variables.items():
        if not known[first] or (name != first and name in candidates):
            account_for(name, value, naming, account)
    if not known[first]:
        raise InputError(
            "Nothing to compare: the file holds neither recorded calls nor a table. Name its own "
            "variables with --column Strike=NAME, and give those it lacks with --set Sigma=VALUE"
        )
    found = [
        _read_table(candidates[first], "" if first == _LOOSE else f"{first}.", naming, account)
    ]
    if first != _LOOSE:  # a workspace often has a table beside the variables that it was made of
        found += _read_loose_table(candidates[_LOOSE], naming, account)
    return found


def _read_loose_table(
    variables: Mapping[str, Any], naming: Naming, account: Account
) -> list[Table]:
    advice = ""
    if naming.is_a_table(naming.named(list(variables))):
        try:
            table = _read_table(variables, "", naming, account)
            return [table._replace(label=lambda row: f"{table.label(row)} of the variables")]
        except InputError as error:
            advice = f", since the variables make no table: {str(error).rstrip('.')}"
    for name, value in variables.items():
        account_for(name, value, naming, account, advice)
    return []


def _candidates(variables: Mapping[str, Any]) -> dict[str, Mapping[str, Any]]:
    """Return each table, struct and struct array as columns, and then the other variables."""
    named: dict[str, Mapping[str, Any]] = {}
    for name, value in variables.items():
        if isinstance(value, list) and value and isinstance(value[0], dict):
            value = {field: object_vector([row[field] for row in value]) for field in value[0]}
        if isinstance(value, dict) and value:
            named[name] = {
                str(key): field for key, field in value.items()
            }  # a map's may be numbers
    return named | {_LOOSE: {name: v for name, v in variables.items() if name not in named}}


def _read_table(fields: Mapping[str, Any], owner: str, naming: Naming, account: Account) -> Table:
    names, given = list(fields), list(fields.values())
    pricer, positions, unknown = naming.read(names, account, owner)
    for position in unknown:
        account_for(owner + names[position], given[position], naming, account)
    columns: dict[str, NDArray[Any]] = {}
    for name, position in positions.items():
        value = given[position]
        if name in OPTIONS and _is_missing(value):
            continue
        if name in RESULTS and is_omitted(value):
            account.put_aside("variable", owner + names[position], "empty")
        elif name == RANGE:
            columns |= dict(zip(RANGE_ENDS, _range_ends(value), strict=True))
        else:
            columns[name] = _column(name, _with_gaps(name, value) if name in OPTIONS else value)
    results = {name: columns[name] for name in RESULTS if name in columns}
    if grids := [values.shape for values in results.values() if is_matrix(values)]:
        rows = grids[0][0]
        flat = {name: _expanded(name, column, grids[0]) for name, column in columns.items()}
        return Table(
            pricer, flat, np.arange(rows * grids[0][1]),
            label=lambda at: f"element ({at % rows + 1}, {at // rows + 1})",
        )  # fmt: skip

    length = common_length(columns)
    if not length:
        raise InputError("Nothing to compare: the table has no rows")
    for name, values in results.items():
        if values.size != length:
            raise ArgumentError(name, f"must have a value for each of the {length} rows", values)
    flat = {name: to_length(column, length) for name, column in columns.items()}
    return Table(pricer, flat, np.arange(1, length + 1))


def _column(name: str, value: Any) -> NDArray[Any]:
    array = as_array(name, value)
    if name in DATES + WORDS:
        return array
    return array.astype(np.float64) if name in FLAGS else real_array(name, array)


def _expanded(name: str, column: NDArray[Any], shape: tuple[int, ...]) -> NDArray[Any]:
    """Return an argument of a call with ExpandOutput, with a value for each cell of its result."""
    if name in RESULTS or (name == "Strike" and is_matrix(column)):
        needed, fits = "the shape", column.shape == shape
    else:  # strikes run down the rows, and all else across the columns
        axis = 0 if name == "Strike" else 1
        needed = f"one value, or one for each {('row', 'column')[axis]} of the shape"
        fits = not is_matrix(column) and column.size in (1, shape[axis])
        column = column.reshape((-1, 1) if axis == 0 else (1, -1)) if fits else column
    if not fits:
        raise ArgumentError(
            name, f"must have {needed} {shape}, as under ExpandOutput", column.shape
        )
    return np.broadcast_to(column, shape).ravel(order="F")


def _is_missing(value: Any) -> bool:
    """Tell whether a value is [], '', {}, NaN or missing, or a cell that holds just that."""
    if isinstance(value, np.ndarray) and value.size == 1:
        return _is_missing(value.item())
    return (
        is_omitted(value)
        or (isinstance(value, dict) and not value)
        or (isinstance(value, float) and np.isnan(value))
    )


def _with_gaps(name: str, value: Any) -> Any:
    """Return an option's cells, with each missing one as an empty cell of a sheet would be read."""
    if getattr(value, "dtype", None) != np.dtype(object):
        return value
    gap = "" if name in WORDS else np.nan
    return object_vector([gap if _is_missing(cell) else cell for cell in value.flat])


def _range_ends(value: Any) -> Any:
    if isinstance(value, np.ndarray) and value.dtype.kind == "O":
        value = [np.full(2, np.nan) if _is_missing(cell) else np.ravel(cell) for cell in value.flat]
    ends = real_array(RANGE, value)
    if ends.size != 2 and ends.shape[1:] != (2,):
        raise ArgumentError(RANGE, "must have a shape with two columns", ends.shape)
    return ends.reshape(-1, 2).T
