"""Date formats in another notation: strftime's codes, or the letters of MATLAB's `datetime`.

datenum and datestr obey such a format, and it then means something else.
"""

import re

MINUTE_OR_MONTH = "here MM is the minute, and mm the month"

_RUN = re.compile(r"[AaPp][Mm](?![Mm])|([A-Za-z])\1*")
_KINDS = {
    "year": re.compile("(?i:yy|yyyy)|uuuu"),
    "day": re.compile("d|dd|DD"),
    "hour": re.compile("(?i:hh?)"),
    "second": re.compile("ss|SS|s"),
    "big m": re.compile("M{1,4}"),
    "small m": re.compile("m{1,4}"),
}
# What else of datetime's has another spelling here, if it stands apart from other letters.
_APART = {"d": "dd", "H": "HH", "h": "HH", "s": "SS", "a": "PM", "uuuu": "yyyy"}
_APART |= {letter * count: "d" * count for letter in "eE" for count in (3, 4)}

# In 'yyyy%mm%dd' the % is a separator, so a doubled letter is no code.
_STRFTIME_CODE = re.compile(r"%[-#]?([aAbBcdDefFGhHIjmMpRSTuUVwWxXyYzZ])(?!\1)")
_STRFTIME_SPELLINGS = {
    "Y": "yyyy", "y": "yy", "m": "mm", "b": "mmm", "h": "mmm", "B": "mmmm", "d": "dd", "e": "dd",
    "a": "ddd", "A": "dddd", "H": "HH", "I": "HH", "M": "MM", "S": "SS", "f": "FFF", "p": "PM",
    "F": "yyyy-mm-dd", "D": "mm/dd/yy", "T": "HH:MM:SS", "R": "HH:MM",
}  # fmt: skip


def slip_rule(date_format: str) -> str | None:
    """Return the words for a format in another notation; None for one in datestr's own."""
    meant = format_meant(date_format)
    if has_strftime_codes(date_format):
        advice = repr(meant) if meant else "letters such as 'yyyy-mm-dd HH:MM:SS'"
        return f"is in strftime's codes, which MATLAB does not read; write {advice}"
    if meant:
        return f"is in the letters of MATLAB's datetime, but {MINUTE_OR_MONTH}; write {meant!r}"
    return None


def has_strftime_codes(date_format: str) -> bool:
    """Tell whether a format has codes such as %Y."""
    return bool(_STRFTIME_CODE.search(date_format))


def format_meant(date_format: str) -> str | None:
    """Return the format that was meant, if this one is in another notation and has an equal."""
    if not has_strftime_codes(date_format):
        return _from_datetime_letters(date_format)
    meant = _STRFTIME_CODE.sub(lambda code: _STRFTIME_SPELLINGS.get(code[1], code[0]), date_format)
    return None if has_strftime_codes(meant) else meant


def _from_datetime_letters(date_format: str) -> str | None:
    """Translate from `datetime`'s letters, where MM is the month and mm the minute."""
    runs = list(_RUN.finditer(date_format))
    fields = [(run, kind) for run in runs for kind in _KINDS if _KINDS[kind].fullmatch(run[0])]
    fields = [(run, kind) for run, kind in fields if len(run[0]) > 1 or _is_apart(run)]
    changes = {run.start(): "FFF" for run in runs if re.fullmatch("S{3,}", run[0])}

    as_months, as_minutes = [], []
    for place, (run, kind) in enumerate(fields):
        before, after = _neighbour(fields, place, -1), _neighbour(fields, place, 1)
        in_a_date = any(other in ("year", "day") for other, _ in (before, after))
        in_a_time = before[0] == "hour" or after[0] == "second"
        if kind == "big m" and (len(run[0]) > 2 or (in_a_date and not in_a_time)):
            as_months.append(run)
        elif kind == "small m" and len(run[0]) <= 2:
            joined_to_a_date = after[0] in ("year", "day") and " " not in after[1]
            after_an_hour = before[0] == "hour" and before[1] in ("", ":", ".", "h", "-")
            if (after_an_hour and not joined_to_a_date) or after == ("second", ":"):
                as_minutes.append(run)
    has_month = sum(kind == "small m" for _, kind in fields) > len(as_minutes)
    changes |= {run.start(): "m" * max(len(run[0]), 2) for run in as_months if not has_month}
    changes |= {run.start(): "MM" for run in as_minutes}
    if not changes:
        return None

    def spelt(run: re.Match[str]) -> str:
        other = _APART.get(run[0]) if _is_apart(run) else None
        return changes.get(run.start()) or other or {"ss": "SS", "hh": "HH"}.get(run[0], run[0])

    meant = _RUN.sub(spelt, date_format).replace("'", "")  # datetime quotes its literal letters
    return meant.replace("YY", "yy").replace("DD", "dd")


def _is_apart(run: re.Match[str]) -> bool:
    around = run.string[max(run.start() - 1, 0) : run.start()] + run.string[run.end() :][:1]
    return not any(map(str.isalpha, around))


def _neighbour(fields: list[tuple[re.Match[str], str]], place: int, side: int) -> tuple[str, str]:
    """Return the kind of the field on one side, and the text between."""
    if not 0 <= place + side < len(fields):
        return "", ""
    first, second = (fields[at][0] for at in sorted((place, place + side)))
    return fields[place + side][1], first.string[first.end() : second.start()]
