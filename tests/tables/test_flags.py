"""Columns and codes that change what the ages and lengths mean."""

import numpy as np
import pytest

from tests.tables.made_files import asked, fish_of, holds, said, sample

AGE, LENGTH = sample()
ODD = np.arange(80) % 2 == 1


@pytest.mark.parametrize(
    ("header", "values"),
    [
        ("SVSPP", (73, 74)),
        ("SPECIES_CODE", (21720, 21740)),
        ("SAspeciesCodeFAO", ("COD", "HAD")),
        ("ITIS", (1, 2)),
        ("Gatunek", ("okoń", "płoć")),
        ("Name", ("Gadus morhua", "Salmo trutta")),
        ("Code", (126436, 126437)),
    ],
)
def test_species_under_any_header_are_not_pooled_in_silence(header, values):
    fish = fish_of({header: np.where(ODD, *values), "AGE": AGE, "LENGTH": LENGTH}, 1)
    assert [(s.header, s.kind) for s in fish.selections] == [(header, "species")]


@pytest.mark.parametrize(("factor", "pooled"), [(1.5, ["RACE"]), (1.0, [])])
def test_groups_under_an_unknown_code_are_known_by_their_growth(factor, pooled):
    columns = {"RACE": 7 + ODD, "Age": AGE, "Length": LENGTH * np.where(ODD, factor, 1)}
    assert [selection.header for selection in fish_of(columns).selections] == pooled


@pytest.mark.parametrize(
    ("header", "yes", "no"),
    [
        ("plusGrp", "+", "-"),
        ("is_plus_group", "TRUE", "FALSE"),
        ("Plus", 1, 0),
        ("Gruppe", "+", ""),
        ("PlusGr", 7, 7),
    ],
)
def test_a_flagged_plus_group_is_left_out(header, yes, no):
    columns = {"age": np.minimum(AGE, 7), "lenCls": LENGTH, header: np.where(AGE >= 7, yes, no)}
    assert holds(fish_of(columns, 2), AGE[AGE < 7], LENGTH[AGE < 7])
    assert fish_of(columns, plus_group="keep").total == 80


def test_growth_beyond_the_last_ring_is_no_plus_group():
    assert (
        fish_of({"age": AGE, "length": LENGTH, "Plus growth": np.where(ODD, "+", "")}).total == 80
    )


@pytest.mark.parametrize(
    ("header", "estimated", "read"),
    [
        ("AgeSource", "LB", "Otolith"),
        ("Ageing method", "age-length key", "scale"),
        ("age_type", "assigned", "observed"),
        ("Age imputed", "TRUE", "FALSE"),
        ("Source", "ALK", "Lab"),
    ],
)
def test_ages_estimated_from_length_are_left_out(header, estimated, read):
    columns = {"Age": AGE, "TL": LENGTH, header: np.where(ODD, estimated, read)}
    fish = fish_of(columns, 4)
    assert holds(fish, AGE[~ODD], LENGTH[~ODD])
    assert (fish.left_out, asked(fish)) == (
        {"age was estimated from length": 40},
        {"estimated_ages"},
    )
    assert fish_of(columns, estimated_ages="keep").total == 80


def test_ages_that_are_all_estimated_are_used_with_a_warning():
    fish = fish_of({"Age": AGE, "TL": LENGTH, "AgeSource": "Estimate"})
    assert fish.total == 80
    assert "estimated from length" in said(fish)


def test_ages_that_follow_from_length_without_overlap_are_pointed_out():
    age, length = sample(300)
    assert "as if" not in said(fish_of({"Age": age, "TL": length}))
    sliced = np.digitize(length, [280, 370, 440, 490, 530]) + 1
    assert "as if they were estimated from length" in said(fish_of({"Age": sliced, "TL": length}))


@pytest.mark.parametrize(("oldest", "code"), [(10, 99), (60, 99), (60, 999), (120, 99)])
def test_a_code_for_no_age_is_left_out(oldest, code):
    age, length = sample(300, oldest=oldest, rate=3 / oldest)
    coded = (np.arange(300) % 6 == 0) | (age == code)
    columns = {"Age (yr)": np.where(coded, code, age), "Length": length}
    fish = fish_of(columns)
    assert holds(fish, age[~coded], length[~coded])
    assert (list(fish.left_out), asked(fish)) == (["no age"], {"missing_codes"})
    assert fish_of(columns, missing_codes="keep").total == 300


@pytest.mark.parametrize(("scale", "code"), [(1, 999), (1, 9999), (0.1, 99), (2, 999)])
def test_a_code_for_no_length_is_left_out(scale, code):
    coded = np.arange(80) % 5 == 0
    fish = fish_of({"Age": AGE, "Length": np.where(coded, code, LENGTH * scale)})
    assert holds(fish, AGE[~coded], LENGTH[~coded] * scale)


def test_a_real_99_is_kept():
    days = np.repeat([10, 30, 60, 99], 10)
    assert fish_of({"Age (days)": days, "SL": days / 4 + np.arange(40) % 3}).total == 40
    age, length = sample(2000, asymptote=110)
    assert fish_of({"Age": age, "TL": length}).total == 2000


def test_a_whole_99_among_lengths_that_partly_have_decimals_is_kept():
    age, length = sample(6000, asymptote=188.0)
    length = length + np.random.default_rng(0).integers(0, 100, 6000) / 100 * (np.arange(6000) % 2)
    assert (length == 99).sum() > 10
    assert holds(fish_of({"Age": age, "TL": length}), age, length)
