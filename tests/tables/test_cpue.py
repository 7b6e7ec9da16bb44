import numpy as np
import pandas as pd
import pytest

from growthdash.errors import InputError
from growthdash.tables.choices import Choices
from growthdash.tables.cpue import read_cpue, weigh_by_cpue
from growthdash.tables.fish import left_out_rows
from growthdash.tables.reading import read_pasted, read_table

PER_AREA = """Year,Quarter,Area,Species,LngtClass,CPUE_number_per_hour
2010,1,1,Gadus morhua,200,12
2010,1,1,Gadus morhua,210,5
2010,1,2,Gadus morhua,200,8
2010,1,3,Gadus morhua,0,0
2011,1,1,Gadus morhua,200,2
"""
AGED = """Year,Quarter,Area,AphiaID,LngtClass,Age,Sex,CANoAtLngt
2010,1,1,126436,200,1,F,3
2010,1,1,126436,207,2,M,1
2010,1,1,126436,210,2,F,1
2010,1,2,126436,200,1,F,2
2011,1,1,126436,200,1,M,1
"""


def weigh(aged=AGED, cpue=PER_AREA, weighting="raise-to-catch", **choices):
    catch = read_cpue(read_pasted(cpue))
    return weigh_by_cpue(read_pasted(aged), Choices(**choices), catch, weighting)


def test_inverse_weights_follow_year_area_and_length_class():
    assert 1 / weigh(weighting="inverse-cpue").weight == pytest.approx([12, 12, 5, 8, 2])


def test_raised_fish_add_up_to_the_catch():
    fish = weigh()
    assert fish.weight == pytest.approx([3, 3, 5, 4, 2])
    assert fish.weight @ fish.count == pytest.approx(12 + 5 + 8 + 2)


@pytest.mark.parametrize(
    ("choices", "expected"),
    [
        ({"ages": (2, 2)}, [3, 5]),
        ({"where": (("Sex", "M"),)}, [3, 2]),
        ({"where": (("Area", "2"),)}, [4]),
        ({"convert_to": "in"}, [3, 3, 5, 4, 2]),
    ],
)
def test_filters_and_units_do_not_change_the_weight_of_a_fish(choices, expected):
    assert weigh(**choices).weight == pytest.approx(expected)


def test_fish_without_a_cpue_are_counted_and_can_be_listed():
    aged = AGED + "2012,1,1,126436,200,1,F,4\n2010,1,1,126436,250,2,F,1\n"
    fish = weigh(aged)
    assert (fish.total, len(fish.groups["Sex"]), sum(fish.left_out.values())) == (8, 5, 2)
    assert list(left_out_rows(read_pasted(aged), fish)["Row"]) == [7, 8]
    assert "5 of 13 fish" in fish.warnings[-1]
    assert "no year 2012" in fish.warnings[-1]


def test_fish_without_an_area_get_the_mean_over_areas_and_a_warning():
    fish = weigh("Year,Age,Length (cm)\n2010,1,20.3\n2010,2,21\n", weighting="inverse-cpue")
    assert 1 / fish.weight == pytest.approx([(12 + 8 + 0) / 3, 5 / 3])
    assert "averaged over every area" in fish.warnings[-1]


def test_fish_measured_to_the_centimetre_take_both_half_centimetre_classes():
    cpue = "Year,LngtClass,CPUE_number_per_hour\n2010,100,1\n2010,105,2\n2010,110,4\n"
    header = "Year,Age,LngtCode,LngtClass\n"
    assert weigh(header + "2010,1,1,10\n2010,1,1,11\n", cpue).weight == pytest.approx([3, 4])
    assert weigh(header + "2010,1,0,100\n2010,1,0,105\n", cpue).weight == pytest.approx([1, 2])


def test_rows_that_a_download_repeats_count_once():
    fish = weigh(cpue=PER_AREA + "2010,1,1,Gadus morhua,200,12\n")
    assert fish.weight == pytest.approx(weigh().weight)
    assert "repeat an earlier row" in fish.warnings[-1]


def test_hauls_are_averaged_by_rectangle_with_the_empty_ones():
    cpue = read_cpue(
        read_pasted(
            "Year,Area,SubArea,Ship,HaulNo,Sex,LngtClass,CPUE_number_per_hour\n"
            "2010,1,44E3,A,1,F,200,4\n2010,1,44E3,A,1,M,200,2\n2010,1,44E3,B,1,-9,0,0\n"
            "2010,1,45E3,A,2,-9,200,10\n2010,1,45E3,A,2,-9,210,-9\n"
        )
    )
    assert cpue.per_haul
    assert cpue.catch.set_index("length")["cpue"][200] == pytest.approx((6 / 2 + 10) / 2)
    assert cpue.warnings[-1].endswith("ignored: 1.")


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({"cpue": AGED}, "not a DATRAS file of CPUE"),
        ({"cpue": "Year,LngtClass,CPUE\n2010,0,0\n"}, "CPUE above zero"),
        ({"weighting": "other"}, "must be raise-to-catch or inverse-cpue"),
        ({"year_column": ""}, "needs the year"),
        ({"count_column": "", "weight_column": "CANoAtLngt"}, "already have"),
        ({"aged": "Year,Age,Length\n2010,1,200\n"}, "which unit"),
        ({"aged": AGED.replace("126436", "126437")}, "no species melanogrammus"),
        (
            {
                "aged": "Year,Age,Length (mm)\n2010,1,200\n",
                "cpue": PER_AREA + "2010,1,1,Solea solea,200,1\n",
            },
            "several species",
        ),
    ],
)
def test_what_cannot_be_weighted_names_the_cause(inputs, message):
    with pytest.raises(InputError, match=message):
        weigh(**inputs)


def test_real_haddock_weights_agree_with_a_plain_join(shared_data):
    folder = shared_data / "datras"
    where = (("Species", "Melanogrammus aeglefinus"), ("Quarter", "1"), ("Area", "1"))
    fish = weigh_by_cpue(
        read_table(folder / "nsibts_smalk.zip"),
        Choices(where=where, ages=(1, 6)),
        read_cpue(read_table(folder / "nsibts_cpue_area.zip")),
        "inverse-cpue",
    )
    catch = pd.read_csv(folder / "nsibts_cpue_area.zip")
    catch = catch.query("AphiaID == 126437 and Quarter == 1 and Area == 1")
    by_cell = catch.set_index(["Year", "LngtClass"])["CPUE_number_per_hour"].to_dict()
    cells = zip(fish.year, fish.recorded_length // 10 * 10, strict=True)
    assert 1 / fish.weight == pytest.approx(np.array([by_cell[cell] for cell in cells]))
    assert 15_000 < fish.total <= 15_206


@pytest.mark.slow
def test_real_hauls_average_to_the_published_means_per_area(shared_data):
    per_area, per_haul = (
        read_cpue(read_table(shared_data / "datras" / f"nsibts_cpue_{kind}.zip")).catch
        for kind in ("area", "haul")
    )
    both = per_area.merge(per_haul, on=[name for name in per_area if name != "cpue"])
    agree = pd.Series(np.isclose(both["cpue_x"], both["cpue_y"], rtol=0.01))
    assert agree.groupby(both["species"]).mean().min() > 0.98
