"""Small files in the layouts of real ones that were once misread, through the commands."""

import pytest

from growthdash.cli import main

USUAL = (60, 60.4649, 0.28517, -0.55664)
# The words after `fit`; the fish, L∞, K and t₀, as far as they are known; a part of a warning.
FITTED = [
    ("backcalc_agecap_annulus.csv", (25, 707.587, 0.17138, -1.1113), "several rows"),
    ("species_svspp.csv --unit cm", (120,), "2 species are pooled"),
    ("species_svspp.csv --where SVSPP=73", USUAL, ""),
    ("species_svspp.csv --where SVSPP=74", (60, 44.3611, 0.54091), ""),
    ("plusgroup_plusGrp.csv --unit mm", (38, 709.994, 0.19177, -0.96657), "plus group"),
    ("age99_longlived.csv --unit cm", (66, 45.322, 0.093518, -0.86689), "Ages of 99"),
    ("count_n_is_id.csv --unit cm", USUAL, "each fish a number"),
    ("other_length.csv --unit cm", USUAL, "Fin length"),
    ("longitud.csv --unit cm", USUAL, "Longitud"),
    ("age_validation.csv --unit cm", USUAL, ""),
    ("header_lengthtype_cell.csv", (59, 60.6414, 0.28383, -0.55689), ""),
    ("header_from_data_row.csv", (59, 60.4625, 0.28526, -0.55612), ""),
    *((f"header_{kind}.csv", USUAL, "") for kind in ("names", "agecap", "portuguese", "turtle")),
    ("two_equal_age_columns.csv", USUAL, ""),
    ("r_data.rda", USUAL, ""),
    ("rdbes_long.csv", (60, 604.649, 0.28517, -0.55664), ""),
    ("roman.csv", USUAL, ""),
    ("length_metres.csv --convert-to cm", (60, 604.649), ""),
    ("filtered_rows.xlsx", (60,), "hides 45 rows"),
    ("filtered_rows.xlsx --hidden-rows drop", (15,), ""),
    ("merged_age.xlsx", (60,), ""),
    ("merged_sex.xlsx --where Sex=F", (30,), ""),
    ("hidden_sheet.xlsx", (60,), "(hidden)"),
    ("error_cells.xlsx", (30,), "#DIV/0!"),
    ("age_from_key.csv", (100,), "estimated from length"),
]


@pytest.fixture(autouse=True)
def among_the_cases(shared_data, monkeypatch):
    monkeypatch.chdir(shared_data.parent / "cases")


@pytest.mark.parametrize(("words", "expected", "warning"), FITTED, ids=[case[0] for case in FITTED])
def test_the_right_fish_are_fitted(command, words, expected, warning):
    fit = command("fit", *words.split())
    found = (fit["fish"], *(fit["parameters"][name] for name in ("L_inf", "K", "t0")))
    assert found[: len(expected)] == pytest.approx(expected, rel=1e-4)
    assert warning in " ".join(fit["warnings"])


@pytest.mark.parametrize(
    ("name", "unit", "rate"),
    [
        ("age_mon.csv", "month", 0.071624),
        ("age_days_title.csv", "day", 0.0031643),
        ("age_days_header.csv", "day", 0.0031643),
        ("age_hours.csv", "hour", 0.0031643),
    ],
)
def test_growth_is_per_unit_of_age(command, capsys, name, unit, rate):
    fit = command("fit", name)
    assert fit["parameters"]["K"] == pytest.approx(rate, rel=1e-4)
    assert fit["age_unit"] == command("inspect", name)["age_unit"] == f"{unit}s"
    assert main(["fit", name]) == 0
    text = capsys.readouterr().out
    assert f"per {unit}" in text
    assert "year" not in text


def test_back_calculated_lengths_have_their_own_years(command):
    words = ("backcalc_year.csv", "--age-column", "BC.Age", "--length-column", "BC.Len")
    assert command("inspect", *words)["ranges"]["year"] == [2008, 2017]
    found = command("fit", *words, "--model", "cohort-constant")["parameters"]
    assert (found["r_B"], found["asymptotic_length"]) == pytest.approx((0.2166, 671.25), rel=3e-4)


def test_a_table_of_means_has_the_errors_of_its_fish(command):
    fit = command("fit", "mean_length_table.csv")
    assert fit["sigma"] == pytest.approx(46.99, rel=0.005)
    assert fit["standard_errors"]["L_inf"] == pytest.approx(7.76, rel=0.01)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("traits traits_id_plus_age.csv", "no sizes at age"),
        ("fit compare_twice.csv --compare lake --compare food", "takes one column"),
        ("fit length_frequency.csv", "length frequencies with no ages"),
        ("fit uncached_formulas.xlsx", "no saved values"),
    ],
)
def test_a_refusal_names_its_cause(capsys, words, cause):
    assert main(words.split()) == 2
    assert cause in capsys.readouterr().err
