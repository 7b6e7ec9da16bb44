import numpy as np
import pandas as pd
import pytest

from growthdash.analyses.dataset import Dataset
from growthdash.analyses.stocks.comparison import compare_stocks
from growthdash.analyses.stocks.request import Sample, StocksRequest
from growthdash.errors import InputError
from growthdash.tables.choices import Choices
from tests.analyses.stocks.surveys import example_cpue, example_fish, request_for

HAULS = """Year,Quarter,Area,SubArea,HaulNo,Species,LngtClass,CPUE_number_per_hour
2001,1,N1,44E3,1,Gadus morhua,400,6
2001,1,N1,44E3,1,Gadus morhua,600,3
2001,1,N1,44E3,2,Gadus morhua,0,0
2001,1,N1,45E3,3,Gadus morhua,0,0
2001,1,N1,44E3,1,Sprattus sprattus,105,300
2001,3,N1,44E3,1,Gadus morhua,400,999
2002,1,N1,44E3,1,Gadus morhua,0,0
2004,1,N1,44E3,1,Gadus morhua,400,1
"""


def compare(cpue=HAULS, fish=None, **query):
    fish = example_fish(["Cod", "Sprat"], ["N1"], 5).assign(Quarter=1) if fish is None else fish
    return compare_stocks(request_for(fish, cpue, **query))


def test_biomass_is_the_mean_over_all_hauls_at_the_middle_of_each_class():
    cod, sprat = compare().biomass[:, 0, 0]
    assert cod == pytest.approx(0.00676 * (6 * 40.5**3.08 + 3 * 60.5**3.08) / 3 / 1000)
    assert sprat == pytest.approx(0.00575 * 300 * 10.75**3.06 / 3 / 1000)


def test_no_catch_is_zero_but_a_missing_year_is_unknown():
    comparison = compare()
    assert comparison.biomass[0, 0, 1] == 0
    assert np.isnan(comparison.biomass[0, 0, 2])
    assert "has no year 2003. That biomass is unknown, not zero" in comparison.warnings[0]
    assert {t.line.points for t in comparison.trends if t.predictor == "biomass"} == {3}


def test_an_unlisted_species_is_no_catch_only_in_a_file_that_lists_no_empty_hauls():
    assert np.isnan(compare().biomass[1, 0, 3])
    comparison = compare("\n".join(row for row in HAULS.split("\n") if ",0,0" not in row))
    assert comparison.biomass[1, 0, 3] == 0
    assert any("lists no haul without a catch" in text for text in comparison.warnings)


def test_a_misspelt_species_in_the_catch_is_pointed_out():
    warnings = compare(HAULS.replace("Gadus morhua,600", "Gadus morhau,600")).warnings
    assert any("are not used: gadus morhau" in text for text in warnings)


def test_constants_can_be_edited_and_added():
    fish = example_fish(["Cod", "Sprat"], ["N1"], 5).assign(Quarter=1).replace("Sprat", "Dab")
    cpue = HAULS.replace("Sprattus sprattus", "dab")
    before = compare(cpue, fish)
    assert np.isnan(before.biomass[1]).all()
    assert "There is no biomass for Dab: add length-weight constants." in before.warnings
    after = compare(cpue, fish, length_weight=["Dab=0.01,3", "126436=0.01352,3.08"])
    expected = [2 * before.biomass[0, 0, 0], 0.01 * 10.75**3 / 10]
    assert after.biomass[:, 0, 0] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda fish: fish.assign(Quarter=2), "has no quarter 2"),
        (lambda fish: fish, "has the quarters 1, 3"),
        (lambda fish: fish.assign(Quarter=1, Area="Bank"), "has no area Bank"),
    ],
)
def test_a_catch_from_elsewhere_gives_no_biomass_and_says_why(change, cause):
    comparison = compare(fish=change(example_fish(["Cod"], ["N1"], 5)))
    assert np.isnan(comparison.biomass).all()
    assert cause in comparison.warnings[0]


@pytest.mark.parametrize(
    ("text", "cause"), [("Cod=1", "SPECIES=A,B"), ("=0.01,3", "SPECIES=A,B"), ("Cod=3,0.01", "a ")]
)
def test_bad_constants_are_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        compare(length_weight=[text])


@pytest.mark.parametrize("header", ["Haul", "SubArea"])
def test_hauls_and_rectangles_are_averaged_and_sexes_added(header):
    fish, cpue = example_fish(["Cod"], ["N1"]), example_cpue()
    parts = pd.concat(cpue.assign(**{header: n}, Sex=sex) for n in (1, 2, 3) for sex in "FM")
    np.testing.assert_allclose(compare(parts, fish).biomass, 2 * compare(cpue, fish).biomass)


@pytest.mark.parametrize(("kind", "header"), [("Area", "Lake"), ("Species", "Fish")])
def test_a_column_chosen_for_the_fish_also_divides_the_catch(kind, header):
    fish, cpue = example_fish(["Cod"], ["N1"]), example_cpue()
    renamed = (table.rename(columns={kind: header}) for table in (cpue, fish))
    chosen = compare(*renamed, **{f"{kind.lower()}_column": [header]})
    np.testing.assert_allclose(chosen.biomass, compare(cpue, fish).biomass)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda cpue: cpue.rename(columns={"Area": "Lake"}), "also divided by “Lake”"),
        (lambda cpue: pd.concat(cpue.assign(Net=n) for n in (1, 2)), "also divided by “Net”"),
        (lambda cpue: cpue.assign(LngtClass=cpue.LngtClass / 10), "must be in mm"),
        (lambda cpue: cpue.assign(Year=cpue.Year - 50), "has no year 2001"),
    ],
)
def test_a_catch_that_would_be_misread_gives_no_biomass(change, cause):
    comparison = compare(change(example_cpue()), example_fish(["Cod"], ["N1"]))
    assert np.isnan(comparison.biomass).all()
    assert cause in comparison.warnings[0]


def test_constants_for_a_misspelt_species_are_pointed_out():
    warnings = compare(length_weight=["Codd=0.01,3"]).warnings
    assert any("“Codd” are not used" in text for text in warnings)


@pytest.mark.slow
def test_real_hauls_agree_with_a_plain_sum(shared_data):
    hauls = shared_data / "datras" / "nsibts_cpue_haul.zip"
    where = (("Quarter", "1"), ("Area", "2"), ("Species", "Clupea harengus"))
    fish = Dataset(source=str(hauls.with_name("nsibts_smalk.zip")), choices=Choices(where=where))
    comparison = compare_stocks(StocksRequest(sample=Sample(dataset=fish), cpue=str(hauls)))
    rows = pd.read_csv(hauls, low_memory=False).query("Quarter == 1 and Area == 2")
    herring = rows.CPUE_number_per_hour * (rows.Species == "Clupea harengus")
    grams = herring * 0.00562 * (rows.LngtClass / 10 + 0.25) ** 3.09
    by_haul = grams.groupby([rows.Year, rows.Ship, rows.HaulNo, rows.DateTime]).sum()
    plain = by_haul.groupby("Year").mean().reindex(comparison.years) / 1000
    np.testing.assert_allclose(comparison.biomass[0, 0], plain)
    assert comparison.years[plain.isna()].tolist() == [2011]
