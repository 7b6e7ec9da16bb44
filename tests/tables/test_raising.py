"""Fish picked for ageing by their length: noticing them, and raising them to the sample."""

import numpy as np
import pandas as pd
import pytest

from growthdash.errors import InputError
from growthdash.tables._raising import picked_by_length, raise_to_sample
from growthdash.tables.choices import Choices
from growthdash.tables.fish import tidy_fish
from growthdash.tables.reading import read_pasted
from tests.tables.made_files import as_text, said, sample

# Three of six fish of 10 cm are aged, and two of two of 11 cm.
MEASURED = """Age,Length (mm),Sex,N
1,101,F,2
2,108,M,1
2,112,F,1
3,119,F,1
,105,,3
"""
EXCHANGE = """RecordType,Quarter,Ship,HaulNo,Year,Month,Day,HaulDur,HaulVal,DataType
HH,1,A,1,2016,1,20,30,V,R
HH,1,B,2,2016,2,10,30,V,C
HH,1,B,1,2016,2,11,30,I,C
RecordType,Quarter,Ship,HaulNo,Year,SpecCode,SubFactor,LngtCode,LngtClass,HLNoAtLngt
HL,1,A,1,2016,126437,5,1,20,3
HL,1,A,1,2016,126437,1,1,21,4
HL,1,B,2,2016,126437,1,1,20,12
HL,1,B,1,2016,126437,1,1,20,900
HL,1,B,2,2016,126436,1,1,20,900
RecordType,Quarter,Ship,HaulNo,Year,SpecCode,AreaCode,LngtCode,LngtClass,Sex,AgeRings,CANoAtLngt
CA,1,A,1,2016,126437,44F9,.,203,F,1,2
CA,1,B,2,2016,126437,45F9,1,20,M,2,1
CA,1,A,1,2016,126437,44F9,1,21,F,2,2
CA,1,B,2,2016,126437,45F9,1,22,F,3,1
"""


def raised(text, width=None, **choices):
    table, chosen = read_pasted(text), Choices(**choices)
    return raise_to_sample(table, chosen, tidy_fish(table, chosen), width)


def picked(columns, **choices):
    table, chosen = read_pasted(as_text(columns)), Choices(**choices)
    return picked_by_length(table, chosen, tidy_fish(table, chosen))


def test_a_weight_is_the_fish_measured_over_the_fish_aged_in_its_class():
    fish = raised(MEASURED, 10)
    assert fish.weight.tolist() == [2, 2, 1, 1]
    assert fish.raising_class.tolist() == [0, 0, 1, 1]
    assert raised(MEASURED, 20).weight == pytest.approx(8 / 5)
    assert raised(MEASURED, 1, convert_to="cm").weight.tolist() == [2, 2, 1, 1]


def test_choosing_a_sex_or_some_ages_leaves_each_fish_its_weight():
    assert raised(MEASURED, 10, where=(("Sex", "F"),)).weight.tolist() == [2, 1, 1]
    assert raised(MEASURED, 10, ages=(2, 2)).weight.tolist() == [2, 1]


@pytest.mark.parametrize("header", ["Year", "Area", "Species"])
def test_each_year_area_and_species_is_raised_by_itself(header):
    columns = {header: [2001] * 4 + [2002] * 2, "Age": [1, None, None, 2, 1, 2]}
    text = as_text(columns | {"Length (cm)": [10, 10, 10, 20, 10, 20]})
    assert raised(text, 1).weight.tolist() == [3, 1, 1, 1]


def test_lengths_at_which_no_fish_was_aged_are_told_of():
    assert "20% of the measured fish are of lengths at which" in said(
        raised(MEASURED + ",150,,2\n", 10)
    )


def test_classes_are_widened_until_few_lack_an_aged_fish():
    age, length = sample(600)
    aged = (length // 10 % 2 == 0) & (np.arange(600) % 2 == 0)
    assert "classes of 20 mm" in said(
        raised(as_text({"Age": np.where(aged, age, np.nan), "TL (mm)": length}))
    )


def test_columns_of_fish_measured_and_aged_give_the_weights():
    assert raised("age,length,Nh,nh\n1,5,60,2\n1,5,60,2\n2,9,1,1\n").weight.tolist() == [30, 30, 1]


def test_an_exchange_file_is_raised_to_an_hour_of_its_valid_hauls():
    fish = raised(EXCHANGE)
    at_20, at_21 = (3 * 5 * 2 + 12) / 3, 4 * 2 / 2
    assert fish.weight == pytest.approx([at_20, at_20, at_21])
    assert "1 of 6 aged fish have no HL record" in said(fish)
    assert raised(EXCHANGE, where=(("Sex", "F"),)).weight == pytest.approx([at_20, at_21])
    for where in (("Ship", "A"), ("AreaCode", "44F9")):
        assert raised(EXCHANGE, where=(where,)).weight == pytest.approx([30 / 2, at_21])


def test_an_exchange_file_gives_each_fish_its_haul_and_date():
    fish = tidy_fish(read_pasted(EXCHANGE))
    assert fish.haul.tolist() == [0, 1, 0, 1]
    assert 365 * fish.time_of_year == pytest.approx([19.5, 40.5, 19.5, 40.5])


@pytest.mark.parametrize(
    ("text", "width", "cause"),
    [
        ("Age,Length\n1,10\n2,20\n", None, "Every fish .* has an age"),
        ("Age,LngtClass\n1,100\n2,200\n,200\n", None, "only the fish taken for ageing"),
        ("Age,Length,Sampling weight\n1,10,2\n2,20,1\n,20,1\n", None, "already have"),
        ("Age,N,Mean length,SD\n1,9,10,1\n2,9,20,2\n", None, "not mean lengths"),
        (MEASURED, 0.5, "cannot be as narrow as 0.5"),
    ],
)
def test_what_cannot_be_raised_is_refused_with_the_cause(text, width, cause):
    with pytest.raises(InputError, match=cause):
        raised(text, width)


def test_a_fixed_number_in_each_class_is_noticed_under_any_filter():
    age, length = sample(600)
    aged = pd.Series(length).groupby(length // 20).cumcount() < 5
    sex = np.where(aged, np.where(np.arange(600) % 2, "F", "M"), "")
    columns = {"Age": np.where(aged, age, np.nan), "Length": length, "Sex": sex}
    assert picked(columns)
    assert picked(columns, where=(("Sex", "F"),))


def test_a_random_share_is_not_taken_for_a_stratified_one():
    """The years differ in their lengths and in the share that is aged, and ages are chosen."""
    found = []
    for seed in range(20):
        age, length = sample(400, seed)
        late = np.arange(400) % 2
        aged = np.random.default_rng(seed + 99).random(400) < 0.2 + 0.6 * late
        columns = {"Age": np.where(aged, age, np.nan), "Length": length + 100 * late}
        found.append(picked(columns | {"Year": 2001 + late}, ages=(1, 4)))
    assert sum(found) <= 1
