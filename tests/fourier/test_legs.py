import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

from matcompat import AccuracyWarning
from matcompat.fourier import legs
from matcompat.fourier.frameworks import HESTON, LEWIS, Options
from matcompat.models import series
from matcompat.models.merton import Merton
from tests.support import FRAMEWORKS, OUTPUTS, SETTLE, price
from tools import exact, sweep


@pytest.mark.parametrize("framework", FRAMEWORKS)
def test_ordinary_inputs_are_integrated(monkeypatch, framework):
    monkeypatch.delattr(series, "sum_legs")
    maturities = SETTLE + np.array([1, 7, 30, 365, 3650, 10950])
    surface = price(Strike=range(2, 201, 2), Maturity=maturities, Framework=framework, Expand=1)
    assert (np.diff(surface, axis=0) < 1e-6).all()


@pytest.mark.parametrize("framework", FRAMEWORKS)
@pytest.mark.parametrize("name", ["AbsTol", "RelTol"])
def test_loosening_either_tolerance_loosens_the_result_within_it(name, framework):
    options = {"Strike": [70, 80, 90], "Framework": framework}
    error = np.abs(price(**options, **{name: 1e-2}) - price(**options)).max()
    assert 1e-11 < error < 1e-2


def test_a_small_value_gets_the_finer_grid_that_its_relative_tolerance_needs():
    model, x, years = Merton(0.16, 0.02, 0.08, 2), np.array([-1.2]), np.array([0.5])
    integration = legs.Integration(HESTON, 0, math.inf, absolute=1e-14, relative=0.5)
    with np.errstate(all="ignore"):
        values, shortfall = legs.compute_legs(model, integration, x, years, {0}, 1)
    assert shortfall.options == 0
    assert values[0] == pytest.approx(series.sum_legs(model, Options.of(x, years))[0][0], rel=0.5)


@pytest.mark.parametrize("changes", [{}, {"IntegrationRange": [0.5, 25]}, {"Sigma": 1e-6}])
def test_an_unreachable_tolerance_warns_and_still_gives_the_best_value(changes):
    with pytest.warns(AccuracyWarning, match=r"not reached for 1 of 1.*estimate is \d\.\de-1\d"):
        result = price(AbsTol=1e-30, RelTol=0, **changes)
    assert result == pytest.approx(price(**changes), abs=1e-9)


@pytest.mark.parametrize("tolerance", [1e-3, 1e-7, 1e-10])
def test_error_estimates_cover_the_true_errors(tolerance):
    random = np.random.default_rng(4)
    for _ in range(25):
        contract = sweep.draw(random)._replace(is_call=True, spot=1, rate=0, dividend_yield=0)
        contract = contract._replace(
            strike=random.uniform(0.5, 1), jump_freq=min(contract.jump_freq, 5)
        )
        _, delta, gamma, _, rho, theta = exact.series(contract)
        model, options = (
            Merton(*contract[6:]),
            Options.of(-np.log([contract.strike]), np.array([contract.years])),
        )
        for framework in (HESTON, LEWIS):
            integration = legs.Integration(framework, 0, math.inf, tolerance, 0)
            with np.errstate(all="ignore"):
                plan = legs._plan(model, integration, options, tolerance / 100)
                values, estimates = legs._carry_out(model, integration, plan)
            errors = np.abs(values.ravel() - [delta, rho / contract.years, gamma, -theta])
            assert (errors <= estimates.ravel()).all(), contract


@pytest.mark.parametrize("framework", FRAMEWORKS)
@pytest.mark.parametrize(
    "model",
    [
        {},
        {"Sigma": 0.002, "Maturity": SETTLE + 30},
        {"JumpVol": 0, "JumpFreq": 100, "MeanJ": 0.5, "Sigma": 0.02},
    ],
)
def test_the_pieces_of_a_range_add_up(framework, model):
    """Sharp spikes of the characteristic function, which a rule could miss, would break this."""
    contracts = {"Strike": np.linspace(60, 100, 5), "Framework": framework, **model}

    def over(lower, upper):
        options = {"IntegrationRange": [lower, upper], "OutSpec": OUTPUTS, "RelTol": 1e-9}
        return np.array(price(**contracts, **options, AbsTol=1e-9))

    constant = over(1e200, 1e201)
    pieces = over(0, 0.3) + over(0.3, 40) + over(40, 700) + over(700, 1e9) - 3 * constant
    assert_allclose(pieces, over(0, math.inf), rtol=1e-8, atol=1e-6)
