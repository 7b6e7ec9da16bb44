import shlex

import pytest

from growthdash.analyses.life_history.allocation.request import presets
from growthdash.analyses.life_history.allocation.surface import output_surface
from growthdash.cli import main


def test_both_reference_outputs(command):
    resting = command("allocation")
    assert round(resting["R0"], 6) == 1.821667
    assert round(resting["mass_at_maturity"], 2) == 19990.96
    assert (resting["outcome"], resting["warnings"]) == ("tied", [])
    field = command("allocation", "--intake-exponent", 0.85, "--rho", 0.6)
    assert round(field["R0"], 2) == 13415.22
    assert "Scale maintenance" in field["warnings"][0]


def test_the_printed_optimum_can_be_typed_back(command):
    best = command("allocation")["optimum"]
    again = command("allocation", "--c", best["c"], "--rho", best["rho"])
    assert again["R0"] == pytest.approx(best["R0"])


@pytest.mark.parametrize("name", presets())
def test_the_page_s_command_repeats_its_result(command, name):
    request = presets()[name]
    best = output_surface(request.animal, request.region).optimum
    printed = command(*shlex.split(request.command())[1:])
    assert printed["outcome"] == best.outcome
    assert printed["ridge_rho"] == ([best.rho_low, best.rho_high] if best.exists else None)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--rho 1", "so this allocation is ruled out"),
        ("--maturity-age 400", "every allocation on the map shrinks"),
        ("--intake-exponent 1.06", "mass becomes infinite at 9.36 days"),
        ("--intake-exponent 1.06 --intake 0.02 --c 0.01", "its growth then runs away"),
        ("--intake-exponent 1 --intake 0.02 --c 0.01", "never levels off"),
        ("--intake-exponent 1 --maintenance scaled", "it never grows"),
        ("--intake-exponent 0.992", "levels off only beyond 10¹²⁰ g"),
        ("--by-age", "4000  all-shrink"),
    ],
)
def test_every_outcome_is_explained(capsys, options, words):
    assert main(["allocation", *options.split()]) == 0
    assert words in capsys.readouterr().out


@pytest.mark.parametrize(
    ("options", "words"),
    [("--c-min 0.5", "c_min (0.5) must be below c_max"), ("--senescence nan", "senescence")],
)
def test_bad_input_names_its_cause(capsys, options, words):
    assert main(["allocation", *options.split()]) == 2
    assert words in capsys.readouterr().err
