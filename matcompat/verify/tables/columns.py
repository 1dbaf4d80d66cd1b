"""The columns that a table may have, as the pricers' descriptions give them."""

import functools
import re
import unicodedata
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, NamedTuple

from numpy.typing import NDArray

from matcompat.conventions.errors import ArgumentError, InputError, show
from matcompat.fininst.calls import PRICERS
from matcompat.fininst.descriptions import Pricer

RANGE = "IntegrationRange"
RANGE_ENDS = ("IntegrationRange_1", "IntegrationRange_2")  # as writetable splits it
DATES = ("Settle", "Maturity")

_PRICERS = [pricer for pricer in PRICERS.values() if pricer.has_sensitivities]
_DEFAULT_METHOD = "NI"


@functools.cache
def defaults_of(name: str) -> dict[str, Any]:
    """Return the options that a pricer's table may have, and their defaults."""
    defaults = {
        key: value
        for key, value in PRICERS[name].defaults.items()
        if key not in ("OutSpec", "ExpandOutput")
    }
    return defaults | dict(zip(RANGE_ENDS, defaults.get(RANGE, ()), strict=False))


def results_of(pricer: Pricer) -> list[str]:
    """Return the names of a pricer's columns of results."""
    return [name.capitalize() for name in pricer.outputs]


ARGUMENTS = tuple(dict.fromkeys(name for pricer in _PRICERS for name in pricer.arguments))
OPTIONS = {key: value for pricer in _PRICERS for key, value in defaults_of(pricer.name).items()}
RESULTS = tuple(dict.fromkeys(name for pricer in _PRICERS for name in results_of(pricer)))
WORDS = ("OptSpec", *(name for name, default in OPTIONS.items() if isinstance(default, str)))
FLAGS = tuple(name for name, default in OPTIONS.items() if isinstance(default, bool))


class Table(NamedTuple):
    """Known columns under their proper names, as 1-D arrays; an empty number is masked."""

    pricer: Pricer
    columns: dict[str, NDArray[Any]]
    rows: NDArray[Any]  # each row's number in the file
    ignored: list[str]
    decimal_mark: str | None = "."
    label: Callable[[int], str] = "row {}".format

    def cell_error(self, place: Any, column: str, rule: str, value: object) -> InputError:
        """Return the error for the cell at some place among the rows."""
        return cell_error(self.label(self.rows[place]), column, rule, value)


def cell_error(row: str, column: str, rule: str, value: object) -> InputError:
    """Return the error for one cell."""
    return ArgumentError(f"{row[:1].upper()}{row[1:]}, column {column}:", rule, value)


def _key(heading: str) -> str:
    return re.sub(
        r"[\s_\-'\"\u200b\ufeff]", "", unicodedata.normalize("NFKC", heading[:100])
    ).lower()


_PROPER_NAMES = {_key(name): name for name in (*ARGUMENTS, *OPTIONS, *RESULTS)}


def proper_name(heading: str) -> str | None:
    """Return the column that a heading names, whatever its letter case, blanks and underscores."""
    return _PROPER_NAMES.get(_key(heading))


class Header(NamedTuple):
    """What a row of headings comes to."""

    pricer: Pricer
    positions: dict[str, int]
    ignored: list[str]


class Naming(NamedTuple):
    """What the user says of a table: its pricer, its own headings, and the columns it lacks."""

    pricer: Pricer | None = None
    headings: Mapping[str, str] = {}  # by proper name
    constants: Mapping[str, Any] = {}  # likewise

    def named(self, headings: Sequence[str]) -> dict[str, list[int]]:
        """Return the positions of the headings that stand for each known column."""
        found: dict[str, list[int]] = {}
        for name, own in self.headings.items():
            exact = [at for at, heading in enumerate(headings) if heading.strip() == own]
            if near := exact or [
                at for at, heading in enumerate(headings) if _key(heading) == _key(own)
            ]:
                found[name] = near
        taken = {at for places in found.values() for at in places}
        for at, heading in enumerate(headings):
            proper = proper_name(heading)
            if proper and proper not in self.headings and at not in taken:
                found.setdefault(proper, []).append(at)
        return found

    def gaps(self, names: Collection[str]) -> int:
        """Return how many columns a table of these lacks, under the pricer that suits it best."""
        given = {*names, *self.constants}
        arguments = min(len(set(pricer.arguments) - given) for pricer in self._candidates())
        return arguments + given.isdisjoint(RESULTS)

    def is_a_table(self, names: Collection[str]) -> bool:
        """Tell whether some columns were surely meant as a table, even if a few are misnamed."""
        return not set(names).isdisjoint(RESULTS) and self.gaps(names) < len(names)

    def read(self, headings: Sequence[str]) -> Header:
        """Return the pricer, each of its columns' position, and the other headings."""
        found = self.named(headings)
        others = [
            heading
            for at, heading in enumerate(headings)
            if heading.strip() and not any(at in places for places in found.values())
        ]
        others_are = (
            f" The other columns are {', '.join(map(show, others[:20]))}." if others else ""
        )
        for name, own in self.headings.items():
            if name not in found:
                raise InputError(f"--column {name}={own} names no column of the table.{others_are}")
        pricer = self._choose({*found, *self.constants})
        usable = {*pricer.arguments, *defaults_of(pricer.name), *results_of(pricer)}
        if strays := [name for name in (*self.headings, *self.constants) if name not in usable]:
            raise InputError(f"{pricer.name} has no {strays[0]}; --function chooses the pricer")
        positions = {name: places[0] for name, places in found.items() if name in usable}
        self._check(pricer, {name: found[name] for name in positions}, others_are)
        used = set(positions.values())
        ignored = [
            heading for at, heading in enumerate(headings) if heading.strip() and at not in used
        ]
        return Header(pricer, positions, ignored)

    def _candidates(self) -> list[Pricer]:
        return (
            [self.pricer]
            if self.pricer
            else [p for p in _PRICERS if p.method.name == _DEFAULT_METHOD]
        )

    def _choose(self, given: set[str]) -> Pricer:
        """Return the pricer whose arguments are there, or else the one that has most of them."""
        present = {
            pricer.name: given.intersection(pricer.arguments) for pricer in self._candidates()
        }
        # Heston's columns beside those of jumps are Bates's, however many of these are missing.
        widest = [
            p
            for p in self._candidates()
            if not any(present[p.name] < other for other in present.values())
        ]
        whole = [pricer for pricer in widest if given.issuperset(pricer.arguments)]
        if len(whole) > 1:
            names = " or ".join(pricer.name for pricer in whole)
            raise InputError(f"The table's columns suit several models; pass --function {names}")
        return min(whole or widest, key=lambda pricer: len(set(pricer.arguments) - given))

    def _check(self, pricer: Pricer, found: Mapping[str, list[int]], others_are: str) -> None:
        for name, (first, *more) in found.items():
            if more:
                raise InputError(f"Columns {first + 1} and {more[0] + 1} are both {name}; keep one")
        given = [*found, *self.constants]
        if twice := [name for name in self.constants if name in found]:
            raise InputError(
                f"The table has a column for {twice[0]}, so --set must not give it too"
            )
        if missing := [name for name in pricer.arguments if name not in given]:
            raise InputError(
                f"The table has no column for {', '.join(missing)}, as {pricer.name} needs. Name "
                f"one with --column {missing[0]}=HEADING, or give all rows one value with --set "
                f"{missing[-1]}=VALUE.{others_are}"
            )
        if found.keys().isdisjoint(RESULTS):
            raise InputError(
                f"Nothing to compare: no column among {', '.join(results_of(pricer))}. Name one "
                f"with --column Price=HEADING.{others_are}"
            )
        if RANGE in given and not set(given).isdisjoint(RANGE_ENDS):
            raise InputError(f"The table has both {RANGE} and {RANGE}_1 or _2; keep one form")
