import shlex

import pytest

from growthdash.analyses.evolution.selection import SelectionRequest, resident
from growthdash.cli import main
from growthdash.core.evolution.costs import Cost
from growthdash.core.population.model import Model


def test_gradients_and_manifold_without_a_cost(command):
    result = command("selection", "--phi", 0.2, "--zeta", 0.8, "--kappa", 0.3)
    assert result["gradient_phi"] == pytest.approx(0.2380984, rel=1e-5)
    assert result["gradient_zeta"] == pytest.approx(-0.3311837, rel=1e-5)
    assert result["end_point"]["resource"] == pytest.approx(result["ess_manifold"]["resource"])
    assert [point["kind"] for point in result["singular_points"]["zeta"]] == ["stable"]


@pytest.mark.parametrize(("phi", "cycles"), [(0.5, False), (1.0, True)])
def test_a_resident_that_cycles_gets_a_warning(command, phi, cycles):
    result = command("selection", "--phi", phi, "--zeta", 1)
    assert result["cycles"] == cycles
    assert ["cycles" in warning for warning in result["warnings"]] == [True] * cycles


def test_the_printed_command_repeats_a_request(command):
    cost = Cost(size=0.25, trend="falling", kind="maintenance")
    request = SelectionRequest(model=Model(phi=0.4, zeta=0.9, mu_b=0.05), cost=cost)
    result = command(*shlex.split(request.command())[1:])
    assert result["gradient_phi"] == resident(request).gradient_phi
    assert result["ess_manifold"] is None


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--phi 0.5 --zeta 1 --kappa 0.9", "it needs K above 0.639"),
        ("--phi 0 --zeta 0.1", "No amount of food"),
    ],
)
def test_extinction_is_a_result(command, capsys, options, words):
    result = command("selection", *options.split())
    assert (result["persists"], result["gradient_phi"], result["end_point"]) == (False, None, None)
    assert main(["selection", *options.split()]) == 0
    assert words in capsys.readouterr().out


def test_a_cost_without_a_size_is_pointed_out(command):
    assert "--cost 0.4" in command("selection", "--cost-trend", "falling")["warnings"][0]


@pytest.mark.parametrize("size", ["1", "-0.1", "nan"])
def test_an_impossible_cost_is_refused(capsys, size):
    assert main(["selection", "--cost", size]) == 2
    assert "cost (size of the cost) must be a number from 0 to 0.9" in capsys.readouterr().err
