"""Name-value pairs, matched as MATLAB's input parser matches them."""

from collections.abc import Mapping, Sequence
from typing import Any

from matcompat.conventions.errors import ArgumentError, InputError, show
from matcompat.conventions.words import single_text, suggestion


def read_options(
    pairs: Sequence[Any], keywords: Mapping[str, Any], defaults: Mapping[str, Any]
) -> dict[str, Any]:
    """Return the defaults, overridden by positional pairs and then by keywords, in order."""
    options = dict(defaults)
    for position in range(0, len(pairs), 2):
        name = _full_name(pairs[position], defaults)
        if position + 1 == len(pairs):
            raise InputError(f"{name} must be followed by its value; got the name alone")
        options[name] = pairs[position + 1]
    for keyword, value in keywords.items():
        options[_full_name(keyword, defaults)] = value
    return options


def _full_name(given: Any, defaults: Mapping[str, Any]) -> str:
    text = single_text("An option's name", given)
    if text is None:
        raise ArgumentError("An option's name", f"must be text ({', '.join(defaults)})", given)
    if text in defaults:
        return text
    prefix = text.strip().lower()
    exact = [name for name in defaults if name.lower() == prefix]
    matches = exact or [name for name in defaults if name.lower().startswith(prefix)]
    if len(matches) == 1:
        return matches[0]
    if matches:
        raise InputError(f"Option name {show(text)} is ambiguous: {' or '.join(matches)}")
    raise InputError(
        f"Unknown option {show(text)}{suggestion(text, list(defaults))}; "
        f"the options are {', '.join(defaults)}"
    )
