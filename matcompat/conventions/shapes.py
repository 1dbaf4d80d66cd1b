"""How array arguments pair up, and which shape a result takes."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matcompat.conventions.errors import ArgumentError, InputError
from matcompat.conventions.numeric import whole_scalar

Shape = tuple[int, ...]


def is_matrix(array: NDArray[Any]) -> bool:
    """Tell whether an array has several rows and several columns."""
    return array.ndim == 2 and min(array.shape) > 1


def common_length(vectors: Mapping[str, NDArray[Any]]) -> int:
    """Return the length that scalars and vectors share, whether rows or columns."""
    length, setter = 1, ""
    for name, vector in vectors.items():
        if vector.size == 1:
            continue
        if is_matrix(vector):
            raise ArgumentError(name, "must have the shape of a scalar or vector", vector.shape)
        if setter and vector.size != length:
            raise InputError(
                f"{setter} and {name} must be scalars or vectors of one length; "
                f"got lengths {length} and {vector.size}"
            )
        length, setter = vector.size, name
    return length


def pair_up(**arrays: NDArray[Any]) -> tuple[list[NDArray[Any]], Shape]:
    """Flatten element-wise arguments to one length, and return the shape of their result.

    Scalars expand. A row pairs with a column of its length and never expands against it; the
    first of them gives the result its orientation.
    """
    larger = {name: array for name, array in arrays.items() if array.size != 1}
    if any(map(is_matrix, larger.values())):
        (first, shape), *others = ((name, array.shape) for name, array in larger.items())
        for name, other in others:
            if other != shape:
                raise InputError(f"{first} and {name} must have one size; got {shape} and {other}")
        length = shape[0] * shape[1]
    else:
        length = common_length(larger)
        two_dimensional = (array.shape for array in larger.values() if array.ndim == 2)
        shape = next(two_dimensional, column_shape(length, *arrays.values()))
    return [to_length(array, length) for array in arrays.values()], shape


def column_shape(length: int, *arguments: NDArray[Any]) -> Shape:
    """Return the shape of one of MATLAB's columns, in the style of the caller's arguments."""
    return (length, 1)[: max(argument.ndim for argument in arguments)]


def to_length(array: NDArray[Any], length: int) -> NDArray[Any]:
    """Return a scalar repeated, or an array flattened. Long results share their memory."""
    flat = array.ravel()
    if flat.size == length:
        return flat
    return flat.repeat(length) if length < 4096 else np.broadcast_to(flat, length)


def as_column(values: NDArray[Any]) -> NDArray[Any]:
    """Stack a 2-D array's columns, as MATLAB's ``x(:)`` does; leave other styles alone."""
    return values.reshape((values.size, 1), order="F") if values.ndim == 2 else values


def shaped(values: NDArray[Any], shape: Shape) -> Any:
    """Return an array of the shape, or a Python scalar for the shape ()."""
    return values.reshape(shape) if shape else values.item()


def output_count(nargout: Any, most: int) -> int:
    """Return how many outputs the caller asks for."""
    return whole_scalar("nargout", nargout, 1, most)


def bare_or_tuple(outputs: Sequence[Any]) -> Any:
    """Return one output bare, and several as a tuple."""
    return outputs[0] if len(outputs) == 1 else tuple(outputs)
