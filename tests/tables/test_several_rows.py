"""Fish with several rows, and tables that only look as if they had them."""

import numpy as np
import pandas as pd
import pytest

from growthdash.errors import InputError
from growthdash.tables.reading import read_pasted
from growthdash.tables.trajectories.choices import TrajectoryChoices
from growthdash.tables.trajectories.tidy import tidy_trajectories
from tests.tables.made_files import as_text, asked, fish_of, holds, said, sample

AGE, LENGTH = sample(40, oldest=8)
FISH = np.repeat(np.arange(40), AGE)
RING = np.concatenate([np.arange(1, age + 1) for age in AGE])
SHARE = (1 - np.exp(-0.3 * RING)) / (1 - np.exp(-0.3 * (AGE[FISH] + 0.5)))
LONG = pd.DataFrame(
    {
        "id": 100 + FISH,
        "year": 2015 + FISH % 3,
        "age": AGE[FISH],
        "length": LENGTH[FISH],
        "ring": RING,
        "then": np.round(LENGTH[FISH] * SHARE, 1),
        "radius": np.round(LENGTH[FISH] * SHARE / 90, 3),
    }
)
HEADERS = [
    "ID Year Age TL Annulus Li Radius",
    "fish yearcap agecap lencap ann bclen rad",
    "FishID Year Est.Age TL BC.Age BC.Len Oto",
    "Nr Jahr Alter Länge Ring Rückberechnet Schuppe",
    "Kala Vuosi Ikä Pituus Kausi Takautuva Säde",
    "No Year Age Length k x r",
]
ROW_ORDERS = {
    "by fish": LONG,
    "by ring": LONG.sort_values("ring", kind="stable"),
    "shuffled": LONG.sample(frac=1, random_state=0),
}


def renamed(frame, headers):
    return frame.set_axis(headers.split(), axis=1)


@pytest.mark.parametrize("rows", ROW_ORDERS)
@pytest.mark.parametrize(("order", "headers"), list(enumerate(HEADERS)))
def test_either_the_capture_or_the_series_is_used(rows, order, headers):
    columns = renamed(ROW_ORDERS[rows], headers)
    fish = fish_of(columns, order)
    assert holds(fish, AGE, LENGTH)
    assert (fish.total, asked(fish)) == (40, {"rows"})
    assert fish.left_out == {"another row of the same fish": len(LONG) - 40}
    assert fish.description.startswith("40 fish, each on several rows; age at capture in years;")

    series = fish_of(columns, order, rows="series")
    assert holds(series, RING, LONG["then"])
    assert series.animals == 40
    assert sorted(series.year - series.age) == sorted(LONG["year"] - LONG["age"])


def test_choosing_one_column_of_the_series_brings_the_other():
    for choice in ({"length_column": "Li"}, {"age_column": "Annulus"}):
        assert holds(fish_of(renamed(LONG, HEADERS[0]), **choice), RING, LONG["then"])


def test_ids_that_start_again_each_year_are_different_fish():
    fish = fish_of(renamed(LONG.assign(id=FISH // 3), HEADERS[1]))
    assert holds(fish, AGE, LENGTH)


def test_a_wide_table_made_long_with_its_empty_rings():
    columns = {
        "fish": np.tile(np.arange(40), 8),
        "agecap": np.tile(AGE, 8),
        "lencap": np.tile(LENGTH, 8),
        "mark": np.repeat([f"anu{ring}" for ring in range(1, 9)], 40),
    }
    assert holds(fish_of(columns), AGE, LENGTH)
    assert holds(fish_of({name: columns[name] for name in list(columns)[1:]}), AGE, LENGTH)


def test_a_series_without_a_length_at_capture():
    columns = renamed(LONG[["id", "year", "age", "ring", "then"]], "id year agecap ann bclen")
    fish = fish_of(columns)
    assert holds(fish, RING, LONG["then"])
    assert fish.year.tolist() == (LONG["year"] - LONG["age"] + RING).tolist()
    last = AGE[FISH] == RING
    assert holds(fish_of(columns, rows="one-per-fish"), AGE, LONG["then"][last])


def test_rings_beside_only_the_length_at_capture_give_the_oldest():
    fish = fish_of(renamed(LONG[["id", "ring", "radius", "length"]], "Fish Age Radius TL"))
    assert holds(fish, AGE, LENGTH)


def test_years_are_counted_back_from_the_last_age_only_when_confirmed():
    columns = renamed(LONG[["id", "year", "ring", "then"]], "id year age length")
    fish = fish_of(columns)
    assert (fish.year, fish.animals, asked(fish)) == (None, 40, {"rows", "year_column"})
    years = fish_of(columns, year_column="year").year
    assert years.tolist() == (LONG["year"] - LONG["age"] + RING).tolist()


def test_recaptures_keep_their_own_years():
    years = LONG["year"] + RING
    fish = fish_of({"PIT tag": LONG["id"], "Year": years, "Age": RING, "FL": LONG["then"]}, 3)
    assert (fish.rows, fish.animals, fish.year.tolist()) == ("series", 40, years.tolist())


def test_of_several_readings_the_first_is_used():
    second = AGE + (np.arange(40) % 4 == 0)
    columns = {
        "Fish no": np.tile(np.arange(40), 2),
        "Reader": np.repeat(["A", "B"], 40),
        "Age": np.r_[AGE, second],
        "TL": np.tile(LENGTH, 2),
    }
    assert holds(fish_of(columns), AGE, LENGTH)
    assert holds(fish_of(columns, where=(("Reader", "B"),)), second, LENGTH)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("sort", [None, "Age", "Length"])
def test_numbers_that_start_again_with_each_haul_are_no_series(seed, sort):
    age, length = sample(120, seed)
    hauls = (2, 3, 12)[seed % 3]
    frame = pd.DataFrame({"Fish no": np.arange(120) % (120 // hauls), "Age": age, "Length": length})
    if seed > 2:
        frame["Haul"] = 1 + np.arange(120) // (120 // hauls)
    fish = fish_of(frame.sort_values(sort) if sort else frame)
    assert (fish.total, fish.rows, asked(fish)) == (120, "fish", set())


def test_tanks_numbered_evenly_are_no_rings():
    age, tank = np.repeat(np.arange(1, 7), 24), np.tile(np.arange(1, 7), 24)
    length = np.round(100 * np.sqrt(age) + np.random.default_rng(0).normal(0, 9, 144))
    assert fish_of({"Age": age, "Tank": tank, "Length": length}).rows == "fish"


def test_a_few_copied_rows_are_pointed_out_and_kept():
    rows = np.r_[np.arange(40), 3, 9, 12]
    columns = {"ID": rows, "Age": AGE[rows], "TL": LENGTH[rows]}
    assert (fish_of(columns).total, fish_of(columns, rows="one-per-fish").total) == (43, 40)
    assert "3 rows (42–44)" in said(fish_of(columns))


def test_the_layout_can_be_overruled_and_an_id_named():
    assert fish_of(renamed(LONG, HEADERS[0]), rows="fish").total == len(LONG)
    columns = renamed(LONG[["id", "ring", "then"]], "Otolito Edad Talla")
    assert fish_of(columns, id_column="Otolito").animals == 40
    with pytest.raises(InputError, match="No fish was found on several rows"):
        fish_of({"Age": AGE, "TL": LENGTH}, rows="series")


@pytest.mark.parametrize("headers", ["id agei radi agecap lencap", "Fish k Radius Age Length"])
def test_traits_refuse_radii_beside_a_size_at_capture(headers):
    text = as_text(renamed(LONG[["id", "ring", "radius", "age", "length"]], headers), 2)
    with pytest.raises(InputError, match=r"no sizes at age.*radii"):
        tidy_trajectories(read_pasted(text), TrajectoryChoices())


def test_traits_build_no_id_from_an_id_and_an_age():
    columns = renamed(LONG[["id", "ring", "age", "then"]], "id k age length")
    with pytest.raises(InputError, match="same in all of a fish's rows"):
        tidy_trajectories(read_pasted(as_text(columns)), TrajectoryChoices())


@pytest.mark.parametrize("header", ["Otolith", "Envelope", "Turtle", "Peixe", "Nr ryby", "Q7"])
@pytest.mark.parametrize("by_ring", [False, True])
def test_an_id_under_any_header_is_known_by_the_growth_of_its_fish(header, by_ring):
    rows = LONG.sort_values("ring", kind="stable") if by_ring else LONG
    fish = fish_of({header: rows["id"], "Age": rows["ring"], "Length": rows["then"]}, 1)
    assert (fish.rows, fish.id_column, fish.animals) == ("series", header, 40)


def test_series_are_found_with_the_id_on_their_first_row_or_with_no_id():
    sizes = {"Age": LONG["ring"], "Length": LONG["then"]}
    once = LONG["id"].astype(str).where(LONG["ring"] == 1, "")
    assert fish_of({"ID": once} | sizes).animals == 40
    assert (fish_of(sizes).animals, asked(fish_of(sizes))) == (len(LONG), {"rows"})
    assert fish_of(sizes, rows="series").animals == 40


@pytest.mark.parametrize("header", ["Lake", "Population", "Year", "Cohort"])
def test_a_length_for_each_age_in_each_group_is_no_series(header):
    group = 1970 + pd.factorize(LONG["id"])[0]
    assert fish_of({header: group, "Age": LONG["ring"], "Length": LONG["then"]}).rows == "fish"


def test_fish_read_twice_are_found_under_any_header():
    columns = {"Key": np.tile(np.arange(len(AGE)), 2), "Age": np.r_[AGE, AGE + (AGE > 5)]}
    assert holds(fish_of(columns | {"TL": np.tile(LENGTH, 2)}), AGE, LENGTH)


def test_beside_a_year_for_each_ring_a_fish_has_the_year_of_its_last():
    columns = renamed(LONG[["id", "age", "length", "ring"]], "ID Age TL Increment")
    fish = fish_of(dict(columns) | {"Year": 2020 - LONG["age"] + LONG["ring"]})
    assert (fish.rows, set(fish.year)) == ("one-per-fish", {2020})
