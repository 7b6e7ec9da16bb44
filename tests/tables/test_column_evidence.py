"""Columns found, passed over and asked about by their values as well as their headers."""

import numpy as np
import pytest

from growthdash.errors import InputError
from growthdash.tables.choices import AmbiguityError
from growthdash.tables.fish import tidy_fish
from growthdash.tables.reading import read_pasted, read_table
from tests.tables.made_files import as_text, asked, fish_of, holds, said, sample

AGE, LENGTH = sample()
RANDOM = np.random.default_rng(1)
MASS = np.round(1e-5 * LENGTH**3 * RANDOM.lognormal(0, 0.08, 80))
SCORE, NOISE = RANDOM.integers(1, 5, 80), np.round(RANDOM.uniform(1, 3, 80), 2)


@pytest.mark.parametrize(
    ("age", "length", "measure"),
    [
        ("otoage", "tl", "total length"),
        ("agecap", "lencap", "length"),
        ("scaleAge", "FL_mm", "fork length"),
        ("Age", "PCL", "precaudal length"),
        ("Band age", "Disc width (cm)", "disc width"),
        ("Age", "Curved carapace length", "carapace length"),
        ("Age", "Carapace width", "carapace width"),
        ("Age", "Shell height (mm)", "shell height"),
        ("Age", "Snout–vent length", "snout–vent length"),
        ("Idade", "Comprimento total", "total length"),
        ("Età", "Lunghezza totale (mm)", "total length"),
        ("Wiek", "Długość całkowita", "total length"),
        ("Ikä", "Kokonaispituus", "total length"),
        ("年龄", "体长", "length"),
    ],
)
def test_ordinary_headers_need_no_question(age, length, measure):
    fish = fish_of({"Stage": SCORE, "Weight": MASS, age: AGE, length: LENGTH}, len(length))
    assert holds(fish, AGE, LENGTH)
    assert not fish.warnings
    assert f"; {measure}" in fish.description


@pytest.mark.parametrize("order", range(3))
@pytest.mark.parametrize(("age", "length"), [("Yaş", "Boy"), ("Age", "BodySz"), ("Bands", "TL")])
def test_unknown_headers_are_read_by_their_values_and_pointed_out(age, length, order):
    columns = {"Sıra": np.arange(80), "İstasyon": SCORE, age: AGE, length: LENGTH, "Ağırlık": MASS}
    fish = fish_of(columns, order)
    assert holds(fish, AGE, LENGTH)
    assert "No header names the" in said(fish)


@pytest.mark.parametrize("order", range(3))
@pytest.mark.parametrize(
    "decoys",
    [
        {"Fin length": LENGTH / 6},
        {"Pectoral length": LENGTH / 5, "Head length": LENGTH / 4},
        {"Latitud": 40 + NOISE, "Longitud": NOISE[::-1]},
        {"Length": NOISE * 100},
        {"AgeConfidence": SCORE},
        {"Age certeza": SCORE, "Age": SCORE[::-1]},
    ],
    ids=lambda decoys: ",".join(decoys),
)
def test_decoys_are_passed_over(decoys, order):
    assert holds(fish_of({"otoage": AGE, "Tot_L": LENGTH} | decoys, order), AGE, LENGTH)


def test_the_column_taken_is_named_beside_its_rival():
    fish = fish_of({"Lat": NOISE + 40, "Longitud": NOISE, "Edad": AGE, "LH": LENGTH})
    assert "“LH” is used as the length, since it rises with age and “Longitud” does not" in said(
        fish
    )
    assert holds(fish_of({"Latitud": NOISE, "Longitud": LENGTH, "Edad": AGE}), AGE, LENGTH)


@pytest.mark.parametrize(
    ("columns", "field"),
    [
        ({"Age": AGE, "Fin length": LENGTH / 6, "BdySz": LENGTH}, "length_column"),
        ({"otoage": AGE, "scaleage": AGE - (SCORE == 1), "TL": LENGTH}, "age_column"),
        ({"Age": AGE, "CCL": LENGTH, "SCL": LENGTH - 20}, "length_column"),
    ],
)
def test_a_close_choice_is_asked_about(columns, field):
    with pytest.raises(AmbiguityError) as raised:
        fish_of(columns)
    assert raised.value.question.field == field


@pytest.mark.parametrize(
    "copies",
    [{"Age_years": AGE}, {"Age (months)": AGE * 12}, {"TL_in": np.round(LENGTH / 25.4, 1)}],
    ids=lambda copies: ",".join(copies),
)
def test_copies_of_a_column_need_no_question(copies):
    fish = fish_of(copies | {"Age": AGE, "TL_mm": LENGTH})
    assert holds(fish, AGE, LENGTH)
    assert not asked(fish)


@pytest.mark.parametrize("header", ["N", "No", "Number"])
@pytest.mark.parametrize(
    "numbers",
    [RANDOM.permutation(400)[:80], 20_190_000 + RANDOM.permutation(900)[:80]],
    ids=["small", "with a year"],
)
def test_unsorted_fish_numbers_are_no_counts(header, numbers):
    fish = fish_of({header: numbers, "Age": AGE, "Length": LENGTH}, 1)
    assert (fish.total, asked(fish)) == (80, {"count_column"})


def test_raised_numbers_stay_counts():
    counts = np.ceil(np.random.default_rng(2).lognormal(6, 1.5, 80))
    assert fish_of({"N": counts, "Age": AGE, "Length": LENGTH}).total == counts.sum()


def test_roman_numerals_and_young_of_the_year():
    ages = ["0", "I", "II+", "iv", "IX", "XIV", "YOY", "?"]
    fish = fish_of({"Age": ages, "Length": [5, 10, 15, 20, 30, 33, 6, 9]})
    assert fish.age.tolist() == [0, 1, 2, 4, 9, 14, 0]
    assert fish_of({"Age": ["1", "2", "X"], "Length": [5, 10, 15]}).total == 2


@pytest.mark.parametrize("order", range(4))
@pytest.mark.parametrize("value", ["FL", "Length sample", "Age and length"])
@pytest.mark.parametrize("headers", [("Age", "Length"), ("Yaş", "Boy")])
def test_a_data_row_is_not_the_header(headers, value, order):
    age = np.r_[np.nan, AGE[1:]]
    columns = {headers[0]: age, headers[1]: LENGTH // 10, "Kind": value, "Use": "Age"}
    fish = tidy_fish(read_pasted(as_text(columns, order).replace(",,", ",NA,")))
    assert holds(fish, AGE[1:], LENGTH[1:] // 10)


def test_the_header_row_can_be_named_or_denied(tmp_path):
    path = tmp_path / "fish.csv"
    path.write_text("age,length\n1,2\n\nyrs old,size\n3,30\n4,40\n")
    assert read_table(path, header_row=4).cells.index.tolist() == [5, 6]
    path.write_text("F,?,x\nF,2,20\nM,3,30\n")
    table = read_table(path, header_row=0)
    assert (table.headers[0], len(table.cells), table.warnings) == ("Column 1", 3, ())
    with pytest.raises(InputError, match=r"Row 9 .* is empty"):
        read_table(path, header_row=9)


CLASSES = np.arange(100, 300, 10)


@pytest.mark.parametrize(
    ("columns", "kind"),
    [
        ({"length": CLASSES, "freq": 5}, "length frequencies with no ages"),
        ({"Talla": CLASSES, "Ene": CLASSES % 7, "Feb": CLASSES % 9}, "length frequencies with no"),
        ({"Date": "2020-05-01", "Sex": "F", "TL": LENGTH}, "lengths with no ages"),
        ({"TL": LENGTH, "Weight": MASS, "Maturity": AGE // 3}, "lengths and weights with no ages"),
        ({"L1": LENGTH, "L2": LENGTH + 30, "dt": NOISE}, "tag returns"),
        ({"Release length": LENGTH, "Recapture length": LENGTH + 9, "Days": SCORE}, "tag returns"),
        ({"Age": np.arange(1, 9), "Catch": 900 // np.arange(1, 9)}, "numbers at age"),
        ({"Age": AGE, "Weight (g)": MASS}, "weights at age"),
        ({"otoliths": AGE, "scales": AGE - (SCORE == 1)}, "readings of each fish's age"),
        ({"id": np.arange(80), "L1": LENGTH, "L2": LENGTH + 9, "L3": LENGTH + 20}, "size at each"),
    ],
    ids=lambda value: ",".join(value) if isinstance(value, dict) else "",
)
def test_other_kinds_of_data_are_named(columns, kind):
    with pytest.raises(InputError, match=kind) as raised:
        fish_of(columns)
    assert "Choose" not in str(raised.value)


@pytest.mark.parametrize(("more", "advised"), [({}, True), ({"Sex": "F", "Maturity": 2}, False)])
def test_smalk_is_not_advised_for_a_smalk_file(more, advised):
    key = {"AphiaID": 126436, "LngtClass": [100, 200], "Age_1": [4, 1], "Age_2": [0, 3]}
    assert ("SMALK" in said(fish_of(more | key))) == advised
