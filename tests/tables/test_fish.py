import numpy as np
import pytest

from growthdash.errors import InputError
from growthdash.tables.choices import AmbiguityError, Choices
from growthdash.tables.fish import left_out_rows, tidy_fish
from growthdash.tables.reading import read_pasted


def fish_in(text, **choices):
    return tidy_fish(read_pasted(text), Choices(**choices))


def asked(fish):
    return {question.field for question in fish.questions}


def test_each_row_is_used_or_has_one_reason():
    table = read_pasted(
        "Perch\nage,length,n\n1,10,2\nNA,11,1\n-9,12,1\n2,-,1\n\n2,-4,1\nold,9,1\n3,30,0\n3,31\n"
    )
    fish = tidy_fish(table)
    assert (fish.total, fish.row.tolist()) == (2, [3])
    rows = left_out_rows(table, fish)
    assert dict(zip(rows["Row"], rows["Reason left out"], strict=True)) == {
        1: "above the header",
        4: "no age",
        5: "no age",
        6: "no length",
        7: "blank row",
        8: "negative length",
        9: "age is not a number",
        10: "count is zero",
        11: "more or fewer fields than the header",
    }
    assert sum(fish.left_out.values()) == len(rows)
    assert "Left out, negative length: row 8." in fish.warnings


def test_filters_combine_and_ignore_case_and_number_format():
    text = "Year,Sex,Q,age,length\n2000,F,1,1,10\n2001,f,1.0,2,20\n2001,M,1,2,21\n2001,F,3,2,22\n"
    fish = fish_in(text, where=(("sex", "F"), ("Q", "1")), years=(2001, 2005))
    assert fish.length.tolist() == [20]
    assert fish.left_out == {"Sex is not F": 1, "Q is not 1": 1, "outside the chosen years": 1}
    assert fish_in(text, where=(("Q", "1"), ("Q", "3")), ages=(2, np.inf)).total == 3
    assert fish_in(text).groups["Sex"].tolist() == ["F", "F", "M", "F"]


@pytest.mark.parametrize(
    ("choices", "cause"),
    [
        ({"where": (("sex", "X"),)}, "holds: F"),
        ({"where": (("ship", "X"),)}, "no column “ship”"),
        ({"ages": (5, 9)}, "outside the chosen ages: 1"),
        ({"ages": (9, 5)}, "lowest first"),
        ({"years": (2000, 2001)}, "no year column"),
        ({"age_column": "age", "length_column": "age"}, "two roles"),
        ({"unit": "feet"}, "no choice for unit"),
        ({"convert_to": "mm"}, "which unit"),
    ],
)
def test_impossible_choices_name_the_cause(choices, cause):
    with pytest.raises(InputError, match=cause):
        fish_in("age,length,sex\n1,10,F\n", **choices)


@pytest.mark.parametrize(
    "date",
    [
        "2004",
        "2004.6",
        "2004-07-27",
        "27/07/2004 11:55",
        "7.2004",
        "20040727",
        "38195",
        "27-Jul-04",
    ],
)
def test_a_date_gives_its_year(date):
    assert fish_in(f"date;age;length\n{date};1;10\n").year.tolist() == [2004]


@pytest.mark.parametrize(
    ("cells", "lengths"),
    [
        (["10,5", "11.5", "1,250"], [10.5, 11.5, 1.25]),
        (["1 020", "1.020,5", "1,020.5"], [1020, 1020.5, 1020.5]),
        (["10,125", "20,250"], [10.125, 20.25]),
    ],
)
def test_decimal_and_thousands_marks(cells, lengths):
    text = "age;length\n" + "".join(f"1;{cell}\n" for cell in cells)
    assert fish_in(text).length.tolist() == lengths


@pytest.mark.parametrize(("cell", "decimal_mark"), [("1,020", "."), ("1.020", ",")])
def test_a_mark_that_may_group_thousands_is_asked_about(cell, decimal_mark):
    text = f"age\tlength\n8\t980\n9\t{cell}\n"
    with pytest.raises(AmbiguityError) as raised:
        fish_in(text)
    assert raised.value.question.field == "decimal_mark"
    assert fish_in(text, decimal_mark=decimal_mark).length.tolist() == [980, 1020]


@pytest.mark.parametrize(
    ("ages", "kept", "asks"),
    [
        (["0+", "1", "2", "3+"], [0, 1, 2], True),
        (["0+", "1+", "2+", "3+"], [0, 1, 2, 3], True),
        (["0+", "1+", "2+", "3"], [0, 1, 2, 3], False),
    ],
)
def test_only_the_oldest_age_can_be_a_plus_group(ages, kept, asks):
    text = "age,length\n" + "".join(f"{age},20\n" for age in ages)
    fish = fish_in(text)
    assert (fish.age.tolist(), "plus_group" in asked(fish)) == (kept, asks)
    assert fish_in(text, plus_group="keep").total == 4


def test_a_wide_key_gives_a_record_for_each_filled_cell():
    fish = fish_in("Length (cm),1,2,3+,Total\n10,4,,,4\n11,1,2.5,,3.5\n12,,,,0\n13,,,2,2\n")
    records = np.column_stack([fish.age, fish.length, fish.count]).tolist()
    assert records == [[1, 10, 4], [1, 11, 1], [2, 11, 2.5]]
    assert fish.left_out == {"no fish at this length": 1, "plus group": 1}


def test_wide_lengths_at_age_are_not_taken_for_counts():
    with pytest.raises(InputError, match="lengths at age"):
        fish_in("length,age1,age2,age3\n" + "150,60,100,130\n" * 8)


def test_classes_written_as_ranges_move_to_their_middle():
    fish = fish_in("age,length\n1,10-14\n2,15-19\n3,25-29\n")
    assert (fish.length.tolist(), fish.class_width) == ([12.5, 17.5, 27.5], 5)


def test_units_come_from_the_header_a_column_or_the_user():
    assert fish_in("age,TL (in)\n1,10\n", convert_to="mm").length.tolist() == [254]
    assert fish_in("age,TL (in)\n1,10\n", unit="cm").unit == "cm"
    mixed = fish_in("age,length,unit\n1,10,cm\n1,105,mm\n")
    assert (mixed.length.tolist(), mixed.unit) == ([100, 105], "mm")
    assert fish_in("age,TL mm\n1,10 cm\n1,105\n").length.tolist() == [100, 105]
    unstated = fish_in("age,length\n1,10\n")
    assert (unstated.unit, asked(unstated)) == (None, {"unit"})


def test_sampling_weights_are_kept_apart_from_counts_and_body_mass():
    fish = fish_in("age,length,weight,n,sampling weight\n1,10,55,2,0.5\n")
    assert (fish.count.tolist(), fish.weight.tolist()) == ([2], [0.5])


def survey(seed):
    rng = np.random.default_rng(seed)
    age, year = rng.integers(0, 9, 400), rng.integers(2000, 2005, 400)
    length = np.round(400 * (1 - np.exp(-0.3 * (age + 0.4))) * rng.lognormal(0, 0.1, 400))
    return year, age, length


def as_text(year, age, length):
    rows = zip(year, age, length, strict=True)
    return "year,age,length_mm\n" + "".join(f"{y},{a},{size:g}\n" for y, a, size in rows)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(
    ("choose", "factor", "named"),
    [
        (lambda year, age: year == 2002, 0.1, "where year is 2002"),
        (lambda year, age: np.isin(year, (2001, 2003)), 0.1, "where year is 2001, 2003"),
        (lambda year, age: np.arange(400) == 7, 10, "too large for their age: row 9"),
        (lambda year, age: np.arange(400) >= 300, 0.1, "100 rows (302–401)"),
        (lambda year, age: age == 4, 0.1, "too small"),
        (lambda year, age: age == 8, 10, "too large"),
    ],
)
def test_tenfold_lengths_are_located_and_corrected_only_on_request(seed, choose, factor, named):
    year, age, length = survey(seed)
    wrong = np.where(choose(year, age), length * factor, length)
    fish = fish_in(as_text(year, age, wrong))
    assert asked(fish) == {"tenfold"}
    assert named in fish.warnings[0]
    np.testing.assert_allclose(fish.length, wrong)
    np.testing.assert_allclose(fish_in(as_text(year, age, wrong), tenfold="correct").length, length)


def test_fast_early_growth_is_not_taken_for_a_change_of_unit():
    assert not fish_in("age,length\n" + "0,14\n0,16\n1,120\n1,130\n2,200\n" * 5).warnings


def test_a_gross_outlier_is_pointed_out_and_kept():
    year, age, length = survey(0)
    assert not fish_in(as_text(year, age, length)).warnings
    length[10] *= 3
    fish = fish_in(as_text(year, age, length))
    assert fish.total == 400
    assert "outliers" in fish.warnings[0]
    assert "row 12" in fish.warnings[0]


def test_the_newest_exchange_names_are_understood():
    fish = fish_in(
        "RecordHeader,Year,HaulNumber\nHH,2024,1\n"
        "RecordHeader,Year,SpeciesCode,LengthCode,LengthClass,AgePlusGroup,IndividualAge,"
        "NumberAtLength,IndividualWeight\n"
        "CA,2024,126436,.,301,-9,2,1,300\nCA,2024,126436,0,305,-9,2,1.5,300\n"
        "CA,2024,126436,1,31,-9,2,1,300\nCA,2024,126436,2,32,-9,2,1,300\n"
        "CA,2024,126436,5,35,-9,2,1,300\nCA,2024,126436,1,90,+,8,1,300\n"
        "CA,2024,126436,-9,31,-9,2,1,300\n",
        where=(("SpeciesCode", "Gadus morhua"),),
    )
    assert fish.recorded_length.tolist() == [301, 305, 310, 320, 350]
    assert fish.length.tolist() == [301.5, 307.5, 315, 330, 375]
    assert (fish.total, fish.left_out) == (5.5, {"unknown unit in LengthCode": 1, "plus group": 1})
