"""What several test modules share."""

import functools
import json
from pathlib import Path

import pytest

import matcompat
from matcompat.fininst.calls import PRICERS

ROOT = Path(__file__).parents[1]
OUTPUTS = ["price", "delta", "gamma", "vega", "rho", "theta"]
FRAMEWORKS = ["heston1993", "lewis2001"]
SETTLE = 736875
EXAMPLE = {
    "Rate": 0.03, "AssetPrice": 80, "Settle": SETTLE, "Maturity": SETTLE + 183, "OptSpec": "call",
    "Strike": 80, "Sigma": 0.16, "MeanJ": 0.02, "JumpVol": 0.08, "JumpFreq": 2,
}  # fmt: skip


HESTON = {"V0": 0.04, "ThetaV": 0.05, "Kappa": 1.0, "SigmaV": 0.2, "RhoSV": -0.7}


def call(name, *pairs, **changes):
    """Call a pricer on MathWorks' example, with some arguments changed or options added."""
    defaults = EXAMPLE | HESTON
    arguments = [changes.pop(name, defaults[name]) for name in PRICERS[name].arguments]
    return getattr(matcompat, name)(*arguments, *pairs, **changes)


price = functools.partial(call, "optSensByMertonNI")
heston = functools.partial(call, "optSensByHestonNI")
bates = functools.partial(call, "optSensByBatesNI")


def assert_within_promise(result, case):
    for value, (name, exact) in zip(result, case["expected"].items(), strict=True):
        assert abs(value - exact) <= case["atol"][name] + 1e-9 * abs(exact), name


def cases(*names):
    """Return the cases of some fixtures, as pytest parameters."""
    texts = [(ROOT / "fixtures" / f"{name}.json").read_text() for name in names]
    documents = [json.loads(text.replace('"Inf"', "Infinity")) for text in texts]
    return [pytest.param(case, id=case["id"]) for found in documents for case in found["cases"]]
