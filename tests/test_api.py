import inspect
import re
import subprocess
import sys

import pytest

import matcompat
import matcompat.nag
import matcompat.testing
from matcompat.fininst.merton import SENSITIVITY_DEFAULTS
from tests.support import EXAMPLE, ROOT

PUBLIC = {
    name: getattr(module, name)
    for module in (matcompat, matcompat.nag, matcompat.testing)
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


def test_help_shows_the_pricers_arguments_and_options():
    for pricer in (matcompat.optSensByMertonNI, matcompat.optByMertonNI):
        assert list(inspect.signature(pricer).parameters) == [*EXAMPLE, "args", "namevalue"]
    assert all(name in matcompat.optSensByMertonNI.__doc__ for name in SENSITIVITY_DEFAULTS)


def test_optional_and_slow_packages_are_not_imported_up_front():
    code = "import sys, matcompat.cli; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    assert {"pandas", "holidays", "matio", "matplotlib", "dask"}.isdisjoint(loaded)
