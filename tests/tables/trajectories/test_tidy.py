import numpy as np
import pytest

from growthdash.errors import InputError
from growthdash.tables.reading import read_pasted, read_table
from growthdash.tables.trajectories.choices import TrajectoryChoices
from growthdash.tables.trajectories.tidy import tidy_trajectories

TWO_FISH = {"A": {1: 4, 2: 33.5, 3: 140}, "B": {1: 5, 2: 41}}
LONG = "A,1,4|A,2,33.5|A,3,140|B,1,5|B,2,41"
WIDE = "A,4,33.5,140|B,5,41,"


def read(text, **choices):
    return tidy_trajectories(read_pasted(text.replace("|", "\n")), TrajectoryChoices(**choices))


def by_fish(found):
    spans = zip(found.names, found.starts, found.starts[1:], strict=False)
    pairs = list(zip(found.ages.round(9).tolist(), found.sizes.round(9).tolist(), strict=True))
    return {name: dict(pairs[start:stop]) for name, start, stop in spans}


def said(found, words):
    return any(words in text for text in found.warnings)


@pytest.mark.parametrize(
    "text",
    [
        f"id,age,weight|{LONG}",
        f"Fish no.,Age (years),Body mass (g)|{LONG}",
        f"Individ,Ålder,Vikt|{LONG}",
        f"tag,annulus,size|{LONG}",
        "weight_kg;age;fish|0,14;3;A|0,041;2;B|0,004;1;A|0,005;1;B|0,0335;2;A",
        "id,age (months),weight|A,12,4 g|A,24,33.5 g|A,36,0.14 kg|B,12,5 g|B,24,41 g",
        "id,age,weight,unit|A,1,4000,mg|A,2,33.5,g|A,3,140,g|B,1,5,g|B,2,41,g",
        "id,age,weight|A,1,4|,2,33.5|,3,140|B,1,5|,2,41",
        "id,fish,age,weight|1,A,1,4|2,A,2,33.5|3,A,3,140|4,B,1,5|5,B,2,41",
        "id,age,weight,ring,bc weight|A,3,150,1,4|A,3,150,2,33.5|A,3,150,3,140"
        "|B,2,50,1,5|B,2,50,2,41",
        f"id,age,weight|{LONG}|A,2,33.5|B,3,NA|B,4,-9",
        f"id,w1,w2,w3|{WIDE}",
        f"id,1,2,3|{WIDE}",
        f"id,Age_1,Age_2,Age_3|{WIDE}0",
        f"Fish,Weight at age 1 (g),Weight at age 2 (g),Weight at age 3 (g)|{WIDE}",
        "id,1,2,3|A,4,33.5,140|B,5,41,NA",
        f"id,weight 12m,weight 24m,weight 36m|{WIDE}",
        f"id,W_d365,W_d730,W_d1095|{WIDE}",
        "id,age,weight gain,log weight,weight|A,1,4,1.4,4|A,2,29,3.5,33.5|A,3,106,4.9,140"
        "|B,1,5,1.6,5|B,2,36,3.7,41",
        "id,age,L1,L2,L3,W3,W2,W1|A,3,7,15,24,140,33.5,4|B,2,8,16,,,41,5",
    ],
)
def test_the_same_fish_in_every_form(text):
    found = read(text)
    assert by_fish(found) == TWO_FISH
    assert not found.are_lengths


def test_lengths_become_centimetres_and_a_guessed_unit_is_asked_about():
    stated = read("id,L1 (mm),L2 (mm)|A,60,110|B,70,120")
    assert stated.sizes.tolist() == [6, 11, 7, 12]
    assert not stated.questions
    guessed = read("id,1,2,3|A,60,110,155|B,70,120,170")
    assert (guessed.unit, guessed.questions[0].field) == ("mm", "unit")
    assert said(guessed, "lengths in mm")
    assert read("id,1,2,3|A,60,110,155|B,70,120,170", unit="in").sizes[0] == pytest.approx(152.4)


@pytest.mark.parametrize(
    ("headers", "years", "size"),
    [
        ("age,weight (lbs)", 1, 453.59237),
        ("age (m),weight_oz", 1 / 12, 28.349523),
        ("age (hours),mass (µg)", 1 / 24 / 365, 1e-6),
        ("age_d,length (µm)", 1 / 365, 1e-4),
        ("age,length (m)", 1, 100),
    ],
)
def test_units_in_headers(headers, years, size):
    found = read(f"id,{headers}|A,1,1|A,2,2")
    assert (found.ages[0], found.sizes[0]) == pytest.approx((years, size))
    assert not found.warnings


@pytest.mark.parametrize(
    "text",
    [
        "id,age,weight (g)|A,3,4|A,6,30|A,9,70",
        "id,time,weight (g)|A,1,4|A,2,30|A,3,70",
        "id,W11 (g),W12 (g),W13 (g)|A,4,30,70",
    ],
)
def test_ages_that_hardly_look_like_years_are_asked_about(text):
    assert [question.field for question in read(text).questions] == ["age_unit"]


def test_a_size_column_that_is_spelled_differently_is_not_dropped_in_silence():
    assert said(read("id,L1,L2,Len3,L4,Lenght5|A,6,11,14,17,19"), "“L4”: Len3, Lenght5.")


def test_increments_in_a_long_table_are_pointed_out():
    assert said(read("id,age,length (mm)|A,1,60|A,2,55|A,3,50|A,4,52"), "Only 33%")


@pytest.mark.parametrize(
    "text",
    [
        "id,year,age,L1,L2|A,2010,8,6,11|B,2004,,7,12",
        "id,year,agecap,ann,bclen|A,2010,8,1,6|A,2010,8,2,11|B,2005,3,1,7|B,2005,3,2,12",
        "id,year,catch age,age,length|A,2003,8,1,6|A,2004,8,2,11|B,2003,3,1,7|B,2004,3,2,12",
    ],
)
def test_the_cohort_of_a_fish_that_outlived_its_last_size(text):
    assert read(text).cohorts.tolist() == [2002, 2002]


def test_a_single_fish_needs_no_id():
    assert by_fish(read("age,weight|1,4|2,33.5|3,140")) == {"1": TWO_FISH["A"]}


def test_ids_that_start_anew_in_each_lake_are_told_apart():
    text = "lake,id,year,age,weight|N,1,2001,1,4|N,1,2002,2,30|S,1,2001,1,5|S,1,2002,2,41"
    found = read(text)
    assert by_fish(found) == {"1 / N": {1: 4, 2: 30}, "1 / S": {1: 5, 2: 41}}
    assert said(found, "id + lake")
    assert found.cohorts.tolist() == [2000, 2000]
    insisted = read(text, id_column=("id",))
    assert insisted.repeated.tolist() == [True]
    assert said(insisted, "Repeated ids (1): 1.")


def test_one_id_in_two_cohorts_is_two_fish_even_if_their_ages_differ():
    found = read("id,cohort,age,weight|1,1990,1,4|1,1990,2,30|1,1995,3,140|1,1995,4,300")
    assert found.names.tolist() == ["1 / 1990", "1 / 1995"]


def test_a_clash_that_no_column_explains_is_marked():
    found = read(f"id,age,weight|{LONG}|B,2,60")
    assert found.repeated.tolist() == [False, True]


def test_rows_of_a_wide_table_are_never_merged():
    found = read("id,w1,w2|7,4,30|7,5,41|8,6,50")
    assert found.names.tolist() == ["7 (row 2)", "7 (row 3)", "8"]
    assert said(found, "Repeated ids")


def test_bad_cells_and_slips_are_reported_by_row_or_fish():
    found = read(f"id,age,weight (g)|{LONG}|B,3,lost|B,x,7|,4,9|A,4,14")
    assert found.left_out == {
        "no id": 1,
        "age is negative or not a number": 1,
        "size is negative or not a number": 1,
    }
    assert said(found, "row 7") and said(found, "in 1 fish (A)")


def test_spellings_of_one_id_group_or_year_are_one():
    found = read(
        'id,lake,cohort,age,weight|7,north.,"2,001",1,4|7.0,North,"2,001",2,30|8,North,"2,002",1,5|9,South,"2,002",1,5',
        group_column="lake",
    )
    assert found.names.tolist() == ["7", "8", "9"]
    assert found.groups.tolist() == ["North", "North", "South"]
    assert found.cohorts.tolist() == [2001, 2002, 2002]


def test_groups_filters_and_investment():
    text = (
        "id,sex,age,weight (kg),investment|1,F,1,1,|1,F,2,2,0.5|2,M,1,1,|2,M,2,3,|3,,1,1,|3,F,2,2,0"
    )
    assert read(text).groups.tolist() == ["F", "M", "F"]
    assert np.nansum(read(text).investments) == 500
    assert read(text, where=(("sex", "m"),)).names.tolist() == ["2"]


@pytest.mark.parametrize(
    ("text", "choices", "cause"),
    [
        ("age,weight|1,4|2,30|1,5|2,41", {}, "No column of fish ids"),
        (f"id,when,weight|{LONG}", {}, "No age column"),
        (f"id,age,colour|{LONG}", {}, "No weight or length column"),
        ("id,age,length|1,1,40|2,2,70|3,2,75", {}, "more than one size"),
        ("id,age,weight|A,2001,4|A,2002,30", {}, "calendar years"),
        ("id,L1,L2,L3|A,60,40,30|B,70,45,20", {}, "increments"),
        ("id,Age1,Age2,W1,W2|A,1.5,4,9,300|B,2,3,30,140", {}, "count measurements"),
        ("id,Date1,Date2,W1,W2|A,2020-01-05,2020-03-05,9,30", {}, "count measurements"),
        ("Age,Fish1,Fish2|1,4,5|2,30,41|3,140,150|4,300,310", {}, "column for each fish"),
        ("id,age,length increment|A,1,60|A,2,40", {}, "No weight or length column"),
        ("id,rad1,rad2,rad3|A,1,2,3|B,1,2,4", {}, "otolith"),
        ("id,age,size|A,1,4 g|A,2,30 cm", {}, "mix weights and lengths"),
        ('id,age,weight|A,1,980|A,2,"1,020"', {}, "decimal mark"),
        ("id,age,weight|A,1,NA|A,2,NA", {}, "no size"),
        (f"id,age,weight|{LONG}", {"where": (("id", "C"),)}, "holds: A, B"),
        (f"id,age,weight|{LONG}", {"size_column": ("age", "weight")}, "one age"),
        (f"id,age,weight|{LONG}", {"size_column": ("age",), "age_column": "age"}, "two roles"),
    ],
)
def test_a_file_that_cannot_be_read_safely_is_refused_with_its_cause(text, choices, cause):
    with pytest.raises(InputError, match=cause):
        read(text, **choices)


def test_the_wide_swedish_perch_file_as_saved(shared_data):
    table = read_table(shared_data / "as-saved" / "perch_swedish_headers.csv")
    found = tidy_trajectories(table, TrajectoryChoices())
    assert found.columns["id"] == ("Löpnr", "Fiskeår")
    assert (found.unit, len(found.columns["size"])) == ("mm", 20)
    assert len(found.names) + sum(found.left_out.values()) == len(table.cells)
    cells = np.column_stack([table.numbers(header) for header in table.headers[-20:]])
    assert found.sizes == pytest.approx(cells[cells > 0] / 10)
    assert (found.ages == np.nonzero(cells > 0)[1] + 1).all()


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("id,age,weight|A,1,4|A,2,33|A,3,140|A,4,290|A,5,9999|B,1,5|B,2,41", "1 fish (A)"),
        ("id,age,weight|A,1,4|A,2,33|A,3,140|B,1,5|B,2,9999", "1 fish (B)"),
        ("id,age,length_mm|A,1,70|A,2,130|A,3,170|A,4,999|B,1,65|B,2,140", "1 fish (A)"),
        ("id,age,length_mm|A,1,70|A,2,130|A,3,170|A,12,420|B,0,5|B,1,90", None),
        (f"id,age,weight|{LONG}", None),
    ],
)
def test_a_leap_to_the_last_size_is_named_and_kept(text, named):
    found = read(text)
    assert said(found, f"far above the growth before it in {named or ''}") == bool(named)
    assert len(found.sizes) == text.count("|")
