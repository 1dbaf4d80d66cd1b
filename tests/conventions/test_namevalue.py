import pytest

from matcompat import InputError
from matcompat.conventions.namevalue import read_options

DEFAULTS = {"Basis": 0, "Base": 1, "DividendYield": 2}


@pytest.mark.parametrize(
    ("pairs", "keywords", "changed"),
    [
        (("BASIS", 7), {}, {"Basis": 7}),
        (("base", 7), {"div": 8}, {"Base": 7, "DividendYield": 8}),
        (("Basis", 7, "basi", 8), {}, {"Basis": 8}),
        (("Basis", 7), {"basis": 8, "Basis": 9}, {"Basis": 9}),
    ],
)
def test_names_match_by_case_and_prefix_and_the_last_wins(pairs, keywords, changed):
    assert read_options(pairs, keywords, DEFAULTS) == DEFAULTS | changed


@pytest.mark.parametrize(
    ("pairs", "message"),
    [
        (("Bas", 1), "'Bas' is ambiguous: Basis or Base"),
        (("DivYield", 1), "Unknown option 'DivYield' .did you mean 'DividendYield'"),
        (("Basis", 1, "div"), "DividendYield must be followed by its value"),
        ((0.02, 1), "name must be text.*got 0.02"),
    ],
)
def test_bad_names(pairs, message):
    with pytest.raises(InputError, match=message):
        read_options(pairs, {}, DEFAULTS)
