"""Name-value pairs, matched as MATLAB's input parser matches them."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from matcompat.conventions.errors import ArgumentError, InputError, show
from matcompat.conventions.words import single_text, suggestion


def read_options(
    pairs: Sequence[Any],
    keywords: Mapping[str, Any],
    defaults: Mapping[str, Any],
    elsewhere: Mapping[str, str] | None = None,
) -> dict[str, Any]:
    """Return the defaults, overridden by positional pairs and then by keywords, in order.

    `elsewhere` has options that are refused here, each with the function that takes it.
    """
    options = dict(defaults)
    for position in range(0, len(pairs), 2):
        name = _full_name(pairs[position], defaults, elsewhere)
        if position + 1 == len(pairs):
            raise InputError(f"{name} must be followed by its value; got the name alone")
        options[name] = pairs[position + 1]
    for keyword, value in keywords.items():
        options[_full_name(keyword, defaults, elsewhere)] = value
    return options


def names_matching(text: str, names: Collection[str]) -> list[str]:
    """Return the name that a text spells in any letter case, or else those that it begins."""
    prefix = text.strip().lower()
    exact = [name for name in names if name.lower() == prefix]
    return exact or [name for name in names if name.lower().startswith(prefix)]


def _full_name(given: Any, defaults: Mapping[str, Any], elsewhere: Mapping[str, str] | None) -> str:
    if type(given) is str and given in defaults:
        return given
    text = single_text("An option's name", given)
    if text is None:
        raise ArgumentError("An option's name", f"must be text ({', '.join(defaults)})", given)
    matches = names_matching(text, defaults)
    if len(matches) == 1:
        return matches[0]
    if matches:
        raise InputError(f"Option name {show(text)} is ambiguous: {' or '.join(matches)}")
    if elsewhere and (others := names_matching(text, elsewhere)):
        raise InputError(f"Unknown option {show(text)}; {elsewhere[others[0]]} takes {others[0]}")
    raise InputError(
        f"Unknown option {show(text)}{suggestion(text, list(defaults))}; "
        f"the options are {', '.join(defaults)}"
    )
