"""MATLAB's date formats: their tokens, their numbers and the English names they use."""

import re

MONTH_NAMES = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip
DAY_NAMES = ("Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday")

NUMBERED_FORMATS = {
    0: "dd-mmm-yyyy HH:MM:SS",   8: "ddd",           16: "HH:MM PM",              24: "dd/mm/yyyy",
    1: "dd-mmm-yyyy",            9: "d",             17: "QQ-YY",                 25: "yy/mm/dd",
    2: "mm/dd/yy",              10: "yyyy",          18: "QQ",                    26: "yyyy/mm/dd",
    3: "mmm",                   11: "yy",            19: "dd/mm",                 27: "QQ-YYYY",
    4: "m",                     12: "mmmyy",         20: "dd/mm/yy",              28: "mmmyyyy",
    5: "mm",                    13: "HH:MM:SS",      21: "mmm.dd,yyyy HH:MM:SS",  29: "yyyy-mm-dd",
    6: "mm/dd",                 14: "HH:MM:SS PM",   22: "mmm.dd,yyyy",
    7: "dd",                    15: "HH:MM",         23: "mm/dd/yyyy",
    30: "yyyymmddTHHMMSS",      31: "yyyy-mm-dd HH:MM:SS",
}  # fmt: skip

MAX_TEXT_LENGTH = 200

# Letter case tells mm from MM, and a lone m or d from a letter; the other tokens take either.
_TOKEN = re.compile("((?i:yyyy|yy|d{2,4}|hh|ss|fff|[ap]m|qq)|m{1,4}|MM|d)", re.ASCII)


def split_format(date_format: str) -> tuple[list[str], list[str]]:
    """Return a format's n tokens in their usual spelling, and the n + 1 literals around them."""
    pieces = _TOKEN.split(date_format)
    tokens = [token.lower() if token[0] in "yYdDm" else token.upper() for token in pieces[1::2]]
    return ["AM" if token == "PM" else token for token in tokens], pieces[::2]
