"""Numbers as MATLAB's console prints them."""

import re
from typing import NamedTuple

import numpy as np

from matcompat.conventions.errors import ArgumentError, InputError, show
from matcompat.numerics import Floats

_TIMES = "[x\u00d7]"
_NAME = re.compile(r"[A-Za-z][\w.(){}:, ]{0,200}=")
_CLASS = re.compile(r"logical|single|u?int\d\d?")
_SIZE = re.compile(rf"(\d{{1,9}}) ?{_TIMES} ?(\d{{1,9}})(?: [a-z][a-z0-9 ]*)?")
_FACTOR = re.compile(rf"(?:1(?:\.0*)?e([-+]?\d{{1,3}})|10\^([-+]?\d{{1,3}})) ?(?:\*|{_TIMES})")
_COLUMNS = re.compile(r"Columns? (\d{1,9})(?: (?:through|to|and) (\d{1,9}))?:?")
_NUMBER = re.compile(r"[-+]?(?:(?=\.?\d)\d*(?:\.\d*)?(?:[eE][-+]?\d{1,3})?|Inf|NaN)", re.ASCII)
_TRUNCATION = re.compile(r"[\u22ee\u22ef\u22f1\u2026]|\.\.\.|^:$|truncated", re.IGNORECASE)

# MATLAB prints no decimals only for whole numbers, so they get the usual 1e-6, not a half.
_LAST_DIGIT_OF_WHOLE = 2e-6


class Display(NamedTuple):
    """Printed numbers, and the worth of each one's last printed digit."""

    values: Floats
    last_digit: Floats


def parse_display(text: str) -> Floats:
    """Read one numeric variable as MATLAB's console or Live Editor prints it.

    It takes a leading ``Name =``, a size header, a common factor (``1.0e+03 *``), wrapped
    ``Columns 1 through 7`` blocks, NaN and Inf, and the short, long and e formats.

    Parameters
    ----------
    text : str
        The pasted output. Lines that begin with the ``>>`` prompt are skipped.

    Returns
    -------
    ndarray
        Two-dimensional, as in MATLAB.

    Raises
    ------
    InputError
        If the output is truncated, or holds anything but one matrix of real numbers.

    Examples
    --------
    >>> parse_display('''
    ... Price =
    ...    1.0e+03 *
    ...     1.2345    0.0456
    ... ''')
    array([[1234.5,   45.6]])
    """
    return read_display(text).values


def read_display(text: str) -> Display:
    """Return the numbers in console text, with their printed precision."""
    if not isinstance(text, str):
        raise ArgumentError("text", "must be a str", text)
    size, exponent = None, 0
    blocks: list[list[list[str]]] = [[]]
    spans: list[range] = []
    for number, line in _content_lines(text):
        before_numbers = not any(blocks[:2])
        if match := _COLUMNS.fullmatch(line):
            spans.append(range(int(match[1]), int(match[2] or match[1]) + 1))
            blocks.append([])
        elif before_numbers and (match := _SIZE.fullmatch(line.replace("[]", "0x0"))):
            size = int(match[1]), int(match[2])
        elif (match := _FACTOR.fullmatch(line)) and not blocks[-1]:
            if not before_numbers and exponent != int(match[1] or match[2]):
                raise InputError(f"Line {number} must repeat the common factor; got {show(line)}")
            exponent = int(match[1] or match[2])
        elif all(map(_NUMBER.fullmatch, line.split())):
            blocks[-1].append(line.split())
        else:
            rule = "must hold real numbers of one variable"
            raise ArgumentError(f"Line {number} of the console text", rule, line)

    rows = _join(blocks, spans)
    shape = (len(rows), len(rows[0])) if rows else size
    if shape is None:
        raise ArgumentError("The console text", "must hold numbers", text)
    if size not in (None, shape) or (not rows and min(shape) > 0):
        raise _truncated(f"its header says {size}, but {sum(map(len, rows))} numbers follow")
    cells = [_read_number(cell, exponent) for row in rows for cell in row]
    values, last_digit, places = np.array(cells).reshape(-1, 3).T
    # An exact 0 among decimals is printed bare, and is known as well as its neighbours are.
    fixed = last_digit[places > 0]
    bare = fixed.max() if fixed.size else _LAST_DIGIT_OF_WHOLE * 10.0 ** min(exponent, 300)
    last_digit = np.where(np.isnan(last_digit), bare, last_digit)
    return Display(values.reshape(shape).copy(), last_digit.reshape(shape))


def _content_lines(text: str) -> list[tuple[int, str]]:
    """Return the numbered lines, without blank ones, prompts and the variable's name."""
    lines: list[tuple[int, str]] = []
    named = False
    for number, raw in enumerate(text.removeprefix("\ufeff").splitlines(), start=1):
        line = " ".join(raw.replace("\u2212", "-").split())
        if line.startswith((">>", "K>>")):
            continue
        if _TRUNCATION.search(line):
            raise _truncated(f"line {number} is {show(line)}")
        if not (lines or named) and (name := _NAME.match(line)):
            line, named = line[name.end() :].strip(), True
        if line and not _CLASS.fullmatch(line):
            lines.append((number, line))
    return lines


def _join(blocks: list[list[list[str]]], spans: list[range]) -> list[list[str]]:
    """Return the rows of column blocks that were printed one below the other."""
    if spans:
        starts = [1, *(span.stop for span in spans[:-1])]
        if blocks[0] or len(spans) == 1 or [span.start for span in spans] != starts:
            raise _truncated("a block of columns is missing")
        blocks = blocks[1:]
    widths = [len(span) for span in spans] or [len(blocks[0][0]) if blocks[0] else 0]
    for block, width in zip(blocks, widths, strict=True):
        if len(block) != len(blocks[0]) or any(len(row) != width for row in block):
            raise _truncated("its rows differ in length")
    return [[cell for part in parts for cell in part] for parts in zip(*blocks, strict=True)]


def _read_number(cell: str, common_exponent: int) -> tuple[float, float, int]:
    """Return the value, its last digit (NaN if it has no decimals), and its fixed decimals."""
    if cell.endswith(("Inf", "NaN")):
        return float(cell), 0.0, 0
    mantissa, _, own_exponent = cell.lower().partition("e")
    decimals, exponent = len(mantissa.partition(".")[2]), int(own_exponent or 0) + common_exponent
    value = float(f"{mantissa}e{exponent}")
    if not decimals and not own_exponent:
        return value, np.nan, 0
    return value, float(f"1e{exponent - decimals}"), 0 if own_exponent else decimals


def _truncated(cause: str) -> InputError:
    return InputError(
        f"The console text is truncated: {cause}. Print all of it with disp, or save a .mat file"
    )
