"""Where the contracts of a pricer's call lie in its outputs."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from matcompat.conventions.arrays import check_cells
from matcompat.conventions.errors import ArgumentError
from matcompat.conventions.shapes import Shape, column_shape, common_length, is_matrix, to_length


class Layout(NamedTuple):
    """Where the contracts of one call lie in its outputs."""

    shape: Shape
    expanded: bool

    def flatten(self, vector: NDArray[Any]) -> NDArray[Any]:
        """Return an argument that runs across the columns, with a value for each contract."""
        if self.expanded and vector.size != 1:
            return vector.reshape(1, vector.size).repeat(self.shape[0], axis=0).ravel()
        return to_length(vector, math.prod(self.shape))

    def flatten_strikes(self, strikes: NDArray[Any]) -> NDArray[Any]:
        """Return the strikes, which run down the rows, with a value for each contract."""
        if self.expanded and not is_matrix(strikes):
            return strikes.ravel().repeat(self.shape[1])
        return to_length(strikes, math.prod(self.shape))


def lay_out(vectors: dict[str, NDArray[Any]], strikes: NDArray[Any], expand: bool) -> Layout:
    """Pair the strikes with the other arguments, or with `expand` cross them."""
    if not expand:
        if is_matrix(strikes):
            rule = "must have the shape of a scalar or vector, unless ExpandOutput is true"
            raise ArgumentError("Strike", rule, strikes.shape)
        length = common_length({**vectors, "Strike": strikes})
        return Layout(column_shape(length, strikes, *vectors.values()), expanded=False)
    columns = common_length(vectors)
    shape = strikes.shape if is_matrix(strikes) else (strikes.size, columns)
    if columns not in (1, shape[1]):
        rule = f"must have a shape with {columns} columns, the length of {', '.join(vectors)}"
        raise ArgumentError("Strike", rule, strikes.shape)
    check_cells(f"The {shape[0]} by {shape[1]} result of ExpandOutput", shape[0] * shape[1])
    return Layout(shape, expanded=True)


def lay_out_grid(vectors: dict[str, NDArray[Any]], rows: int, expand: bool) -> Layout:
    """Put a whole grid of strikes down the rows: for one contract, or with `expand` for each."""
    columns = common_length(vectors)
    if expand:
        check_cells(f"The {rows} by {columns} result of ExpandOutput", rows * columns)
        return Layout((rows, columns), expanded=True)
    if columns != 1:
        rule = f"must be true to give the whole grid of strikes for {columns} contracts"
        raise ArgumentError("ExpandOutput", rule, expand)
    return Layout(column_shape(rows, np.empty(rows), *vectors.values()), expanded=False)
