"""Verification of one file, of whichever kind."""

from pathlib import Path

from matcompat.conventions.errors import InputError
from matcompat.testing.comparison import Tolerance
from matcompat.testing.matfile import load
from matcompat.verify.cases import read_cases
from matcompat.verify.findings import Findings, Progress
from matcompat.verify.recordings import read_recordings
from matcompat.verify.replay import replay_cases
from matcompat.verify.tables.date_cells import Reader
from matcompat.verify.tables.from_csv import read_csv
from matcompat.verify.tables.from_mat import read_mat_table
from matcompat.verify.tables.replay import replay_table
from matcompat.verify.textfile import open_text


def verify_file(
    path: Path, tolerance: Tolerance, date_reader: Reader | None, progress: Progress
) -> Findings:
    """Replay a file. Whatever makes it unusable is reported in the findings, not raised."""
    findings = Findings(str(path))
    try:
        with findings.noting_warnings():
            _replay_file(path, tolerance, date_reader, findings, progress)
        if not findings.outputs:
            raise InputError("Nothing to compare: the file holds no results")
    except (InputError, ImportError) as error:
        findings.problem = str(error)
    except OSError as error:
        findings.problem = f"The file cannot be read: {error.strerror}"
    return findings


def _replay_file(
    path: Path,
    tolerance: Tolerance,
    date_reader: Reader | None,
    findings: Findings,
    progress: Progress,
) -> None:
    if path.suffix.lower() == ".mat":
        variables = load(path)
        if cases := read_recordings(variables):
            return replay_cases(cases, tolerance, findings, progress)
        table = read_mat_table(variables)
    else:
        with open_text(path) as text:
            is_json = path.suffix.lower() == ".json" or text.read(100).lstrip().startswith("{")
            text.seek(0)
            if is_json:
                return replay_cases(read_cases(text.read()), tolerance, findings, progress)
            table = read_csv(text, progress)
    return replay_table(table, date_reader, tolerance, findings, progress)
