import numpy as np
import pytest

from growthdash.cli import main


def test_the_map_agrees_with_the_equilibrium_command(command):
    found = command("regime-map", "--zeta", 1, "--y", "K:linear")
    assert np.diff(found["y"]) == pytest.approx(found["y"][1] - found["y"][0])
    seen = set()
    for row, column in [(0, 0), (1, 190), (8, 40), (100, 140), (199, 199), (30, 100)]:
        point = command(
            "equilibrium", "--zeta", 1, "--phi", found["x"][column], "--K", found["y"][row]
        )
        cell = found["persists"][row][column], found["cycles"][row][column]
        assert cell == (point["persists"], point["persists"] and not point["stable"])
        seen.add(cell)
    assert len(seen) == 3


def test_the_sweep_finds_the_hopf_point_and_cycles_beyond_it(command):
    model = ["--phi", 0.7, "--zeta", 0.1]
    found = command("sweep", *model, "--along", "K", "--sweep-points", 10, "--sweep-days", 500)
    assert found["hopf"][0] == pytest.approx(command("hopf", *model)["points"][0]["K"], rel=1e-6)
    assert [run["rising"] for run in found["runs"]] == [True] * 10 + [False] * 10
    settled = [run for run in found["runs"] if run["settled"]]
    assert {bool(run["period"]) for run in settled if run["value"] > found["hopf"][0]} == {True}
    assert not any(run["period"] for run in found["runs"] if run["value"] < found["branching"][0])


@pytest.mark.parametrize(
    ("words", "cause"),
    [("regime-map --x K", "both are K"), ("sweep --along size", "An axis must be one of")],
)
def test_a_bad_axis_is_named(words, cause, capsys):
    assert main(words.split()) == 2
    assert cause in capsys.readouterr().err


def test_a_flag_that_is_given_twice_is_not_dropped_in_silence(command, capsys):
    twice = command("equilibrium", "--phi", 0.2, "--phi", 0.7)
    assert twice["resource"] == command("equilibrium", "--phi", 0.7)["resource"]
    assert twice["warnings"] == ["--phi is given as “0.2” and “0.7”. Only “0.7” is used."]
    assert main(["fit", "simulated_sample", "--compare", "Sex", "--compare", "Age"]) == 2
    assert "--compare takes one column" in capsys.readouterr().err
