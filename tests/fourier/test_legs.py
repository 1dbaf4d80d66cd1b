import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

from matcompat import AccuracyWarning, InputError
from matcompat.fourier import legs, panels, routes, work
from matcompat.fourier.frameworks import ONE_INTEGRAL, Range
from matcompat.models.bates import Bates
from matcompat.models.heston import Heston
from matcompat.models.jumps import Jumps
from matcompat.models.merton import Merton
from matcompat.models.series import PoissonSeries
from tests.support import FRAMEWORKS, OUTPUTS, SETTLE, bates, cases, heston, price

WHOLE = Range(ONE_INTEGRAL, 0, math.inf)


@pytest.mark.parametrize("framework", FRAMEWORKS)
def test_mathworks_examples_are_integrated(monkeypatch, framework):
    monkeypatch.delattr(PoissonSeries, "legs")
    monkeypatch.delattr(panels, "integrate")
    maturities = SETTLE + np.array([30, 92, 183, 365, 548, 730, 913, 1096])
    for pricer in (price, heston, bates):
        surface = pricer(Strike=range(2, 201, 2), Maturity=maturities, Frame=framework, Expand=1)
        assert (np.diff(surface, axis=0) < 1e-6).all()
        assert pricer(Maturity=maturities[2], Frame=framework) == pytest.approx(surface[39, 2])


def test_the_series_serves_where_it_is_cheaper(monkeypatch):
    monkeypatch.delattr(routes.Midpoint, "evaluate")
    maturities = SETTLE + np.linspace(0.25, 3, 5000)
    assert (np.diff(price(Maturity=maturities)) > 0).all()


@pytest.mark.parametrize("framework", FRAMEWORKS)
@pytest.mark.parametrize("name", ["AbsTol", "RelTol"])
def test_loosening_either_tolerance_loosens_the_result_within_it(name, framework):
    options = {"Strike": [70, 80, 90], "Framework": framework}
    error = np.abs(price(**options, **{name: 1e-2}) - price(**options)).max()
    assert 1e-11 < error < 1e-2


def test_a_small_value_gets_the_finer_grid_that_its_relative_tolerance_needs():
    model, x, years = Merton(0.16, Jumps(0.02, 0.08, 2)), np.array([-1.2]), np.array([0.5])
    integrator = legs.Integrator(model, legs.Integration(WHOLE, 1e-14, 0.5), ["asset"])
    with np.errstate(all="ignore"):
        exact, _ = model.series(0.5).legs(x, years, ["asset"], 1e-17)
        assert integrator(x, years) == pytest.approx(exact, rel=0.5, abs=0)
    assert integrator.shortfall.options == 0


@pytest.mark.parametrize("changes", [{}, {"IntegrationRange": [0.5, 25]}, {"Sigma": 1e-6}])
def test_an_unreachable_tolerance_warns_and_still_gives_the_best_value(changes):
    with pytest.warns(AccuracyWarning, match=r"not reached for 1 of 1.*estimate is \d\.\de-1\d"):
        result = price(AbsTol=1e-30, RelTol=0, **changes)
    assert result == pytest.approx(price(**changes), abs=1e-9)


@pytest.mark.parametrize("tolerance", [1e-3, 1e-7, 1e-10])
def test_error_estimates_cover_the_true_errors(monkeypatch, tolerance):
    seen = []
    monkeypatch.setattr(legs.Integrator, "_few", lambda *_: None)
    monkeypatch.setattr(
        legs, "_shortfall", lambda *given: seen.append(given[-2:]) or legs.Shortfall()
    )
    chosen = [*cases("mpmath_domain")[:40], *cases("mpmath_heston", "mpmath_bates")[::5]]
    for case in (parameter.values[0] for parameter in chosen):
        rate, spot, settle, maturity, spec, strike, *given = case["args"]
        years, dividend = (maturity - settle) / 365, case["namevalue"]["DividendYield"]
        asset, cash = spot * math.exp(-dividend * years), strike * math.exp(-rate * years)
        forwards = (asset > cash) - (spec == "put")
        value, delta, gamma, vega, *_ = case["expected"].values()
        exact = [value - forwards * (asset - cash), delta * spot - forwards * asset]
        exact = np.array([*exact, gamma * spot**2, vega]) / max(asset, cash)
        if len(given) == 4:
            model = Merton(given[0], Jumps(*given[1:]))
        else:
            model = Bates(Heston(*given[:5]), Jumps(*given[5:]))
        names = ["price", "asset", "density", "volatility"]
        with np.errstate(all="ignore"):
            legs.Integrator(model, legs.Integration(WHOLE, tolerance, 0), names)(
                np.log([asset / cash]), np.array([years])
            )
        values, estimates = (array.ravel() for array in seen.pop())
        # The last digit of the moneyness, which the oracle has exactly, moves a sharp density.
        assert (np.abs(values - exact) <= estimates + 1e-11 * np.abs(exact)).all(), case["id"]


@pytest.mark.parametrize("framework", FRAMEWORKS)
@pytest.mark.parametrize(
    ("pricer", "model"),
    [
        (price, {}),
        (price, {"Sigma": 0.002, "Maturity": SETTLE + 30}),
        (price, {"JumpVol": 0, "JumpFreq": 100, "MeanJ": 0.5, "Sigma": 0.02}),
        (price, {"JumpVol": 0, "JumpFreq": 5, "MeanJ": -0.3, "Sigma": 0.001}),
        (heston, {"V0": 0.01, "SigmaV": 1.5, "RhoSV": -0.95}),
        (bates, {"SigmaV": 1, "JumpVol": 0, "MeanJ": -0.3, "JumpFreq": 15}),
    ],
)
def test_the_pieces_of_a_range_add_up(framework, pricer, model):
    """Sharp spikes of the characteristic function, which a rule could miss, would break this."""
    contracts = {"Strike": np.linspace(60, 100, 5), "Framework": framework, **model}

    def over(lower, upper):
        options = {"IntegrationRange": [lower, upper], "OutSpec": OUTPUTS, "RelTol": 1e-9}
        return np.array(pricer(**contracts, **options, AbsTol=1e-9))

    constant = over(1e200, 1e201)
    pieces = over(0, 0.3) + over(0.3, 40) + over(40, 700) + over(700, 1e9) - 3 * constant
    assert_allclose(pieces, over(0, math.inf), rtol=1e-8, atol=1e-6)


@pytest.mark.parametrize("upper", [100, 250, 500, 1000])
def test_ripples_are_followed_only_as_far_as_the_panels_can(monkeypatch, upper):
    model = {"Sigma": 0.001, "MeanJ": -0.3, "JumpVol": 0, "JumpFreq": 5, "OutSpec": OUTPUTS}
    contracts = {"Maturity": SETTLE + np.arange(370, 540, 10), "IntegrationRange": [1e-9, upper]}
    chosen = price(**model, **contracts)
    monkeypatch.setattr("matcompat.models.jumps._MAX_RIPPLES", 0)  # a part for each count
    assert_allclose(chosen, price(**model, **contracts), rtol=1e-8, atol=1e-8)


def test_a_range_of_very_many_oscillations_is_no_trouble():
    """Past the diffusion's decay, a finite range is the whole one, which the series gives."""
    contracts = {"Strike": np.linspace(60, 100, 2000), "Maturity": SETTLE + 1, "JumpVol": 0}
    cut = price(**contracts, Sigma=1e-4, IntegrationRange=[0, 1e6])
    assert_allclose(cut, price(**contracts, Sigma=1e-4, IntegrationRange=[0, np.inf]), atol=1e-8)


def test_too_much_work_is_refused_before_any_is_done(monkeypatch):
    monkeypatch.delattr(legs.Integrator, "_carry_out")
    maturities = SETTLE + np.repeat([1e-6, 183], 600_000)  # the first batch alone is light
    with pytest.raises(InputError, match=r"past the limit of 1e\+11.*fewer contracts"):
        price(Maturity=maturities, JumpFreq=1e6, JumpVol=0, MeanJ=0.002, Sigma=1e-5)


def test_work_that_outruns_its_forecast_is_stopped():
    budget = work.Budget("try less")
    budget.spend(2 * work.MAX_STEPS)
    with pytest.raises(ValueError, match=r"past the limit.*try less"):
        budget.spend(2 * work.MAX_STEPS)
