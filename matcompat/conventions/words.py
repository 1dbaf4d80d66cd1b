"""Text arguments: words from a fixed list, in any letter case."""

import contextlib
import difflib
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matcompat.conventions.arrays import as_array, factorize
from matcompat.conventions.errors import ArgumentError, index_of, require


def single_text(name: str, value: Any) -> str | None:
    """Return the text if the value is exactly one text, however wrapped; else None."""
    if type(value) in (float, int, bool) or (type(value) is list and not value):
        return None
    if not isinstance(value, str):
        array = as_array(name, value)
        value = array.flat[0] if array.size == 1 else None
    return str(value) if isinstance(value, str) else None


def is_text(array: NDArray[Any]) -> NDArray[np.bool_]:
    """Tell which elements are text."""
    if array.dtype.kind not in "OT":
        return np.full(array.shape, array.dtype.kind == "U")
    items = array.ravel().tolist()
    if set(map(type, items)) == {str}:
        return np.ones(array.shape, dtype=bool)
    return np.array([isinstance(item, str) for item in items], dtype=bool).reshape(array.shape)


def choice(name: str, value: Any, choices: Sequence[str]) -> str:
    """Return which of the lower-case choices one word is."""
    text = single_text(name, value)
    if text is None:
        raise ArgumentError(name, _rule(choices), value)
    word = text.strip().lower()
    if word not in choices:
        raise ArgumentError(name, _rule(choices) + suggestion(word, choices), text)
    return word


def choice_array(name: str, value: Any, choices: Sequence[str]) -> NDArray[np.intp]:
    """Return each word's place among the lower-case choices."""
    if isinstance(value, str):
        return np.asarray(choices.index(choice(name, value, choices)))
    if isinstance(value, list | tuple):
        with contextlib.suppress(KeyError, TypeError):  # unless all are spelt as the choices are
            exact = {word: place for place, word in enumerate(choices)}
            return np.array([exact[word] for word in value], dtype=np.intp)
    array = as_array(name, value)
    if array.dtype.kind == "U":
        matches = np.array([array == word for word in choices])
        if matches.any(axis=0).all():
            return np.asarray(matches.argmax(axis=0))
    require(name, _rule(choices), array, is_text(array))
    words, codes = factorize(array.ravel().tolist())
    places = np.empty(len(words), dtype=np.intp)
    for code, word in enumerate(words):
        try:
            places[code] = choices.index(choice(name, word, choices))
        except ArgumentError as error:
            index = index_of(np.argmax(codes == code), array.shape)
            raise ArgumentError(name, error.rule, word, index) from None
    return places[codes].reshape(array.shape)


def suggestion(word: str, choices: Sequence[str]) -> str:
    """Return ' (did you mean ...?)' with the nearest choice, or nothing if none is near."""
    spelling = {candidate.lower(): candidate for candidate in choices}
    word = word[:100].lower()
    nearest = [candidate for candidate in spelling if word and candidate.startswith(word)]
    nearest = nearest or difflib.get_close_matches(word, spelling, n=1, cutoff=0.6)
    return f" (did you mean {spelling[nearest[0]]!r}?)" if nearest else ""


def _rule(choices: Sequence[str]) -> str:
    return "must be " + " or ".join(map(repr, choices))
