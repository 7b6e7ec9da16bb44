import numpy as np
import pytest

from data import calibrate_ecogenetic as script
from growthdash.core.life_history.ecogenetic.model import CALIBRATED, Model


def test_the_inversion_finds_the_posterior_of_a_linear_problem(monkeypatch):
    """A prior of 30 and an equally sure observation of 40 meet at their geometric mean."""
    monkeypatch.setattr(script, "_errors", lambda model, _: [np.log(model.u_start / 40) / 0.1])
    monkeypatch.setattr(script, "_MEMBERS", 300)
    (mean,), (spread,) = script.calibrate({"u_start": (30, 0.1)})
    assert np.exp(mean) == pytest.approx(np.sqrt(30 * 40), rel=0.02)
    assert spread == pytest.approx(0.1 / np.sqrt(2), rel=0.15)


def test_the_script_fits_what_the_page_calls_calibrated_to_the_whole_table():
    assert {*script._PRIORS, *script._CROWDING["calibrated"]} == set(CALIBRATED)
    assert script._errors(Model(), 1).size == 38 + 3
