"""Files of every kind, from their text to the study."""

import numpy as np
import pandas as pd
import pytest

import growthdash as gd
from growthdash.analyses.biology._request import BiologyRequest
from growthdash.analyses.biology._study import study_biology
from growthdash.analyses.biology._summary import describe_biology
from growthdash.analyses.dataset import Dataset
from growthdash.runtime.codec import decode, encode
from tests.core.biology.trials import Z, catch


@pytest.fixture(scope="module")
def fish():
    random = np.random.default_rng(2)
    age, length = catch(random, 1500)
    frame = pd.DataFrame({"Age": age.astype(int), "Length (mm)": length.round()})
    frame["Weight"] = (1e-5 * frame["Length (mm)"] ** 3 * random.lognormal(0, 0.1, 1500)).round(1)
    return frame.assign(Mature=(random.logistic(300, 20, 1500) < length).astype(int))


def study(frame, **options):
    return gd.biology(frame, **options).to_dict()


def warned(found, words):
    return any(words in warning for warning in found["warnings"])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("header", "immature", "mature", "unused", "assumed"),
    [
        ("Maturity", ["Immature"], ["Mature"], ["Unknown"], False),
        ("mat", ["I"], ["M"], ["U"], False),
        ("is_mature", ["FALSE"], ["TRUE"], [], False),
        ("Mature?", ["no", "Not mature"], ["yes"], ["not examined"], False),
        ("Maturity (0=immature, 1=mature)", ["0"], ["1"], [], False),
        ("Reifegrad", ["juvenil"], ["reif"], [], False),
        ("Gonad stage", ["virgin"], ["developing", "ripe", "spent", "resting"], [], False),
        ("Maturity", ["61"], ["62", "63", "64", "65"], ["66"], False),
        ("Maturity stage", ["A", "Ba"], ["Bb", "Ca", "D", "E"], ["F"], True),
        ("Maturity", ["1"], ["2"], [], True),
        ("MatStage", ["1"], ["2", "3", "4", "5"], ["9"], True),
        ("Stadium", ["I"], ["II", "III", "IV"], [], True),
    ],
)
def test_every_way_of_writing_maturity_gives_the_same_curve(
    fish, header, immature, mature, unused, assumed
):
    random = np.random.default_rng(0)
    stages = [random.choice(mature if each else immature) for each in fish["Mature"]]
    frame = pd.DataFrame({"Length (mm)": fish["Length (mm)"], header: stages})
    others = pd.DataFrame({"Length (mm)": 400, header: unused * 30})
    found = study(pd.concat([frame, others]))
    expected = study(fish[["Length (mm)", "Mature"]])["maturity"]["L50"]
    assert found["maturity"]["L50"] == pytest.approx(expected) == pytest.approx(300, abs=8)
    assert found["maturity"]["A50"] is None
    assert warned(found, "assumed") == assumed


def test_the_user_says_which_stages_are_mature(fish):
    late = np.where(fish["Length (mm)"] + 40 * np.sin(fish.index) > 380, "big", "half")
    frame = fish.assign(Mature=np.where(fish["Mature"], late, "small"))
    assert warned(study(frame), "It is not known which of big, half, small are mature")
    both = study(frame, mature_stages="Half,big")["maturity"]
    assert both["L50"] == pytest.approx(study(fish)["maturity"]["L50"])
    assert study(frame, mature_stages=["big"])["maturity"]["L50"] > 360
    assert warned(study(frame, mature_stages="small"), "falls with length")


@pytest.mark.parametrize(
    ("header", "scale"), [("N mature", None), ("p_mature", 1), ("% mature", 100)]
)
def test_a_table_of_numbers_mature_gives_what_its_fish_give(fish, header, scale):
    sums = fish.groupby("Age")["Mature"].agg(["size", "sum"])
    mature = sums["sum"] * scale / sums["size"] if scale else sums["sum"]
    found = study(pd.DataFrame({"N": sums["size"], header: mature}))["maturity"]
    expected = study(fish)["maturity"]
    assert found["A50"] == pytest.approx(expected["A50"])
    assert found["standard_errors"]["A50"] == pytest.approx(expected["standard_errors"]["A50"])


def test_unaged_fish_count_for_weight_and_maturity_at_length(fish):
    found = study(fish.assign(Age=fish["Age"].where(fish.index % 3 == 0)))
    whole = study(fish)
    assert found["weight_length"]["b"] == pytest.approx(whole["weight_length"]["b"])
    assert found["maturity"]["L50"] == pytest.approx(whole["maturity"]["L50"])
    assert found["maturity"]["fish"] == {"L50": 1500, "A50": 500}
    assert (found["left_out"], whole["age_key"]) == ({}, None)
    assert found["age_key"]["1"]["share"] == pytest.approx(np.mean(fish["Age"] == 1), abs=0.02)


def test_a_sample_picked_by_length_is_raised_or_refused(fish):
    picked = fish.groupby(fish["Length (mm)"] // 20).cumcount() < 15
    raised = study(fish.assign(Age=fish["Age"].where(picked)))["catch_curve"]
    assert raised["raised"] and raised["intervals"]["Z"][0] < Z < raised["intervals"]["Z"][1]
    alone = study(fish[picked])
    assert alone["catch_curve"] is None and warned(alone, "picked for ageing by their length")
    assert alone["maturity"]["L50"] == pytest.approx(300, abs=15)


def test_a_plus_group_is_no_oldest_age_and_no_end_of_the_catch_curve(fish):
    found = study(fish.assign(Age=np.where(fish["Age"] >= 6, "6+", fish["Age"].astype(str))))
    assert found["catch_curve"]["method"] == "weighted_regression"
    assert found["catch_curve"]["Z"] == pytest.approx(Z, abs=0.08)
    assert "then_longevity" not in found["natural_mortality"]
    assert found["weight_length"]["fish"] == 1500


def test_mortality_is_per_year_whatever_the_units(fish):
    other = pd.DataFrame({"Age (months)": 12 * fish["Age"], "TL (cm)": fish["Length (mm)"] / 10})
    found, expected = study(other), study(fish)
    assert found["natural_mortality"] == pytest.approx(expected["natural_mortality"], rel=1e-4)
    assert found["catch_curve"]["Z"] == pytest.approx(expected["catch_curve"]["Z"])
    fit = gd.fit(fish).to_dict()["parameters"]
    then = 4.118 * fit["K"] ** 0.73 * (fit["L_inf"] / 10) ** -0.33
    assert found["natural_mortality"]["then_growth"] == pytest.approx(then, rel=1e-4)


@pytest.mark.parametrize("header", ["catch", "Number caught", "Freq", "Lake Ann"])
def test_catch_at_age_gives_what_its_fish_give(fish, header):
    found = study(fish["Age"].value_counts().sort_index().rename(header).to_frame())
    assert found["catch_curve"]["Z"] == pytest.approx(study(fish[["Age"]])["catch_curve"]["Z"])
    assert found["catch_curve"]["Z"] == pytest.approx(Z, abs=0.04)


@pytest.mark.slow
@pytest.mark.parametrize("lengths", [False, True])
@pytest.mark.parametrize(
    "headers",
    [("reader1", "reader2"), ("Age1", "Age2"), ("Otolith", "Scale"), ("ageR1", "ageR2"),
     ("Age", "Second reading"), ("Age (AB)", "Age (CD)"), ("otoAge", "scaleAge")],
)  # fmt: skip
def test_two_readings_are_found_under_many_names(fish, headers, lengths):
    second = fish["Age"] + (fish.index % 4 == 0)
    frame = pd.DataFrame(dict(zip(headers, (fish["Age"], second), strict=True)))
    found = study(frame.assign(TL=fish["Length (mm)"]) if lengths else frame)
    assert (found["readers"]["agreement"], found["readers"]["difference"]) == (75, 0.25)
    assert (found["catch_curve"] is not None) == lengths


def test_readers_known_by_initials_are_found_but_a_stage_is_no_reading(fish):
    second = fish["Age"] - (fish.index % 5 == 0)
    assert study(pd.DataFrame({"JM": fish["Age"], "KB": second}))["readers"]["agreement"] == 80
    assert study(fish.assign(Stage=second.clip(1, 4)))["readers"] is None


def test_weights_get_their_unit_and_totals_are_divided(fish):
    grams = study(fish)
    assert grams["weight_unit"] == "g" and warned(grams, "They suit g")
    assert study(fish.assign(Weight=fish["Weight"] / 1000))["weight_unit"] == "kg"
    assert study(fish, body_weight_unit="oz")["weight_unit"] == "oz"
    rows = fish.groupby("Length (mm)")["Weight"].agg(Count="size", Weight="sum")
    totals = study(rows)
    assert totals["weight_length"]["b"] == pytest.approx(grams["weight_length"]["b"], abs=0.01)
    assert warned(totals, "total weight")


def test_a_slip_in_a_weight_is_named(fish):
    frame = fish.copy()
    frame.loc[10, "Weight"] *= 10
    assert warned(study(frame), "usual weight at their length, are kept: row 12.")


def test_a_group_that_cannot_be_fitted_says_why_and_spares_the_others(fish):
    frame = fish.assign(Sex=np.where(fish["Length (mm)"] < 150, "Juvenile", "F"))
    result = gd.biology(frame, compare="Sex")
    groups = result.to_dict()["groups"]
    assert groups["Juvenile"]["maturity"]["L50"] is None and groups["F"]["maturity"]["L50"] > 0
    assert warned(result.to_dict(), "Group Juvenile: A catch curve needs")
    assert all(result.plot(name).data for name in result._findings.figures)


def test_an_unknown_header_beside_weights_is_asked_for_as_the_length(fish):
    frame = fish[["Length (mm)", "Weight"]].set_axis(["Xq", "Weight"], axis=1)
    with pytest.raises(gd.InputError, match="Choose the length column"):
        gd.biology(frame)
    assert study(frame, length_column="Xq")["weight_length"]["b"] == pytest.approx(3, abs=0.03)


def test_lengths_alone_are_refused_with_what_is_missing(fish):
    with pytest.raises(gd.InputError, match="Add a column of ages, body weights or maturity"):
        gd.biology(fish[["Length (mm)"]])


def test_mixed_species_get_no_headline_and_a_result_survives_the_cache():
    mixed = study_biology(BiologyRequest(dataset=Dataset(source="simulated_stocks")))
    assert describe_biology(mixed).startswith("These fish are of 6 species")
    result = study_biology(BiologyRequest(compare="Sex"))
    assert describe_biology(decode(encode(result))) == describe_biology(result)
