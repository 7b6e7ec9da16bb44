"""The fits of real files, against values from the R packages that each test names."""

import math

import numpy as np
import pandas as pd
import pytest

from growthdash.core.growth._forms.assessment import fit_assessment
from growthdash.core.growth._forms.biphasic import fit_biphasic
from growthdash.core.growth._forms.classic import birth_length, fit_fixed
from growthdash.core.growth._forms.individual import fit_individuals
from growthdash.core.growth._forms.likelihood import Design
from growthdash.core.growth._forms.seasonal import fit_seasonal
from growthdash.core.growth._forms.tags import Returns, fit_fabens, fit_francis
from growthdash.core.growth.curves.fit import fit_curve
from growthdash.core.growth.curves.sample import summarise

SHARK, DRUM = "blacktip_shark_length_at_age", "red_drum_length_at_age"


@pytest.fixture
def columns(shared_data):
    def read(name, *headers):
        table = pd.read_csv(shared_data / "biology" / f"{name}.csv")
        return [table[header].to_numpy(dtype=float) for header in headers]

    return read


def check(estimates, rel=1e-4, **references):
    """A reference is a value, or that and its standard error, which has four digits."""
    for key, reference in references.items():
        value, *error = np.atleast_1d(reference)
        assert estimates[key].value == pytest.approx(value, rel=rel), key
        if error:
            assert float(f"{estimates[key].error:.4g}") == pytest.approx(error[0], rel=1e-4), key


def test_the_length_at_birth_is_that_of_fsa(columns):
    sample = summarise(*columns(SHARK, "Age", "Length"))
    check({"L0": birth_length(sample, fit_curve(sample))}, L0=(659.291, 14.32))


def test_a_fixed_length_at_birth_or_t0_gives_the_fit_of_fsa(columns):
    shark, drum = (
        summarise(*columns(SHARK, "Age", "Length")),
        summarise(*columns(DRUM, "age", "fl")),
    )
    fit = fit_fixed(shark, "von-bertalanffy", "additive", {"L0": 600}).fit
    check(fit.estimates, L_inf=(2349.99, 37.54), K=(0.143621, 0.005764), L0=600)
    fit = fit_fixed(drum, "von-bertalanffy", "additive", {"t0": 0}).fit
    check(fit.estimates, L_inf=(993.271, 8.649), K=(0.387097, 0.009116))


def test_biphasic_growth_finds_the_least_sum_of_squares(columns):
    shark = fit_biphasic(summarise(*columns(SHARK, "Age", "Length"))).fit
    check(shark.parameters, l0=631.87, h=232.56, g=0.24817, T=2.27364)
    assert shark.sigma**2 * (shark.fish - 4) == pytest.approx(2_606_130.4, abs=0.1)
    # The reference is the last plausible point of a grid with steps of 0.05.
    assert 1.20 < shark.parameters["T"].low <= 1.25
    assert 2.85 <= shark.parameters["T"].high < 2.90
    drum = fit_biphasic(summarise(*columns(DRUM, "age", "fl"))).fit
    check(drum.parameters, l0=158.662, h=183.518, g=0.531284, T=2.9867)
    assert drum.sigma**2 * (drum.fish - 4) == pytest.approx(2_720_546.4, abs=0.1)


def test_the_assessment_form_is_that_of_nwfscsurvey(columns):
    age, length, count = columns("haddock_iceland_length_at_age", "age", "length_cm", "count")
    fit = fit_assessment(age, length, Design(count), (1, 18)).fit
    check(fit.parameters, L1=15.5384, L2=(75.0691, 0.1969), K=(0.236152, 0.001397))
    check(fit.parameters, CV1=0.098683, CV2=0.111694)
    assert round(fit.parameters["L1"].error, 4) == 0.0228
    assert fit.negative_log_likelihood == pytest.approx(115582.884, abs=1e-3)


def test_seasonal_growth_is_that_of_fsa_and_of_the_papers(columns):
    bonito = summarise(*columns("bonito_australia_seasonal", "age", "fl"))
    free, paused = (fit_seasonal(bonito, fixed=fixed).fit.parameters for fixed in ({}, {"C": 1}))
    check(free, L_inf=71.5066, K=0.270655, t0=-1.90576, C=1.10456, ts=0.0853731)
    check(paused, L_inf=71.8596, K=0.266829, t0=-1.91709, ts=0.0852695)
    fit = fit_seasonal(summarise(*columns("mosquitofish_site2_seasonal", "age2", "sl"))).fit
    check(fit.parameters, L_inf=(35.8476, 0.7973), K=(2.01189, 0.1751), t0=-0.0210897)
    check(fit.parameters, C=1.94794, ts=0.881744)
    assert "shrinks" in fit.notes[0]


def test_individual_curves_are_those_of_lme4_and_tmb(columns):
    walleye = columns("walleye_red_lakes_back_calculated", "age", "length_mm", "fish")
    design = Design(np.ones(walleye[0].size))
    fit = fit_individuals(*walleye, design).solved.fit
    check(fit.parameters, L_inf=(534.82, 11.72), K=(0.213528, 0.008477), t0=0.222852)
    check(fit.parameters, sd_L_inf=60.0743, sigma=23.0742)
    assert fit.negative_log_likelihood == pytest.approx(6912.652, abs=1e-3)
    fit = fit_individuals(*walleye, design, own_rate=True).solved.fit
    check(fit.parameters, L_inf=math.exp(6.33436), K=math.exp(-1.59038), t0=0.249168)
    check(fit.parameters, sd_L_inf=0.244478, sd_K=0.420388, correlation=-0.903489, sigma=19.4814)
    assert fit.negative_log_likelihood == pytest.approx(6833.525, abs=1e-3)


def test_fabens_is_that_of_fsa(columns):
    trout = columns("trout_kenai_tags", "L1", "L2", "dt")
    fit = fit_fabens(Returns(*trout, Design(np.ones(trout[0].size)))).fit
    check(fit.parameters, L_inf=(671.357, 46.28), K=(0.271092, 0.04463))


def test_francis_is_that_of_fishmethods_where_fabens_has_no_asymptote(columns):
    released, recaptured, start, end = columns("bonito_pacific_tags", "L1", "L2", "T1", "T2")
    bonito = Returns(released, recaptured, end - start, Design(np.ones(start.size)), start)
    fit = fit_francis(bonito, (35, 55)).fit
    check(fit.parameters, g_a=8.6051, g_b=6.19727, nu=0.439586, s=0.990621)
    assert fit.negative_log_likelihood == pytest.approx(227.3031, abs=1e-4)
    fit = fit_francis(bonito, (35, 55), season=True, bias=True).fit
    check(fit.parameters, g_a=11.0005, g_b=7.48135, nu=0.353156, s=0.757054)
    check(fit.parameters, m=-0.725061, u=0.659848, w=0.652768)
    assert fit.negative_log_likelihood == pytest.approx(205.3473, abs=1e-4)
    fit = fit_fabens(bonito).fit
    assert math.isnan(fit.parameters["L_inf"].value)
    assert "no L∞ or K" in fit.notes[0]
