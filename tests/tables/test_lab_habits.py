"""Ways in which labs write ages, flags and codes, beyond the usual ones."""

import numpy as np
import pytest

from growthdash.errors import InputError
from tests.tables.made_files import asked, fish_of, holds, said, sample

AGE, LENGTH = sample(120, seed=3)
RANDOM = np.random.default_rng(1)
SOME = np.arange(120) % 3 == 0
ROMAN = np.array(["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X"])


@pytest.mark.parametrize(
    ("age", "length"),
    [("Band count", "DW (cm)"), ("No. of rings", "flength"), ("Agecpt", "Lcpt"), ("GLGs", "CFL")],
)
def test_counts_of_rings_and_short_names(age, length):
    fish = fish_of({"Site": AGE[::-1] % 4, age: AGE, length: LENGTH}, 2)
    assert holds(fish, AGE, LENGTH)
    assert not fish.warnings


@pytest.mark.parametrize(
    "ages",
    [
        [f"Age-{age}" for age in AGE],
        [f"{numeral}-group" for numeral in ROMAN[AGE]],
        [chr(0x215F + age) for age in AGE],
        [f"{age - 1}y 12m" for age in AGE],
    ],
    ids=lambda ages: ages[0],
)
def test_ages_in_words(ages):
    assert holds(fish_of({"Age": ages, "TL": LENGTH}), AGE, LENGTH)


@pytest.mark.parametrize(
    ("header", "title", "unit"),
    [
        ("Daily increments", "", "days"),
        ("DailyAge", "", "days"),
        ("Age in years (from days)", "", "years"),
        ("Age at day of capture", "", "years"),
        ("Age", "Table 2. Daily age and length of larvae\n", "days"),
        ("Age", "Age (d) and length of Daphnia\n", "days"),
        ("Age", "Age unit:,weeks\n", "weeks"),
    ],
)
def test_units_of_age_in_other_words(header, title, unit):
    assert fish_of({header: AGE, "TL": LENGTH}, title=title).age_unit == unit


def test_a_row_of_units_may_explain_other_columns():
    fish = fish_of({"Age": ["weeks", *AGE], "TL": ["mm", *LENGTH], "Sex": ["m or f", *"MF" * 60]})
    assert (fish.age_unit, fish.unit, fish.warnings) == ("weeks", "mm", ())


@pytest.mark.parametrize(
    ("header", "yes", "no"),
    [
        ("PG", "Y", "N"),
        ("Age qualifier", ">=", "="),
        ("Remarks", "plus group", ""),
        ("Plusgruppe", "J", "N"),
        ("AgeType", "minimum", "exact"),
    ],
)
def test_other_marks_of_a_plus_group(header, yes, no):
    fish = fish_of({"Age": np.minimum(AGE, 7), header: np.where(AGE >= 7, yes, no), "TL": LENGTH})
    assert holds(fish, AGE[AGE < 7], LENGTH[AGE < 7])


@pytest.mark.parametrize(
    ("header", "yes", "no"),
    [
        ("Comments", "age estimated from length", ""),
        ("How aged", "from ALK", "read"),
        ("Age_est_from_length", "Y", "N"),
        ("AgeMethod", "von Bertalanffy", "Otolith"),
    ],
)
def test_other_marks_of_estimated_ages(header, yes, no):
    fish = fish_of({"Age": AGE, header: np.where(SOME, yes, no), "TL": LENGTH})
    assert holds(fish, AGE[~SOME], LENGTH[~SOME])


@pytest.mark.parametrize(
    ("names", "species"),
    [(("COD", "HAD"), True), (("Yellow perch", "Roach"), True), (("Pike Lake", "Eel Bay"), False)],
)
def test_species_are_known_by_their_everyday_names(names, species):
    fish = fish_of({"Name": np.where(SOME, *names), "Age": AGE, "TL": LENGTH})
    assert ("2 species are pooled" in said(fish)) == species


@pytest.mark.parametrize(
    ("ages", "warning"),
    [
        (np.minimum(AGE, 7), "far more fish than the ages before it"),
        (np.where(SOME, 88, AGE), "far beyond the rest"),
        (np.where(SOME, 0, AGE), "If 0 stands for"),
        (1 + SOME + (AGE + 1) // 2 / 10, "one winter in fresh water"),
    ],
)
def test_ages_that_are_not_what_they_seem_are_pointed_out(ages, warning):
    assert warning in said(fish_of({"Age": ages, "TL": LENGTH}))


def test_ordinary_samples_raise_none_of_these_doubts():
    for seed in range(30):
        age, length = sample(30 + 10 * seed, seed, oldest=4 + seed % 9)
        ages = age - 1 + np.round(np.random.default_rng(seed).random(len(age)), 1) * (seed % 2)
        columns = {"Box": np.arange(len(age)) // 5, "Age": ages, "TL (mm)": length}
        fish = fish_of({k: v[np.lexsort((ages, columns["Box"]))] for k, v in columns.items()})
        assert (fish.rows, fish.warnings) == ("fish", ())


@pytest.mark.parametrize(("header", "usual"), [("Count", 1), ("Year", 2016)])
def test_999_is_no_count_and_no_year(header, usual):
    fish = fish_of({"Age": AGE, "TL": LENGTH, header: np.where(SOME, 999, usual + AGE % 3)})
    assert holds(fish, AGE[~SOME], LENGTH[~SOME])
    assert "40 rows" in said(fish)


def test_numbers_within_hauls_and_counts_of_rings_are_no_counts_of_fish():
    within = {"N": RANDOM.permutation(np.tile(np.arange(1, 31), 4)), "Age": AGE, "TL": LENGTH}
    assert asked(fish_of(within)) == {"count_column"}
    assert fish_of(within | {"Fish": np.arange(120)}).total == 120
    assert fish_of({"Age": AGE, "TL": LENGTH, "Count": AGE}).total == 120


def test_the_only_length_being_that_of_a_fin_is_said():
    assert "a part of the animal" in said(fish_of({"Age": AGE, "Caudal fin length": LENGTH}))


@pytest.mark.parametrize(
    ("columns", "kind"),
    [
        ({"Station": RANDOM.integers(1, 9, 120), "TL": LENGTH}, "lengths with no ages"),
        ({"Age": np.full(120, np.nan), "TL": LENGTH}, "lengths with no ages"),
        (
            {"Length": range(10, 40)} | {str(m): RANDOM.integers(0, 50, 30) for m in range(1, 13)},
            "length frequencies with no ages",
        ),
        ({"Year": range(2000, 2010), "Catch": LENGTH[:10]}, "totals for each year"),
        ({"Year": range(2000, 2010), "Age1": LENGTH[:10], "Age2": AGE[:10]}, "years by ages"),
    ],
)
def test_more_kinds_of_data_are_named(columns, kind):
    with pytest.raises(InputError, match=kind):
        fish_of(columns)


def test_a_long_form_needs_no_name_for_its_id():
    values = np.column_stack([LENGTH, AGE]).ravel()
    columns = {"Ref": np.arange(240) // 2, "trait": ["fork length", "age"] * 120, "x": values}
    assert holds(fish_of(columns), AGE, LENGTH)


def test_a_long_form_takes_any_spelling_and_says_that_it_names_no_species():
    columns = {
        "SAid": np.arange(240) // 80,
        "BVfishId": np.arange(240) // 2,
        "BVtypeMeasured": ["LengthTotal", "Age", "lengthtotal", "Age."] * 60,
        "BVvalueMeasured": np.column_stack([LENGTH, AGE]).ravel(),
    }
    assert holds(fish_of(columns), AGE, LENGTH)
    assert "does not name the species" in said(fish_of(columns))


def test_wide_digits_and_numerals_with_a_full_stop():
    wide = ["".join(chr(ord(digit) + 0xFEE0) for digit in f"{length:g}") for length in LENGTH]
    assert holds(fish_of({"Age": np.char.add(ROMAN[AGE], "."), "TL": wide}), AGE, LENGTH)
