"""What the replay of one file found."""

import contextlib
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from matcompat.conventions.errors import index_of

Progress = Callable[[str, int, int], None]  # what is being done, how much is done, of how much

_MAX_WARNINGS = 5


def exhausted(error: MemoryError | RecursionError) -> str:
    """Return the cause, when a file or a case asks for more than there is."""
    if isinstance(error, RecursionError):
        return "Its values are nested too deeply to read"
    detail = str(error)
    return detail if detail.startswith("Memory ran out") else f"Memory ran out. {detail}".strip()


class Difference(NamedTuple):
    """One value that differs. `cell` places it within its case's output."""

    case: int
    output: str
    cell: tuple[int, ...]
    actual: Any
    expected: Any
    error: float


class _Differing(NamedTuple):
    """The differing cells of one comparison, kept as arrays since there may be millions."""

    output: str
    shape: tuple[int, ...]
    cases: NDArray[Any]
    positions: NDArray[Any]
    actual: NDArray[Any]
    expected: NDArray[Any]
    errors: NDArray[Any]


@dataclass
class OutputSummary:
    """The totals of one output."""

    compared: int = 0
    differing: int = 0
    worst_error: float = -1.0
    worst_case: int = 0


@dataclass
class Findings:
    """The totals, differences and notes of one file; or why it is unusable."""

    path: str
    label: Callable[[int], str] = str
    cases: int = 0
    evidence: Counter[str] = field(default_factory=Counter)
    outputs: dict[str, OutputSummary] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    problem: str = ""  # why the whole file is unusable
    unusable: list[str] = field(default_factory=list)  # why each case is, that is not compared
    _differing: list[_Differing] = field(default_factory=list)

    @property
    def status(self) -> str:
        """Return 'match', 'differ' or 'unusable'."""
        if self.problem or self.unusable:
            return "unusable"
        return "differ" if self._differing else "match"

    @property
    def differing_cases(self) -> int:
        """Return how many cases have a difference."""
        return np.unique(np.concatenate([[], *(block.cases for block in self._differing)])).size

    def add(
        self,
        output: str,
        cases: int | NDArray[Any],
        actual: NDArray[Any],
        expected: NDArray[Any],
        errors: NDArray[Any],
        differs: NDArray[np.bool_],
    ) -> None:
        """Record a comparison: all cells of one case, or one cell each of many cases."""
        if not errors.size:
            return
        shape = errors.shape if isinstance(cases, int) else ()
        owners = np.broadcast_to(cases, errors.size)
        summary = self.outputs.setdefault(output, OutputSummary())
        summary.compared += errors.size
        summary.differing += int(differs.sum())
        if errors.max() > summary.worst_error:
            summary.worst_error, summary.worst_case = (
                float(errors.max()),
                int(owners[errors.argmax()]),
            )
        if differs.any():
            at = np.flatnonzero(differs)
            cells = (values.ravel()[at] for values in (actual, expected, errors))
            self._differing.append(_Differing(output, shape, owners[at], at, *cells))

    def add_verdict(self, output: str, case: int, actual: str, expected: str, same: bool) -> None:
        """Record a comparison that has no size, such as a refusal or a wrong shape."""
        error = np.array(0.0 if same else np.inf)
        self.add(output, case, np.array(actual), np.array(expected), error, np.array(not same))

    def differences(self, each: int | None = None) -> Iterator[Difference]:
        """Yield the differences, or the first so many of each comparison."""
        for output, shape, *columns in self._differing:
            for case, at, *values in zip(*(c[:each].tolist() for c in columns), strict=True):
                yield Difference(case, output, index_of(at, shape), *values)

    def note(self, text: str) -> None:
        """Add a remark, once."""
        if text not in self.notes:
            self.notes.append(text)

    @contextlib.contextmanager
    def noting_warnings(self) -> Iterator[None]:
        """Turn the first few warnings of the enclosed work into notes."""
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                yield
            finally:
                messages = list(dict.fromkeys(str(warning.message) for warning in caught))
                self.notes += [f"Warning: {message}" for message in messages[:_MAX_WARNINGS]]
                if len(messages) > _MAX_WARNINGS:
                    self.notes.append(f"{len(messages) - _MAX_WARNINGS} more warnings")
