"""Write the pricers' stub for editors and type checkers: python -m tools.make_stub.

The pricers take their options as ``**namevalue`` and complete their help on import, and an editor
sees neither. The stub spells both out, from the pricers' descriptions.
"""

import inspect
import textwrap
from pathlib import Path

from matcompat import fininst
from matcompat.fininst.calls import PRICERS

STUB = Path(fininst.__file__).with_suffix(".pyi")

_HEAD = '''\
"""MATLAB's option pricers. Written by tools/make_stub.py; edit the descriptions instead."""

from typing import Any

from matcompat.conventions.kinds import DateLike, RealLike, ScalarLike, TextLike

__all__ = [
{names}]
'''


def stub() -> str:
    """Return the stub's text."""
    names = "".join(f'    "{name}",\n' for name in fininst.__all__)
    return "\n".join([_HEAD.format(names=names), *map(_function, fininst.__all__)])


def _function(name: str) -> str:
    function, pricer = getattr(fininst, name), PRICERS[name]
    required = [f"{own}: {function.__annotations__[own]}" for own in pricer.arguments]
    options = [f"{own.name}: {own.annotation} = ..." for own in pricer.options.values()]
    parameters = [*required, "*args: Any", *options, "nargout: int = ..."]
    signature = "".join(f"    {parameter},\n" for parameter in parameters)
    docstring = textwrap.indent(f'"""{inspect.getdoc(function)}\n"""\n', "    ")
    return f"def {name}(\n{signature}) -> Any:\n{docstring}"


if __name__ == "__main__":
    STUB.write_text(stub(), encoding="utf-8")
