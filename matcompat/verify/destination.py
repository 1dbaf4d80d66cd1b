"""Where the report goes: never over a file of another kind, and never half of it."""

import contextlib
import json
import os
import re
import shutil
import sys
import uuid
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TextIO

from matcompat.conventions.errors import ArgumentError
from matcompat.verify.report import FORMAT

_OUR_OWN_START = re.compile(rb'\s*\{\s*"format"\s*:\s*"%b"' % FORMAT.encode())
_MAX_REWRITTEN_BYTES = 2**26


def check_destination(target: Path, inputs: Sequence[Path]) -> None:
    """Refuse to replace anything but an empty file or an earlier report."""
    if target.is_dir() or not target.parent.is_dir():
        raise ArgumentError("--json", "must be a file in a folder that exists", str(target))
    if not target.is_file() or _own_stream(target):
        return
    is_input = any(path.exists() and target.samefile(path) for path in inputs)
    if is_input or not (target.stat().st_size == 0 or _is_report(target)):
        rule = "must name a new file, an empty one or an earlier report, and none that is verified"
        raise ArgumentError("--json", rule, str(target))


@contextlib.contextmanager
def writing(target: Path) -> Iterator[TextIO]:
    """Yield a file that takes the target's place once it is whole; or a device, as it is."""
    if stream := _own_stream(target):
        yield stream
        stream.flush()
        return
    if target.exists() and not target.is_file():
        with target.open("w", encoding="ascii") as device:
            yield device
        return
    target = target.resolve()  # a link stays a link
    draft = target.with_name(f".matcompat-{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("x", encoding="ascii") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            check_destination(target, ())  # it may have appeared during a long run
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _own_stream(target: Path) -> TextIO | None:
    """Return standard output or error if the target is that, as /dev/stdout is."""
    for stream in (sys.stdout, sys.stderr):
        with contextlib.suppress(OSError, ValueError, AttributeError):
            if os.path.samestat(target.stat(), os.fstat(stream.fileno())):
                return stream
    return None


def _is_report(path: Path) -> bool:
    with path.open("rb") as file:
        if _OUR_OWN_START.match(file.read(200)):
            return True
    if path.stat().st_size > _MAX_REWRITTEN_BYTES:
        return False
    try:  # a formatter may have sorted its keys
        document = json.loads(path.read_bytes())
    except (ValueError, RecursionError):
        return False
    return isinstance(document, dict) and document.get("format") == FORMAT
