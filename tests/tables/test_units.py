"""Units of age and length, wherever a file states them."""

import numpy as np
import pytest

from tests.tables.made_files import asked, fish_of, holds, sample

AGE, LENGTH = sample()


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        *((h, "months") for h in ("age.mon", "AgeMonths", "agemos", "Età (mesi)", "Age (m)")),
        *((h, "weeks") for h in ("Age [wk]", "Alter in Wochen", "Weeks")),
        *((h, "days") for h in ("Age (d)", "agedays", "dph", "Idade (dias)", "Days post hatch")),
        *((h, "hours") for h in ("Age (h)", "hpf", "age_hrs")),
        *((h, "years") for h in ("Age", "Age (yr)", "Age M", "Wiek (lata)")),
    ],
)
def test_the_header_gives_the_unit_of_age(header, unit):
    fish = fish_of({header: AGE, "TL": LENGTH}, 3)
    assert (fish.age_unit, holds(fish, AGE, LENGTH)) == (unit, True)
    assert f"age in {unit}" in fish.description


@pytest.mark.parametrize(
    ("title", "age_unit", "unit"),
    [
        ("Ages in days; lengths in mm", "days", "mm"),
        ("Table 2. Length (cm) and age (months) of reared sole", "months", "cm"),
        ("Larvae by days after hatching", "days", None),
        ("# age is given in weeks", "weeks", None),
        ("Age and length after 30 days in nets of 20 mm", "years", None),
        ("Age and length by month", "years", None),
    ],
)
def test_a_title_gives_the_units(title, age_unit, unit):
    fish = fish_of({"age": AGE, "length": LENGTH}, title=f'"{title}"\n')
    assert (fish.age_unit, fish.unit) == (age_unit, unit)


def test_cells_and_a_column_give_the_unit_of_age():
    fish = fish_of({"age": ["6 mo", "18 mo", "2 yr", "3"], "length": [10, 20, 25, 30]})
    assert (fish.age_unit, fish.age.tolist()) == ("months", pytest.approx([6, 18, 24, 36]))
    fish = fish_of({"age": [7, 2], "Age unit": ["days", "weeks"], "length": [5, 9]})
    assert (fish.age_unit, fish.age.tolist()) == ("days", pytest.approx([7, 14]))


@pytest.mark.parametrize(
    "columns",
    [
        {"age": AGE * 37, "length": LENGTH},
        {"age": AGE * 6, "length": LENGTH},
        {"age": AGE + 12, "length (mm)": LENGTH / 30},
    ],
)
def test_ages_that_look_wrong_for_years_are_asked_about(columns):
    assert asked(fish_of(columns)) == {"age_unit"}
    answered = fish_of(columns, age_unit="days")
    assert (answered.age_unit, asked(answered)) == ("days", set())


@pytest.mark.parametrize(("oldest", "rate"), [(10, 0.3), (30, 0.15), (90, 0.05)])
def test_long_lives_raise_no_question(oldest, rate):
    age, length = sample(200, oldest=oldest, rate=rate)
    assert not asked(fish_of({"age": age, "length_mm": length}))


@pytest.mark.parametrize(
    ("header", "unit", "millimetres"),
    [
        *((h, "m", 1000) for h in ("Length (m)", "TL_m", "Length in metres")),
        *((h, "um", 0.001) for h in ("Length (µm)", "SL [μm]", "length_um", "Length, microns")),
    ],
)
def test_metres_and_micrometres(header, unit, millimetres):
    assert fish_of({"age": AGE, header: LENGTH}).unit == unit
    converted = fish_of({"age": AGE, header: LENGTH}, convert_to="mm")
    np.testing.assert_allclose(converted.length, LENGTH * millimetres)


def test_a_capital_m_is_for_males():
    assert fish_of({"age": AGE, "Length M": LENGTH}).unit is None
