import shutil
import subprocess
import sys

import pytest

from matcompat import cli
from tests.support import ROOT

MATCHES, DIFFERS = ROOT / "fixtures/nag.json", ROOT / "docs/examples/results.csv"


def test_python_m_matcompat():
    command = [sys.executable, "-m", "matcompat", "verify", MATCHES, DIFFERS]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    assert (result.returncode, result.stderr) == (1, "")
    assert result.stdout.endswith("2 files: 1 match, 1 differ, 0 unusable\n")


def test_an_unusable_file_outranks_a_difference_and_stops_nothing(verify, tmp_path):
    result = verify(tmp_path / "absent.csv", tmp_path, DIFFERS, MATCHES)
    assert result.code == 2
    assert [file["status"] for file in result.files] == ["unusable", "unusable", "differ", "match"]
    assert len(result.files[2]["differences"]) == 10


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--atol", "nan"], "atol must be finite"),
        (["--decimals", "-1"], "decimals must be a whole number"),
        (["--date-format", "dd/MM/yyyy"], "MM is the minute"),
        (["--json", "no/such/folder.json"], "folder that exists"),
    ],
)
def test_bad_options(verify, options, message):
    result = verify(MATCHES, *options)
    assert result.code == 2
    assert message in result.text


@pytest.mark.parametrize("source", [MATCHES, DIFFERS])
def test_the_report_never_overwrites_results(verify, tmp_path, source):
    copy = tmp_path / source.name
    shutil.copy(source, copy)
    assert verify(copy if source == DIFFERS else DIFFERS, "--json", copy).code == 2
    assert copy.read_bytes() == source.read_bytes()


@pytest.mark.parametrize("at_a_terminal", [True, False])
def test_progress_shows_only_at_a_terminal(verify, monkeypatch, at_a_terminal):
    monkeypatch.setattr(cli.ProgressLine, "FIRST_AFTER", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: at_a_terminal)
    assert ("\rreplaying 0%" in verify(MATCHES).text) == at_a_terminal


def test_a_crash_is_not_reported_as_a_difference(verify, monkeypatch):
    monkeypatch.setattr(cli, "verify_file", lambda *_: 1 / 0)
    result = verify(MATCHES)
    assert result.code == 2
    assert "ZeroDivisionError" in result.text
