import shlex

import pytest

from growthdash.analyses.life_history.ecogenetic.study import EcogeneticRequest, study
from growthdash.cli import main
from growthdash.core.life_history.ecogenetic.model import Model

SMALL = ("ecogenetic", "--scale", "0.05", "--years", "120")


def test_the_pages_command_gives_the_pages_run(command):
    request = EcogeneticRequest(model=Model(slope=-0.00001, mesh=9), years=120, seed=3).preview()
    result = command(*shlex.split(request.command())[1:])
    expected = study(request)
    assert result["years"] == list(range(1900, 2020))
    assert result["with_evolution"]["mean"]["u"] == expected.evolving[0].series["u"].tolist()
    assert result["without_evolution"]["mean"]["u"] == expected.fixed[0].series["u"].tolist()
    assert result["observations"][0]["observed"][0] == 3.4


def test_options_change_a_preset(command):
    result = command(*SMALL, "--preset", "no-variation", "--u-start", 28, "--replicates", 2)
    replicates = result["with_evolution"]["replicates"]
    assert [(run["u"][-1], run["extinct_in"]) for run in replicates] == [(28, None)] * 2


def test_the_text_states_the_misfit_and_the_assumptions(capsys):
    assert main([*SMALL, "--replicates", "1"]) == 0
    text = capsys.readouterr().out
    assert "Misfit to observed plaice" in text
    assert "Assumed" in text
    assert "little or none of that release" in text


@pytest.mark.parametrize(
    ("option", "words"),
    [("--seed=1.5", "must be a whole number"), ("--heritability=0", "from 0.02 to 1")],
)
def test_bad_input_is_named(option, words, capsys):
    assert main(["ecogenetic", option]) == 2
    assert words in capsys.readouterr().err
