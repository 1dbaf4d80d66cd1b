"""Verification of one file, of whichever kind."""

from pathlib import Path

from matcompat.conventions.errors import InputError
from matcompat.testing.comparison import Tolerance
from matcompat.testing.matfile import load
from matcompat.verify.cases import UnusableCase, read_cases
from matcompat.verify.findings import Findings, Progress, exhausted
from matcompat.verify.recordings import read_recordings
from matcompat.verify.replay import replay_cases
from matcompat.verify.tables.from_csv import read_csv
from matcompat.verify.tables.from_excel import is_workbook, read_excel
from matcompat.verify.tables.from_mat import holds_table, read_mat_tables
from matcompat.verify.tables.replay import replay_tables
from matcompat.verify.tables.settings import TableSettings
from matcompat.verify.textfile import open_text


def verify_file(
    path: Path, tolerance: Tolerance, settings: TableSettings, progress: Progress
) -> Findings:
    """Replay a file. Whatever makes it unusable is reported in the findings, not raised."""
    findings = Findings(str(path))
    try:
        with findings.noting_warnings():
            _replay_file(path, tolerance, settings, findings, progress)
        if not (findings.outputs or findings.unusable):
            raise InputError("Nothing to compare: the file holds no results")
    except (InputError, ImportError) as error:
        findings.problem = str(error)
    except (MemoryError, RecursionError) as error:
        findings.problem = exhausted(error)
    except OSError as error:
        findings.problem = f"The file cannot be read: {error.strerror}"
    return findings


def _replay_file(
    path: Path,
    tolerance: Tolerance,
    settings: TableSettings,
    findings: Findings,
    progress: Progress,
) -> None:
    if path.suffix.lower() == ".mat":
        variables = load(path)
        if cases := read_recordings(variables):
            if holds_table(variables, settings.naming):
                cases.append(UnusableCase("A table beside recorded calls needs a file of its own"))
            return replay_cases(cases, tolerance, findings, progress)
        tables = read_mat_tables(variables, settings.naming, findings)
    elif is_workbook(path):
        tables = [read_excel(path, settings.sheet, settings.naming, findings)]
    else:
        with open_text(path) as text:
            is_json = path.suffix.lower() == ".json" or text.read(100).lstrip().startswith("{")
            text.seek(0)
            if is_json:
                return replay_cases(read_cases(text.read()), tolerance, findings, progress)
            tables = [read_csv(text, settings.naming, progress)]
    return replay_tables(tables, settings, tolerance, findings, progress)
