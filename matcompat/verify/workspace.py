"""The account of a .mat file's variables: results that lie anywhere in them, at any depth."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from matcompat.conventions.arrays import is_omitted
from matcompat.verify.account import Account
from matcompat.verify.recordings import is_recording
from matcompat.verify.tables.columns import Naming
from matcompat.verify.tables.labels import find_labels

_TABLE_CLASSES = ("table", "timetable", "dataset")


def without_ignored(variables: Mapping[str, Any], account: Account) -> dict[str, Any]:
    """Return the variables that --ignore leaves. A variable's name then means no field of it."""
    kept = {
        name: value for name, value in variables.items() if not account.ignores("variable", name)
    }
    account.reserve(variables.keys() - kept.keys())
    return kept


def account_for(path: str, value: Any, naming: Naming, account: Account, advice: str = "") -> None:
    """Enter a variable or a field that is not used."""
    found = dict(_results_in(path, value, naming, account, {}))
    for place, reason in found.items():
        account.question("variable", place, f"Variable {place} {reason}{advice}")
    if path not in found:
        account.put_aside("variable", path)


def _results_in(
    path: str, value: Any, naming: Naming, account: Account, seen: dict[int, Any]
) -> Iterator[tuple[str, str]]:
    """Yield the places that may hold results, and why. An array's elements share its path."""
    name = path.rpartition(".")[2]
    if "." in path and account.ignores("variable", path, name):
        return
    if naming.is_result(name) and not is_omitted(value):
        yield path, "has a result's name, and was not compared"
    elif is_recording(value):
        yield path, "is a recorded call within another variable, and was not replayed"
    elif getattr(value, "classname", None) in _TABLE_CLASSES:
        yield path, "is a table that could not be converted; save it with table2struct"
    elif _is_cell_table(value, naming):
        yield path, "has numbers under a result's name, in cells that were not compared"
    elif id(value) not in seen and (members := _members(value)):
        seen[id(value)] = value  # objects may refer to each other; holding one keeps its id its own
        for field, member in members:
            if field or not isinstance(member, str | float):
                inner = f"{path}.{field}" if field else path
                yield from _results_in(inner, member, naming, account, seen)


def _members(value: Any) -> list[tuple[str, Any]]:
    """Return the fields of a struct, map or object; or, without names, an array's elements."""
    value = getattr(value, "properties", value)
    if isinstance(value, Mapping):
        return [(str(key), member) for key, member in value.items()]
    if isinstance(value, np.ndarray | np.void) and value.dtype.names:
        return [(field, value[field]) for field in value.dtype.names]
    if isinstance(value, np.ndarray):
        return [("", member) for member in value.flat] if value.dtype.kind == "O" else []
    return [("", member) for member in value] if isinstance(value, list) else []


def _is_cell_table(value: Any, naming: Naming) -> bool:
    if not (isinstance(value, np.ndarray) and value.dtype.kind == "O" and value.ndim == 2):
        return False
    return any(find_labels(list(enumerate(value.tolist())), naming))
