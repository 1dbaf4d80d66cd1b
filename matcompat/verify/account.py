"""Where everything in a file went that was not used.

Every filled cell, sheet, variable and JSON key is used, set aside, or unaccounted for. A reader
enters here whatever it does not use, and `Findings.status` alone draws the conclusion.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from matcompat.conventions.errors import listed


def key_of(name: str) -> str:
    """Return a name without what does not tell names apart: letter case, blanks, underscores."""
    plain = unicodedata.normalize("NFKC", name[:300])
    return re.sub(r"[\s_\-'\"\u200b\ufeff]", "", plain).lower()


class Entry(NamedTuple):
    """A column, row, sheet, variable or key; the name is the one that --ignore takes."""

    kind: str
    name: str
    reason: str = ""


class Account:
    """The account of one file."""

    def __init__(self, ignore: Iterable[str] = ()) -> None:
        self._ignore = {key_of(name): name for name in ignore}
        self._unmatched = dict(self._ignore)
        self.set_aside: dict[Entry, None] = {}  # in order, and once each
        self.unaccounted: dict[Entry, None] = {}
        self.has_ignored_rows = any(re.fullmatch(r"row\d+", key) for key in self._ignore)
        self.sheet: str | None = None  # the one that was used

    def ignores(self, kind: str, name: str, *aliases: str) -> bool:
        """Tell whether --ignore names something, and if so set it aside."""
        keys = self._ignore and self._ignore.keys() & set(map(key_of, (name, *aliases)))
        for key in keys:
            self._unmatched.pop(key, None)
        if keys:
            self.put_aside(kind, name, "--ignore")
        return bool(keys)

    def reserve(self, names: Iterable[str]) -> None:
        """Keep these names of --ignore from matching anything further in, such as a column."""
        for name in names:
            self._ignore.pop(key_of(name), None)

    def put_aside(self, kind: str, name: str, reason: str = "") -> None:
        """Enter what is no result, and is rightly not used."""
        self.set_aside[Entry(kind, name, reason)] = None

    def question(self, kind: str, name: str, reason: str, *aliases: str) -> None:
        """Enter what may be a result that was not compared, unless --ignore names it."""
        if not self.ignores(kind, name, *aliases):
            self.unaccounted[Entry(kind, name, reason)] = None

    def complaints(self) -> list[str]:
        """Return a sentence for each place that is unaccounted for, with the way out."""
        return [
            f"{reason}. To leave it out, pass --ignore {_quoted(name)}"
            for _, name, reason in self.unaccounted
        ]

    def remarks(self) -> Iterator[str]:
        """Yield what was set aside, named and counted by kind."""
        by_kind: dict[str, dict[str, None]] = {}
        for kind, name, _ in self.set_aside:
            by_kind.setdefault(kind, {})[name] = None
        for kind, names in by_kind.items():
            yield f"{kind.capitalize()}s not used: {listed(names)} ({len(names):,} set aside)"
        if self._unmatched:
            yield f"--ignore names nothing in this file: {listed(self._unmatched.values())}"


def _quoted(name: str) -> str:
    """Return a name as a shell takes it. One that a shell would act on is left to the reader."""
    if re.fullmatch(r"\w[\w.:]*", name):
        return name
    return f'"{name}"' if re.fullmatch(r"[\w .:,()/+-]+", name) else "with its name"
