from growthdash.cli import main
from tests.core.population.references import printed


def test_points_come_by_rising_K(command):
    lost, regained = command("hopf", "--phi", "0.2", "--zeta", "1", "--kappa", "0.3")["points"]
    assert (lost["K"], lost["period"]) == (printed("0.255408"), printed("24.237"))
    assert 2 < regained["K"] < 3.5


def test_a_population_that_never_persists_is_explained(capsys):
    assert main(["hopf", "--phi", "0", "--zeta", "0.1"]) == 0
    assert "cannot persist" in capsys.readouterr().out


def test_a_value_out_of_range_is_named(capsys):
    assert main(["hopf", "--phi", "2"]) == 2
    assert "phi (growth plasticity)" in capsys.readouterr().err
