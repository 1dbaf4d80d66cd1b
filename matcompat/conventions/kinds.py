"""The kinds of value that public arguments take, for editors and type checkers."""

import datetime
from collections.abc import Iterable, Sequence
from typing import Any, Protocol, SupportsFloat, TypeAlias

import numpy as np


class SupportsArray(Protocol):
    """An array, or a column of pandas, polars or pyarrow."""

    def __array__(self) -> Any: ...


ScalarLike: TypeAlias = SupportsFloat | SupportsArray  # a number, or an array of one
RealLike: TypeAlias = SupportsFloat | SupportsArray | Sequence["RealLike"]
TextLike: TypeAlias = str | bytes | SupportsArray | Sequence["TextLike"]
DateLike: TypeAlias = (
    SupportsFloat
    | str
    | bytes
    | datetime.date
    | np.datetime64
    | SupportsArray
    | Sequence["DateLike | None"]
)
DatesLike: TypeAlias = DateLike | Iterable[DateLike]  # in no particular order
