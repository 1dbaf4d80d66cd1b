"""Text files, in whatever encoding they were saved."""

import codecs
import io
from pathlib import Path

from matcompat.conventions.errors import InputError

MAX_FILE_BYTES = 2**31

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


def open_text(path: Path) -> "io.TextIOWrapper[io.BytesIO]":
    """Return the file as text, with its line ends untouched."""
    chunks, size = [], 0
    with path.open("rb") as file:  # in chunks, since `read` reserves all that it is asked for
        while max(size, path.stat().st_size) <= MAX_FILE_BYTES and (chunk := file.read(2**24)):
            chunks.append(chunk)
            size += len(chunk)
    if max(size, path.stat().st_size) > MAX_FILE_BYTES:
        raise InputError(f"The file must stay within the limit of {MAX_FILE_BYTES:,} bytes")
    data = b"".join(chunks).rstrip(b"\x1a")  # DOS's end-of-file mark
    chunks.clear()
    return io.TextIOWrapper(io.BytesIO(data), _encoding(data), errors="replace", newline="")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > min(len(data), 4096) // 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode()
    except UnicodeDecodeError:
        # All that is read from a file is ASCII, so the wrong code page changes no result.
        return "utf-8-sig" if data.startswith(codecs.BOM_UTF8) else "cp1252"
    return "utf-8-sig"
