"""From whatever container a Python user holds to a plain array."""

from collections.abc import Hashable, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from matcompat.conventions.errors import ArgumentError, index_of, require
from matcompat.conventions.zones import wall_clock, zone_of

MAX_CELLS = 100_000_000

_OPAQUE_FIELDS = {"s0", "_ObjectMetadata"}  # as older and newer SciPy name them

_Item = TypeVar("_Item", bound=Hashable)


def as_array(name: str, value: Any) -> NDArray[Any]:
    """Return an array of at most two dimensions, with MATLAB's nested cells opened.

    The result may be the caller's own array, so it must never be written to.
    """
    if type(value) in (float, int, str):
        return np.asarray(value)
    if isinstance(value, set | frozenset):  # as MATLAB's {'delta', 'gamma'} is in Python
        raise ArgumentError(
            name, "must be a list, not a set: write [...] for MATLAB's {...}", value
        )
    if isinstance(value, list | tuple | range):
        array = _from_sequence(name, value)
    else:
        if isinstance(value, np.ma.MaskedArray):
            require(name, "must have no masked elements", value.data, ~np.ma.getmaskarray(value))
        array = _from_container(name, value)
    check_cells(name, array.size)
    if array.ndim > 2:
        if any(length != 1 for length in array.shape[2:]):
            raise ArgumentError(name, "must have a shape of at most two dimensions", array.shape)
        array = array.reshape(array.shape[:2])
    if array.dtype.kind == "S":
        return np.char.decode(array, "latin-1")
    return _open_cells(name, array) if array.dtype.kind == "O" else array


def check_cells(name: str, count: int) -> None:
    """Refuse an array past the size limit, before anything is allocated for it."""
    if count > MAX_CELLS:
        raise ArgumentError(name, f"must stay within the limit of {MAX_CELLS:,} cells", count)


def is_omitted(value: Any) -> bool:
    """Tell whether an optional argument is None, or MATLAB's empty."""
    if isinstance(value, (str, list, tuple, range)):
        return not value
    return value is None or getattr(value, "size", None) == 0


def factorize(items: Sequence[_Item]) -> tuple[list[_Item], NDArray[np.intp]]:
    """Return the distinct items in order of appearance, and each item's place among them."""
    places = {item: place for place, item in enumerate(dict.fromkeys(items))}
    return list(places), np.fromiter(map(places.__getitem__, items), np.intp, len(items))


def _from_container(name: str, value: Any) -> NDArray[Any]:
    """Return an array, or another library's column or table. Dates keep their wall clock."""
    fields = getattr(getattr(value, "dtype", None), "names", None) or ()
    if type(value).__name__ == "MatlabOpaque" or _OPAQUE_FIELDS.intersection(fields):
        rule = (
            "must not be a MATLAB object that is still undecoded; matcompat.testing.load reads it"
        )
        raise ArgumentError(name, rule, "MatlabOpaque")
    if isinstance(value, np.ndarray):
        return np.asarray(value)
    if hasattr(type(value), "as_py"):  # a scalar of pyarrow
        return as_array(name, [value.as_py()]).reshape(())
    for columns_of in ("get_columns", "itercolumns"):  # a table of polars, or of pyarrow
        if hasattr(type(value), columns_of):
            return _from_sequence(name, list(getattr(value, columns_of)())).T
    zone = zone_of(value)
    if zone and hasattr(getattr(value, "dtype", None), "pyarrow_dtype"):
        # On such a column, pandas 2's tz_localize gives UTC.
        value = getattr(value, "array", value).__arrow_array__()
    if zone and hasattr(methods := getattr(value, "dt", value), "tz_localize"):
        return np.asarray(methods.tz_localize(None))  # pandas, which knows its own zones best
    array = np.asarray(value)
    return wall_clock(name, array, zone) if zone and array.dtype.kind == "M" else array


def _from_sequence(name: str, items: Sequence[Any]) -> NDArray[Any]:
    check_cells(name, len(items))
    # NumPy's common type is right only for numbers. It turns them into text beside text, and it
    # wraps a distant date around beside one in nanoseconds.
    if not (items and isinstance(items[0], str)):
        try:
            array = np.asarray(items)
            if array.dtype.kind in "biufc":
                return array
        except ValueError:
            raise ArgumentError(name, "must have rows of one length", items) from None
        except (OverflowError, TypeError):
            pass
    kinds = set(map(type, items))
    if kinds == {np.datetime64} and len({item.dtype for item in items}) == 1:
        return np.array(items)
    if not any(map(_holds_values, kinds)):
        return object_vector(items)
    rows = [as_array(name, item) for item in items]
    if len({row.shape for row in rows}) > 1:
        return object_vector(rows)
    if len({row.dtype for row in rows}) == 1:
        return np.stack(rows)
    cells = [cell for row in rows for cell in row.flat]
    return object_vector(cells).reshape(len(rows), *rows[0].shape)


def _holds_values(kind: type) -> bool:
    is_array = hasattr(kind, "__array__") and not issubclass(kind, np.generic)
    is_wrapped = hasattr(kind, "as_py") or kind.__name__ == "MatlabOpaque"
    return is_array or is_wrapped or issubclass(kind, list | tuple | range)


def object_vector(items: Sequence[Any]) -> NDArray[Any]:
    """Return the items as they are in a 1-D array, even if they are arrays themselves."""
    return np.fromiter(items, dtype=object, count=len(items))


def _open_cells(name: str, cells: NDArray[Any]) -> NDArray[Any]:
    containers = tuple(filter(_holds_values, set(map(type, cells.flat))))
    if not containers:
        return cells
    opened = np.empty(cells.size, dtype=object)
    for position, cell in enumerate(cells.flat):
        if isinstance(cell, containers):
            inner = as_array(name, cell)
            if inner.size == 1:
                cell = inner.flat[0]
            elif cells.size == 1:
                return inner
            else:
                index = index_of(position, cells.shape)
                raise ArgumentError(name, "must hold one value in each cell", cell, index)
        opened[position] = cell
    return opened.reshape(cells.shape)
