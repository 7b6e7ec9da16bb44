import re

import pandas as pd
import pytest

from growthdash.cli import main

EXAMPLE, PLAIN = "simulated_assessment", ("--replicates", "0")
# Landings and discards in 2018, spawning biomass and landings in 2027, and F_max.
PLAICE = {
    ("recent", 0): (85_255, 47_887, 1_215_454, 96_504, 0.20798),
    ("recent", -30): (61_037, 34_491, 1_552_527, 86_650, 0.20798),
    ("density", 0): (85_255, 47_887, 1_040_366, 83_187, 0.36325),
    ("density", -30): (61_037, 34_491, 1_188_475, 66_906, 0.36325),
}


@pytest.fixture
def assessments(shared_data):
    return shared_data / "assessments"


def first_line(capsys, *words):
    assert main(["project", *map(str, words)]) == 0
    return " ".join(capsys.readouterr().out.splitlines()[:2])


@pytest.mark.parametrize(("growth", "change"), PLAICE)
def test_plaice_follows_the_reference(command, assessments, growth, change):
    words = ["--fbar-ages", "2-6", "--growth", growth, "--effort-change", change, *PLAIN]
    found = command("project", assessments / "plaice_2018.csv", *words)
    first, last = found["years"]["2018"], found["years"]["2027"]
    *tonnes, peak = PLAICE[growth, change]
    tolerance = 1e-5 if growth == "recent" else 2e-3
    own = [first["landings"], first["discards"], last["ssb"], last["landings"]]
    assert own == pytest.approx(tonnes, rel=tolerance)
    assert found["f_max"] == pytest.approx(peak, rel=tolerance, abs=5e-6)
    assert found["f_status_quo"] == pytest.approx(0.199444, rel=1e-5)
    assert first["ssb"] == pytest.approx(941_449, rel=1e-5)
    assert first["recruits"] == pytest.approx(1_330_043, rel=1e-5)
    assert found["density"]["slope"] == pytest.approx(-2.791, rel=1e-3)


@pytest.mark.parametrize(
    ("name", "stock", "next_ssb"),
    [("sole", "sol.27.4", 42_148), ("plaice", "ple.27.420", 922_781)],
)
@pytest.mark.slow
def test_the_histories_are_the_published_ones(command, assessments, name, stock, next_ssb):
    found = command("project", assessments / f"{name}_2022.csv", *PLAIN)
    summary = pd.read_csv(assessments / "published_summary_2022.csv")
    published = summary[(summary["stock"] == stock) & (summary["year"] < 2022)]
    own = pd.DataFrame(found["history"].values())
    columns = {"ssb": "ssb_t", "f": "fbar_2_6", "recruits": "recruits_age1_thousands"}
    # Sole's catches at age do not add up to its published totals.
    for key, column in (columns | ({"landings": "landings_t"} if name == "plaice" else {})).items():
        assert own[key].to_numpy() == pytest.approx(published[column].to_numpy(), rel=1e-3)
    assert found["years"]["2022"]["ssb"] == pytest.approx(next_ssb, abs=0.5)


@pytest.mark.slow
def test_crowding_is_named_for_plaice_and_denied_for_sole(capsys, assessments):
    plaice = first_line(capsys, assessments / "plaice_2018.csv", "--effort-change", -30)
    assert re.search("28% larger and landings 10% lower, or 14% larger .* if crowding", plaice)
    sole = first_line(capsys, assessments / "sole_2022.csv", "--effort-change", -30)
    assert "if crowding" not in sole and "no clear sign that crowding slows" in sole


@pytest.mark.slow
def test_the_faroe_tables_run_as_they_are(command, assessments):
    found = command("project", assessments / "faroe_cod_tables.zip", *PLAIN)
    assert found["fbar_ages"] == [3, 7] and next(iter(found["years"])) == "2019"
    assert found["history"]["1959"]["ssb"] == pytest.approx(47_739, rel=1e-3)
    assert found["history"]["1959"]["f"] == pytest.approx(0.518, abs=5e-4)


@pytest.mark.slow
def test_the_table_holds_the_chosen_option_first_and_agrees_with_the_years(command):
    found = command("project", EXAMPLE, "--catch", 40_000, "--interim", "--limit", 130_000)
    chosen, usual, *others = found["options"]
    years, status_quo = found["years"], found["status_quo"]
    assert years["2025"] == status_quo["2025"]
    assert chosen["option"] == "A yearly catch of 40,000 t"
    assert chosen["catch"] == pytest.approx(40_000)
    assert chosen["catch_change"] == pytest.approx(40_000 / usual["catch"] - 1)
    assert chosen["ssb_change"] == pytest.approx(
        years["2027"]["ssb"] / status_quo["2027"]["ssb"] - 1
    )
    assert chosen["risk_after"] == years["2027"]["risk"] < usual["risk_after"]
    risks = [row["highest_risk"] for row in others[:6]]
    assert risks == sorted(risks) and risks[0] < 0.05 < risks[-1]
    assert years["2030"]["ssb_low"] < years["2030"]["ssb"] < years["2030"]["ssb_high"]


def test_the_rule_takes_the_models_own_f_msy(command):
    found = command("project", EXAMPLE, "--option", "rule", "--years", 1, *PLAIN)
    assert list(found["years"]) == ["2025"]
    assert found["years"]["2025"]["f"] == pytest.approx(found["long_term"]["recent"]["f_msy"])


def test_the_ends_of_the_slopes_interval_lie_either_side_of_the_estimate(command):
    words = ["project", EXAMPLE, "--effort-change", -50, "--growth", "density", *PLAIN]
    ends = [command(*words, "--crowding", at)["years"]["2034"]["ssb"] for at in (1, 0, -1)]
    assert ends[0] < ends[1] < ends[2]


@pytest.mark.parametrize(
    ("words", "sentence"),
    [
        ([], "With fishing as now, the projected spawning stock goes from"),
        (["--f", 0], "With no fishing rather than fishing as now, the projected"),
        (["--catch", 9e5], "The stock cannot supply that catch."),
        (["--size-change", 10, "--size-by", "landing"], "spawning stock is about the same and"),
        (["--effort-change", 10, "--phase-in", 3], "With 10% more effort in 3 yearly steps"),
    ],
)
def test_headlines(capsys, words, sentence):
    assert sentence in first_line(capsys, EXAMPLE, *words, *PLAIN)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([EXAMPLE, "--f", "0.2", "--effort-change", "10"], "one option at a time"),
        ([EXAMPLE, "--fbar-ages", "2-16"], "within 1–10, not 2–16"),
        ([EXAMPLE, "--years", "31"], "from 1 to 30"),
        ([EXAMPLE, "--last-year", "2030"], "one of 1985–2024"),
        (["absent.csv"], "absent.csv"),
    ],
)
def test_bad_input_exits_2_with_its_cause(capsys, words, cause):
    assert main(["project", *words]) == 2
    assert cause in capsys.readouterr().err


def test_aged_fish_give_a_stock_in_balance_that_is_relative_to_today(command):
    found = command("project", "simulated_biology", *PLAIN)
    biology = command("biology", "simulated_biology")
    for year in found["years"].values():
        assert [year["ssb"], year["landings"]] == pytest.approx([100, 100])
    assert found["units"]["ssb"] == "% of today" and not found["history"] and not found["density"]
    sources = {row["Quantity"]: row for row in found["sources"]}
    assert sources["Age at maturity"]["Value"] == f"{biology['maturity']['A50']:.1f} years"
    assert sources["Steepness"]["Source"].startswith("Assumed")


def test_what_is_given_for_aged_fish_replaces_what_is_assumed(command, capsys):
    given = ["--natural-mortality", 0.25, "--present-f", 0.4, "--capture-age", 3]
    words = ["simulated_sample", *given, "--present-catch", 800, "--steepness", 0.9, *PLAIN]
    found = command("project", *words)
    assert found["f_status_quo"] == pytest.approx(0.4)
    assert [year["landings"] for year in found["years"].values()] == pytest.approx([800] * 10)
    assert "does not tell the age at maturity" in found["warnings"][0]
    assert first_line(capsys, *words).count("If F is now 0.4 and natural mortality 0.25") == 1
