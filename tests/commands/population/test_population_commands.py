import shlex

import pytest

from growthdash.analyses.population.dynamics import DynamicsRequest, dynamics
from growthdash.cli import main
from growthdash.core.population.model import Model


def test_equilibrium_gives_the_reference_state(command):
    result = command("equilibrium", "--phi", 0.5, "--zeta", 1, "--kappa", 0.3, "--K", 0.5)
    assert result["resource"] == pytest.approx(0.03641200599, abs=5e-12)
    assert result["leading_root"] == pytest.approx([-0.022728, 0.169557], abs=5e-7)
    assert (result["persists"], result["stable"]) == (True, True)
    assert result["limited_by"] == "reproduction"


def test_an_extinct_population_says_what_it_needs(command):
    result = command("equilibrium", "--phi", 0.5, "--kappa", 0.9)
    assert result["persists"] is False
    assert result["required_resource"] == pytest.approx(0.63949577, abs=5e-9)


def test_simulate_gives_the_reference_cycle(command):
    result = command("simulate", "--phi", 0.7, "--zeta", 0.1)
    assert result["period"] == pytest.approx(59.66, rel=1e-3)
    extremes = [result[f"resource_{key}"] for key in ("min", "mean", "max")]
    assert extremes == pytest.approx([0.10801, 0.14017, 0.19276], rel=3e-3)


@pytest.mark.parametrize(
    ("options", "sentence"),
    [
        ("--phi 1", "Maturation-driven cycles with a period of 53.6 days"),
        ("--phi 0", "Fecundity-driven cycles with a period of 22."),
        ("--phi 0.5", "A stable equilibrium with the resource at 0.0364"),
        ("--phi 0.5 --kappa 0.9", "Extinct: these animals need a resource density of 0.639"),
        ("--phi 0 --zeta 0.1", "Extinct: at no food density"),
        ("--phi 1 --fixed-fecundity", "With fecundity fixed there are cycles"),
    ],
)
def test_the_summary_names_the_outcome(capsys, options, sentence):
    assert main(["simulate", *options.split()]) == 0
    assert capsys.readouterr().out.splitlines()[1].startswith(sentence)


def test_the_offered_command_repeats_the_request(command):
    request = DynamicsRequest(model=Model(phi=0.9, mu_b=0.025), days=900, fixed_fecundity=True)
    result = command(*shlex.split(request.command())[1:])
    assert result["resource_mean"] == dynamics(request).attractor.resource_mean


@pytest.mark.parametrize("option", ["--phi=1.5", "--K=-1", "--kappa=nan", "--days=0"])
def test_a_value_out_of_range_exits_2_and_is_named(capsys, option):
    assert main(["simulate", option]) == 2
    assert f"{option[2:].split('=')[0]} (" in capsys.readouterr().err
