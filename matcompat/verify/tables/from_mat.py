"""Tables from the variables of a .mat file."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matcompat.conventions.arrays import as_array, is_omitted, object_vector
from matcompat.conventions.errors import ArgumentError, InputError
from matcompat.conventions.numeric import real_array
from matcompat.conventions.shapes import common_length, is_matrix, to_length
from matcompat.verify.findings import Findings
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

_LOOSE = "the file's own variables"


def read_mat_tables(
    variables: Mapping[str, Any], naming: Naming, findings: Findings
) -> list[Table]:
    """Return the one table or struct; then the variables themselves, if they are a table too."""
    candidates = _candidates(variables)
    known = {name: list(naming.named(list(fields))) for name, fields in candidates.items()}
    tables = [name for name in known if name != _LOOSE and naming.is_a_table(known[name])]
    if len(tables) > 1:
        raise InputError(f"The file must hold one table; got {' and '.join(tables)}")
    first = tables[0] if tables else max(known, key=lambda name: len(known[name]))
    if not known[first]:
        raise InputError(
            "Nothing to compare: the file holds neither recorded calls nor a table. Name its own "
            "variables with --column Strike=NAME, and give those it lacks with --set Sigma=VALUE"
        )
    found = [_read_table(candidates[first], naming)]
    # A workspace often has a table beside the variables that it was made of.
    if first != _LOOSE and naming.is_a_table(known[_LOOSE]):
        try:
            loose = _read_table(candidates[_LOOSE], naming)
            found.append(loose._replace(label=lambda row: f"{loose.label(row)} of the variables"))
        except InputError as error:
            findings.note(f"Only {first} was compared, not {_LOOSE}: {error}")
    return found


def holds_table(variables: Mapping[str, Any], naming: Naming) -> bool:
    """Tell whether some variables were meant as a table."""
    return any(
        naming.is_a_table(naming.named(list(own))) for own in _candidates(variables).values()
    )


def _candidates(variables: Mapping[str, Any]) -> dict[str, Mapping[str, Any]]:
    """Return each table, struct and struct array as columns, and then the other variables."""
    named: dict[str, Mapping[str, Any]] = {}
    for name, value in variables.items():
        if isinstance(value, list) and value and isinstance(value[0], dict):
            value = {field: object_vector([row[field] for row in value]) for field in value[0]}
        if isinstance(value, dict):
            named[name] = value
    return named | {_LOOSE: {name: v for name, v in variables.items() if name not in named}}


def _read_table(fields: Mapping[str, Any], naming: Naming) -> Table:
    pricer, positions, ignored = naming.read(list(fields))
    given = list(fields.values())
    columns: dict[str, NDArray[Any]] = {}
    for name, position in positions.items():
        value = given[position]
        if name in OPTIONS and _is_missing(value):
            continue
        if name in RESULTS and is_omitted(value):
            ignored.append(list(fields)[position])
        elif name == RANGE:
            columns |= dict(zip(RANGE_ENDS, _range_ends(value), strict=True))
        else:
            columns[name] = _column(name, _with_gaps(name, value) if name in OPTIONS else value)
    results = {name: columns[name] for name in RESULTS if name in columns}
    ignored = [name for name in ignored if name not in ("ExpandOutput", "OutSpec")]
    if grids := [values.shape for values in results.values() if is_matrix(values)]:
        rows = grids[0][0]
        flat = {name: _expanded(name, column, grids[0]) for name, column in columns.items()}
        return Table(
            pricer, flat, np.arange(rows * grids[0][1]), ignored,
            label=lambda at: f"element ({at % rows + 1}, {at // rows + 1})",
        )  # fmt: skip

    length = common_length(columns)
    if not length:
        raise InputError("Nothing to compare: the table has no rows")
    for name, values in results.items():
        if values.size != length:
            raise ArgumentError(name, f"must have a value for each of the {length} rows", values)
    flat = {name: to_length(column, length) for name, column in columns.items()}
    return Table(pricer, flat, np.arange(1, length + 1), ignored)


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
