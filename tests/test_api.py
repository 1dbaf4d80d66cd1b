import inspect
import re
import subprocess
import sys

import pytest

import matcompat
from matcompat.fininst.calls import PRICERS
from tests.support import ROOT

PUBLIC = {
    name: getattr(module, name)
    for module in (matcompat, matcompat.nag, matcompat.reference, matcompat.testing)
    for name in module.__all__
}


@pytest.mark.parametrize("name", PUBLIC)
def test_every_public_name_is_documented(name):
    documented = inspect.getdoc(PUBLIC[name])
    assert ">>>" in documented
    assert re.search(f"`{name}[`(]", (ROOT / "docs/reference.md").read_text(encoding="utf-8"))
    if inspect.isfunction(PUBLIC[name]):
        for parameter in inspect.signature(PUBLIC[name]).parameters:
            assert re.search(rf"^[\w*, ]*\b{parameter}\b", documented, re.MULTILINE), parameter


@pytest.mark.parametrize("name", PRICERS)
def test_help_shows_the_pricers_arguments_and_options(name):
    function, pricer = getattr(matcompat, name), PRICERS[name]
    assert list(inspect.signature(function).parameters) == [*pricer.arguments, "args", "namevalue"]
    assert all(f"\n{option} : " in function.__doc__ for option in pricer.options)
    assert getattr(matcompat.fininst, name) is function


def test_optional_and_slow_packages_are_not_imported_up_front():
    code = "import sys, matcompat.cli; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    assert {"pandas", "holidays", "matio", "matplotlib", "dask"}.isdisjoint(loaded)
