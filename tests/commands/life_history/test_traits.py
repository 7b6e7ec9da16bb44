import shlex

import numpy as np
import pandas as pd
import pytest

from growthdash.analyses.life_history.traits.request import TraitsRequest
from growthdash.cli import main
from tests.core.life_history.traits import plain


@pytest.fixture
def appendix(tmp_path):
    path = tmp_path / "fish.csv"
    pd.DataFrame({"id": "=A", "age": range(11), "weight": plain.APPENDIX_WEIGHTS}).to_csv(
        path, index=False
    )
    return path


def test_the_appendix_fish(command, appendix):
    (four,) = command("traits", appendix)["individuals"]
    (three,) = command("traits", appendix, "--maintenance", 0.47)["individuals"]
    assert plain.six_digits(four) == plain.FOUR_TRAITS
    assert plain.six_digits(three) == plain.THREE_TRAITS
    assert (four["age_at_first_spawning"], four["flags"]) == (5, [])


def test_the_appendix_fish_as_lengths_in_a_wide_table(command, tmp_path):
    lengths = 10 * (np.array(plain.APPENDIX_WEIGHTS) / 0.008) ** (1 / 3.1)
    path = tmp_path / "wide.csv"
    pd.DataFrame([lengths], columns=[f"L{age} mm" for age in range(11)]).to_csv(path, index=False)
    result = command("traits", path, "--weight-coefficient", 0.008, "--length-exponent", 3.1)
    assert plain.six_digits(result["individuals"][0]) == plain.FOUR_TRAITS
    assert result["warnings"] == []


@pytest.mark.slow
def test_the_perch_file_needs_no_options(command, shared_data):
    result = command("traits", shared_data / "trajectories" / "perch_back_calculated.csv")
    fish = pd.DataFrame(result["individuals"])
    assert len(fish) == fish["id"].nunique() == 12_786
    assert fish["observations"].sum() == 52_435
    assert (fish["a"].notna() == (fish["observations"] >= 4)).all()
    assert (result["flags"]["repeated_id"], result["flags"]["not_converged"]) == (1, 0)
    assert (result["unit"], set(result["groups"])) == ("mm", {"BT", "FM"})
    assert "ID + area" in " ".join(result["warnings"])


@pytest.mark.parametrize(("grams", "words"), [(1, "first age"), (600, "above most of the weights")])
def test_a_birth_weight_that_does_not_suit_is_pointed_out(command, appendix, grams, words):
    assert words in " ".join(command("traits", appendix, "--birth-weight", grams)["warnings"])


def test_the_command_shown_on_the_page_gives_the_same_request(command):
    query = {"maintenance": ["estimate"], "investment": ["7=240 9=320"], "where": ["Area=Fished"]}
    words = shlex.split(TraitsRequest.from_query(query | {"t_mat_max": ["5"]}).command())
    result = command(*words[1:])
    assert (result["fish"], result["settings"]["t_mat_max"]) == (250, 5)
    assert {fish["b"] for fish in result["individuals"]} == {result["population"]["b"]}


def test_text_and_a_file_that_is_never_overwritten(appendix, tmp_path, capsys):
    words = ["traits", str(appendix), "--output", str(tmp_path / "traits.csv")]
    assert main(words) == 0
    assert "0.631464" in capsys.readouterr().out
    assert pd.read_csv(tmp_path / "traits.csv")["id"].tolist() == ["'=A"]
    assert main(words) == 2


def test_the_performance_analysis_is_seeded(command):
    first, other = (
        command("traits", "--performance", "--simulated-fish", 50, "--seed", s) for s in (1, 2)
    )
    assert first != other
    assert first["overall_bias"]["three"] < first["overall_bias"]["four"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("", "Give a FILE"),
        ("missing.csv", "cannot be read"),
        ("simulated_trajectories --maintenance -1", "maintenance"),
        ("simulated_trajectories --maintenance estimate --investment-column none", "AGE=GRAMS"),
        ("simulated_trajectories --t-mat-min 5 --t-mat-max 4", "above t_mat_max"),
        ("simulated_trajectories --birth-weight nan", "birth_weight"),
        ("simulated_trajectories --id-column Area", "Every id"),
        ("simulated_trajectories --noise 0.2", "--performance"),
        ("--performance --last-age 7.5", "whole number"),
    ],
)
def test_bad_input_exits_with_its_cause(words, cause, capsys):
    assert main(["traits", *words.split()]) == 2
    assert cause in capsys.readouterr().err
