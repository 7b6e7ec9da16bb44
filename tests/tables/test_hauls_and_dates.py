"""Which fish were caught together, and when."""

import numpy as np
import pytest

from growthdash.errors import InputError
from growthdash.tables.choices import Choices
from tests.tables.made_files import fish_of, said, sample

AGE, LENGTH = sample(60)
FISH = {"Age": AGE, "Length (mm)": LENGTH}
TURN = np.arange(60)


def groups(fish):
    return len(np.unique(fish.haul))


@pytest.mark.parametrize(
    "header", ["Haul", "HaulNo", "haul_id", "Tow number", "StNo", "Station", "Trip ID", "Trek"]
)
@pytest.mark.parametrize("order", [0, 1])
def test_a_haul_is_found_by_its_header(header, order):
    fish = fish_of(FISH | {header: TURN % 6 + 1}, order)
    assert fish.haul_column == header
    assert np.array_equal(fish.haul[:, None] == fish.haul, (TURN[:, None] - TURN) % 6 == 0)


@pytest.mark.parametrize("header", ["HaulDur", "Haul depth", "Status", "Stage", "Tow speed"])
def test_what_describes_a_haul_does_not_name_one(header):
    assert fish_of(FISH | {header: TURN % 6 + 1}).haul is None


def test_haul_numbers_start_again_on_each_ship_and_in_each_year():
    columns = {"Haul": TURN % 3, "Ship": np.where(TURN < 30, "A", "B"), "Year": 2001 + TURN % 2}
    fish = fish_of(FISH | columns)
    assert groups(fish) == 12
    assert "within each year, Ship" in said(fish)


def test_the_smallest_unit_is_taken_unless_another_is_chosen():
    columns = FISH | {"Trip": TURN // 20, "Haul": TURN % 2, "Tank": TURN % 5}
    assert groups(fish_of(columns)) == 6
    assert groups(fish_of(columns, haul_column="Trip")) == 3
    assert groups(fish_of(columns, haul_column="tank")) == 5
    assert fish_of(columns, haul_column="").haul is None


@pytest.mark.parametrize(
    ("header", "early", "late"),
    [
        ("Date", "2019-02-15", "2019-08-16"),
        ("Date", "15/02/2019 11:55", "16/08/2019 09:00"),
        ("Capture date", "2/15/2019", "8/16/2019"),
        ("Datum", "15.02.19", "16.08.19"),
        ("Date", "15-Feb-2019", "Aug 16, 2019"),
        ("Date", "20190215", "20190816"),
        ("Date", "43511", "43693"),
        ("Date", "2019-02", "2019-08"),
        ("Month", "2", "8"),
        ("Maand", "februari", "augustus"),
        ("Quarter", "1", "3"),
        ("Qtr", "Q1", "Q3"),
        ("Day of year", "46", "228"),
    ],
)
def test_the_time_of_year_is_read_from_any_form(header, early, late):
    fish = fish_of(FISH | {header: np.where(TURN % 2, late, early)})
    assert fish.date_column == header
    assert fish.time_of_year == pytest.approx(np.where(TURN % 2, 0.623, 0.125), abs=0.004)


def test_a_day_beside_the_month_is_used():
    fish = fish_of(FISH | {"day": 1 + TURN % 31, "month": 1, "year": 2007})
    assert fish.time_of_year == pytest.approx((TURN % 31 + 0.5) / 365)


def test_dates_that_read_both_ways_are_taken_as_one_season():
    for form in ("06/{:02}/2019", "{:02}/06/2019"):
        fish = fish_of(FISH | {"Date": [form.format(1 + n % 9) for n in TURN]})
        assert fish.time_of_year == pytest.approx((151.5 + TURN % 9) / 365)
        assert "both ways" in said(fish)


@pytest.mark.parametrize("header", ["Date read", "DateofCalculation", "Hatch date"])
def test_other_dates_are_not_those_of_capture(header):
    assert fish_of(FISH | {header: "2019-02-15"}).time_of_year is None


def test_the_fraction_of_the_year_counts_from_the_birthday():
    columns = FISH | {"Quarter": 1 + 2 * (TURN % 2)}
    assert np.array_equal(fish_of(columns).age, AGE)
    assert fish_of(columns, year_fraction="add").age[:2] - AGE[:2] == pytest.approx([0.125, 0.625])
    since_july = fish_of(columns, birthday="07-02").age[:2] - AGE[:2]
    assert since_july == pytest.approx([0.625, 0.125], abs=0.002)


def test_a_fraction_needs_dates_and_whole_years():
    with pytest.raises(InputError, match="no column has a date"):
        fish_of(FISH, year_fraction="add")
    with pytest.raises(InputError, match="whole years"):
        fish_of(FISH | {"Age": AGE + 0.5, "Month": 3}, year_fraction="add")
    with pytest.raises(InputError, match="No date, month or quarter can be read from “Sex”"):
        fish_of(FISH | {"Sex": "F"}, date_column="Sex")


def test_a_birthday_is_a_day_of_the_year():
    assert {Choices(birthday=day).birthday for day in ("04-01", "april", "Apr 1")} == {"1 April"}
    for wrong in ("31 April", "13-01", "soon", "0.25"):
        with pytest.raises(InputError, match="such as 1 April"):
            Choices(birthday=wrong)
