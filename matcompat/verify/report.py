"""Findings, written for a person and as JSON."""

import itertools
import json
import math
from collections.abc import Iterator, Sequence
from typing import Any, TextIO

from matcompat.conventions.errors import at_index, show
from matcompat.testing.comparison import Tolerance
from matcompat.verify.findings import Findings

FORMAT = "matcompat-report"
VERSION = 1

_SHOWN = 10
_LINE_LIMIT = 1000


def overall_status(files: Sequence[Findings]) -> str:
    """Return the worst status of any file."""
    return max((findings.status for findings in files), key=["match", "differ", "unusable"].index)


def summary(findings: Findings) -> str:
    """Return a file's summary. Text from the file cannot control the terminal."""
    lines = [*_summary_lines(findings), *_first("Note", findings.remarks(), 2 * _SHOWN)]
    return "\n".join(map(printable, lines))


def _first(kind: str, texts: Sequence[str], count: int = _SHOWN) -> Iterator[str]:
    yield from (f"  {kind}: {text}" for text in texts[:count])
    if len(texts) > count:
        yield f"  and {len(texts) - count:,} more; --json lists them all"


def printable(line: str) -> str:
    """Return one line of limited length, with control characters escaped."""
    line = line if len(line) <= _LINE_LIMIT else line[:_LINE_LIMIT] + "..."
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in line)


def _verdict(findings: Findings) -> str:
    differing, unusable, cases = findings.differing_cases, len(findings.unusable), findings.cases
    counts = f"{cases - unusable - differing:,} match and {differing:,} differ"
    if findings.problem or unusable == cases == 1:
        return f"UNUSABLE. {findings.problem or findings.unusable[0]}"
    if unusable:
        return f"{unusable:,} of {cases:,} cases are UNUSABLE; {counts}"
    if findings.account.unaccounted:
        return f"UNUSABLE, since not all of it is accounted for. Of {cases:,} cases, {counts}"
    return f"{differing:,} of {cases:,} cases DIFFER" if differing else f"all {cases:,} cases match"


def _summary_lines(findings: Findings) -> Iterator[str]:
    yield f"{findings.path}: {_verdict(findings)}"
    if findings.account.sheet is not None:
        yield f"  Sheet used: {show(findings.account.sheet)}"
    yield from _first("Unaccounted for", findings.account.complaints())
    if not findings.outputs and (findings.problem or findings.cases == 1):
        return
    differing = findings.differing_cases
    yield from _first("Unusable", findings.unusable)
    if findings.evidence:
        yield "  Evidence: " + ", ".join(f"{kind} ({n:,})" for kind, n in findings.evidence.items())
    yield f"  {'output':<14}{'compared':>10}{'differ':>10}  worst error"
    for name, output in findings.outputs.items():
        where = f" in {findings.label(output.worst_case)}" if output.worst_error else ""
        counts = f"{output.compared:>10,}{output.differing:>10,}"
        yield f"  {name:<14}{counts}  {output.worst_error:.2g}{where}"

    first = sorted(findings.differences(_SHOWN), key=lambda difference: difference.case)
    by_case = itertools.groupby(first, key=lambda difference: difference.case)
    share = max(_SHOWN // max(differing, 1), 1)  # so that one case cannot crowd out the others
    shown = [one for _, some in by_case for one in itertools.islice(some, share)][:_SHOWN]
    for case, name, index, actual, expected, _ in shown:
        place = f"{findings.label(case)}, {name}{at_index(index)}"
        yield f"  {place}: matcompat {actual!r}, recorded {expected!r}"
    if more := sum(output.differing for output in findings.outputs.values()) - len(shown):
        yield f"  and {more:,} more; --json lists them all"


def write_json(files: Sequence[Findings], tolerance: Tolerance, version: str, out: TextIO) -> None:
    """Write the whole report, a difference at a time, since there may be millions."""
    given = {"atol": tolerance.atol, "rtol": tolerance.rtol, "decimals": tolerance.decimals}
    head = {"format": FORMAT, "version": VERSION, "matcompat": version}
    head |= {"status": overall_status(files), "tolerance": given}
    out.write(_left_open(head, "files"))
    for number, findings in enumerate(files):
        out.write(("," if number else "") + "\n" + _left_open(_totals(findings), "differences"))
        for count, difference in enumerate(findings.differences()):
            entry = {key: _finite(value) for key, value in difference._asdict().items()}
            entry["case"] = findings.label(difference.case)
            out.write(("," if count else "") + "\n" + json.dumps(entry))
        out.write("]}")
    out.write("]}\n")


def _totals(findings: Findings) -> dict[str, Any]:
    outputs = {
        name: {
            "compared": output.compared,
            "differing": output.differing,
            "worst_error": _finite(output.worst_error),
            "worst_case": findings.label(output.worst_case),
        }
        for name, output in findings.outputs.items()
    }
    account = findings.account
    causes = [findings.problem] if findings.problem else findings.unusable
    return {
        "path": findings.path,
        "status": findings.status,
        "problem": "\n".join([*causes, *account.complaints()]) or None,
        "cases": findings.cases,
        "differing_cases": findings.differing_cases,
        "evidence": findings.evidence,
        "outputs": outputs,
        "notes": findings.remarks(),
        "sheet": account.sheet,
        "set_aside": [entry._asdict() for entry in account.set_aside],
        "unaccounted": [entry._asdict() for entry in account.unaccounted],
    }


def _left_open(fields: dict[str, Any], last_key: str) -> str:
    """Return a JSON object up to the opening bracket of a last field, which is a list."""
    return json.dumps(fields | {last_key: []}).removesuffix("]}")


def _finite(value: Any) -> Any:
    """Spell the numbers that JSON lacks as the format of the cases does."""
    if isinstance(value, float) and not math.isfinite(value):
        return "NaN" if math.isnan(value) else "Inf" if value > 0 else "-Inf"
    return value
