"""From whatever container a Python user holds to a plain array."""

from collections.abc import Hashable, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from matcompat.conventions.errors import ArgumentError, index_of, require

MAX_CELLS = 100_000_000

_Item = TypeVar("_Item", bound=Hashable)


def as_array(name: str, value: Any) -> NDArray[Any]:
    """Return an array of at most two dimensions, with MATLAB's nested cells opened.

    The result may be the caller's own array, so it must never be written to.
    """
    if type(value) in (float, int, str):
        return np.asarray(value)
    if isinstance(value, list | tuple | range):
        array = _from_sequence(name, value)
    else:
        if isinstance(value, np.ma.MaskedArray):
            require(name, "must have no masked elements", value.data, ~np.ma.getmaskarray(value))
        if getattr(getattr(value, "dtype", None), "tz", None) is not None:
            # Zoned pandas data: NumPy would see it in UTC, or one object at a time.
            value = getattr(value, "dt", value).tz_localize(None)
        array = np.asarray(value)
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
    if isinstance(value, str | list | tuple | range):
        return not value
    return value is None or getattr(value, "size", None) == 0


def factorize(items: Sequence[_Item]) -> tuple[list[_Item], NDArray[np.intp]]:
    """Return the distinct items in order of appearance, and each item's place among them."""
    places = {item: place for place, item in enumerate(dict.fromkeys(items))}
    return list(places), np.fromiter(map(places.__getitem__, items), np.intp, len(items))


def _from_sequence(name: str, items: Sequence[Any]) -> NDArray[Any]:
    check_cells(name, len(items))
    try:
        if not (items and isinstance(items[0], str)):
            array = np.asarray(items)
            if array.dtype.kind not in "US":  # else NumPy may have turned numbers into text
                return array
        return np.array(items, dtype=object)
    except ValueError:
        raise ArgumentError(name, "must have rows of one length", items) from None


def _open_cells(name: str, cells: NDArray[Any]) -> NDArray[Any]:
    containers = (np.ndarray, list, tuple)
    if not any(issubclass(kind, containers) for kind in set(map(type, cells.flat))):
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
