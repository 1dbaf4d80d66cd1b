"""What several test modules share."""

import json
from pathlib import Path

import pytest

from matcompat import optSensByMertonNI

ROOT = Path(__file__).parents[1]
OUTPUTS = ["price", "delta", "gamma", "vega", "rho", "theta"]
FRAMEWORKS = ["heston1993", "lewis2001"]
SETTLE = 736875
EXAMPLE = {
    "Rate": 0.03, "AssetPrice": 80, "Settle": SETTLE, "Maturity": SETTLE + 183, "OptSpec": "call",
    "Strike": 80, "Sigma": 0.16, "MeanJ": 0.02, "JumpVol": 0.08, "JumpFreq": 2,
}  # fmt: skip


def price(*pairs, **changes):
    """Call the pricer on MathWorks' example, with some arguments changed or options added."""
    arguments = [changes.pop(name, value) for name, value in EXAMPLE.items()]
    return optSensByMertonNI(*arguments, *pairs, **changes)


def cases(*names):
    """Return the cases of some fixtures, as pytest parameters."""
    texts = [(ROOT / "fixtures" / f"{name}.json").read_text() for name in names]
    documents = [json.loads(text.replace('"Inf"', "Infinity")) for text in texts]
    return [pytest.param(case, id=case["id"]) for found in documents for case in found["cases"]]
