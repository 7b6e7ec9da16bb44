"""Habits of hand-kept spreadsheets that must not be misread in silence."""

import pytest

from growthdash.errors import InputError
from growthdash.tables.fish import tidy_fish
from growthdash.tables.reading import read_pasted

SITE_ROWS = "A,1,10\nA,2,20\nA,3,26\nA,4,30\n"


def fish_in(text):
    return tidy_fish(read_pasted(text))


def warned(fish, phrase):
    return any(phrase in warning for warning in fish.warnings)


@pytest.mark.parametrize("header", ["No. of individuals", "Aantal vissen", "Sample size", "No"])
def test_counts_are_found(header):
    assert fish_in(f"age,length,{header}\n1,10,4\n2,20,7\n").total == 11


def test_rising_fish_numbers_are_not_counts():
    rows = "".join(f"{100 + 7 * i},{1 + i % 2},{10 + i % 2}\n" for i in range(20))
    assert fish_in("N,age,length\n" + rows).total == 20


@pytest.mark.parametrize(
    "summary", ["Average length,2.5,21\n", "n,4,4\nMean,2.5,21\nSD,1.3,8\nMin,1,10\nMax,4,30\n"]
)
def test_summary_rows_are_not_fish(summary):
    assert fish_in("site,age,length\n" + SITE_ROWS + summary).length.tolist() == [10, 20, 26, 30]


def test_means_between_blocks_are_not_fish():
    fish = fish_in("site,age,length\n" + (SITE_ROWS + "Mean,2.5,21\n") * 2)
    assert fish.total == 8
    assert warned(fish, "2 rows (6, 11)")


@pytest.mark.parametrize("site", ["SD", "N", "SUM-12"])
def test_a_station_is_not_a_statistic(site):
    assert fish_in(f"site,age,length\n{SITE_ROWS}{site},5,33\n").total == 5


def test_a_code_for_not_aged_is_pointed_out():
    fish = fish_in(f"site,age,length\n{SITE_ROWS}A,99,28\n")
    assert (fish.total, fish.left_out) == (4, {"no age": 1})
    assert warned(fish, "Ages of 99")


def test_an_age_far_beyond_the_rest_is_pointed_out():
    assert warned(fish_in(f"site,age,length\n{SITE_ROWS}A,44,28\n"), "Ages of 44 or more")


def test_years_of_birth_in_the_age_column_are_pointed_out():
    assert warned(fish_in("age,length\n2018,10\n2017,20\n"), "calendar years")


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("age (mo),length", "months"),
        ("age_dph,length", "days"),
        ("age,length\nmonths,cm", "months"),
    ],
)
def test_ages_not_in_years_keep_their_unit(header, unit):
    assert fish_in(f"{header}\n12,10\n24,20\n").age_unit == unit


@pytest.mark.parametrize("header", ["Hatch date", "Date aged"])
def test_other_dates_are_not_the_year_of_capture(header):
    assert fish_in(f"{header},age,length\n2019-04-01,1,10\n2018-04-01,2,20\n").year is None


@pytest.mark.parametrize("date", ["12.06", "050612"])
def test_no_year_is_made_up_from_an_unclear_date(date):
    fish = fish_in(f"Date,age,length\n{date},1,10\n{date},2,20\n")
    assert (fish.total, fish.year) == (2, None)
    assert warned(fish, "No year can be read")


def test_a_year_and_month_give_the_year():
    assert fish_in("Date,age,length\n201905,1,10\n202011,2,20\n").year.tolist() == [2019, 2020]


@pytest.mark.parametrize("header", ["catch_year", "year"])
def test_back_calculated_lengths_are_dated_from_the_year_of_capture(header):
    fish = fish_in(f"{header},catch_age,age,length\n2010,3,1,10\n2010,3,2,20\n")
    assert fish.year.tolist() == [2008, 2009]
    assert warned(fish, "back-calculated")


@pytest.mark.parametrize("header", ["Spp", "Species name", "Common name", "Length type"])
def test_pooling_is_pointed_out(header):
    assert warned(fish_in(f"{header},age,length\nX,1,10\nY,2,20\n"), "are pooled")


@pytest.mark.parametrize("oldest", ["Age 3 and older", ">=3", ">2", "Age_3plus", "3+ yr"])
def test_the_plus_group_of_a_key_is_recognised(oldest):
    fish = fish_in(f"Length,Age 1,2 yr,{oldest}\n10,5,,\n15,3,4,\n20,,5,2\n")
    assert (fish.total, fish.age.max()) == (17, 2)
    assert warned(fish, "2 fish are in a plus group (age 3 or older)")


def test_a_plus_group_can_be_flagged_in_words():
    assert fish_in("age,length,plus group\n1,10,no\n2,20,no\n3,26,yes\n").age.tolist() == [1, 2]


def test_a_key_of_proportions_is_pointed_out():
    assert warned(fish_in("Length,Age 1,Age 2\n10,1,0\n15,0.5,0.5\n20,0.1,0.9\n"), "proportions")


def test_a_few_fish_with_lengths_at_age_are_not_a_key():
    with pytest.raises(InputError, match="rise along each row"):
        fish_in("TL,Age1,Age2,Age3\n30,10,20,28\n22,11,21,\n31,12,22,29\n")


@pytest.mark.parametrize("extra", ["Age 3-6", "3-6", "Age 1"])
def test_a_column_of_a_key_that_is_not_one_new_age_is_pointed_out(extra):
    fish = fish_in(f"Length,Age 1,Age 2,{extra}\n10,5,,\n15,3,4,\n20,,5,2\n")
    assert fish.total == 17
    assert warned(fish, f"Fish under {extra}")


def test_two_readings_of_age_are_not_a_key():
    with pytest.raises(InputError, match="readings of one fish's age"):
        fish_in("TL,Age1,Age2\n10,1,1\n20,2,2\n26,3,4\n30,4,4\n33,5,5\n")
