"""The reader against real downloads and a file as a biologist saved it."""

import numpy as np
import pytest

from growthdash.core.growth.cohort.cells import tabulate
from growthdash.core.growth.cohort.fit import fit_cohorts
from growthdash.core.growth.curves.fit import fit_curve
from growthdash.core.growth.curves.sample import summarise
from growthdash.tables.choices import Choices
from growthdash.tables.fish import tidy_fish
from growthdash.tables.reading import read_table

HADDOCK = (("Species", "Melanogrammus aeglefinus"), ("Quarter", "1"), ("Area", "1"))


@pytest.fixture(scope="module")
def smalk(shared_data):
    return read_table(shared_data / "datras/nsibts_smalk.zip")


def test_smalk_has_its_usable_fish_and_asks_for_a_selection(smalk):
    fish = tidy_fish(smalk)
    assert fish.total == 581_444
    assert fish.left_out == {"no count": 1, "plus group": 553}
    assert [selection.kind for selection in fish.selections] == ["species", "quarter", "area"]
    assert any("9 species are pooled" in warning for warning in fish.warnings)


def test_smalk_haddock_move_half_a_class(smalk):
    fish = tidy_fish(smalk, Choices(where=HADDOCK, ages=(1, 6)))
    assert (fish.total, fish.class_width, fish.selections) == (15_206, 10, ())
    assert set(fish.length - fish.recorded_length) == {5}
    assert any("middle" in note for note in fish.notes)


@pytest.mark.parametrize(("mid_class", "shift"), [(False, 0), (True, 5)])
def test_smalk_haddock_give_the_reference_fit(smalk, mid_class, shift):
    fish = tidy_fish(smalk, Choices(where=HADDOCK, ages=(1, 6), mid_class=mid_class))
    cells = tabulate(
        age=fish.age,
        length=fish.length,
        year=fish.year,
        count=fish.count,
        class_width=fish.class_width,
    )
    fit = fit_cohorts(cells, yearly=True)
    assert fit.negative_log_likelihood == pytest.approx(78217.185, abs=0.01)
    assert fit.growth_rate.value == pytest.approx(0.393500, abs=1e-5)
    assert fit.asymptotes.mean[0, [0, -1]] - shift == pytest.approx([442.27, 546.70], abs=0.01)


def test_smalk_herring_have_half_centimetre_classes(smalk):
    fish = tidy_fish(smalk, Choices(where=(("AphiaID", "126417"),)))
    assert set(fish.length - fish.recorded_length) == {2.5}


def test_the_wide_key_agrees_with_smalk(shared_data, smalk):
    saithe = Choices(where=(("Species", "Pollachius virens"),), ages=(9, 10))
    wide = tidy_fish(read_table(shared_data / "datras/nsibts_alk.zip"), saithe)
    long = tidy_fish(smalk, saithe)
    assert wide.total == long.total
    assert wide.count @ wide.length == long.count @ long.length


def test_exchange_cod_mix_centimetres_and_millimetres(shared_data):
    table = read_table(shared_data / "datras/nsibts_exchange_2016.zip")
    fish = tidy_fish(table, Choices(where=(("ValidAphiaID", "126436"),)))
    assert (table.sheet, table.sheets, fish.total) == ("CA", ("HH", "HL", "CA"), 3850)
    assert np.average(fish.recorded_length, weights=fish.count) == pytest.approx(494.12, abs=0.005)
    assert set(fish.length - fish.recorded_length) == {0.5, 5}


def test_the_oldest_exchange_names_and_species_codes(shared_data):
    table = read_table(shared_data / "datras/exchange_2009.zip")
    fish = tidy_fish(table)
    assert list(fish.columns.values()) == ["Age", "LngtClas", "Year", "NoAtALK"]
    assert len(fish.row) + sum(fish.left_out.values()) == 17_012
    assert "Gadus morhua" in fish.groups["SpecCode"]


def test_swedish_perch_are_found_unaided_and_give_the_reference_curve(shared_data):
    fish = tidy_fish(read_table(shared_data / "as-saved/perch_swedish_headers.csv"))
    assert fish.columns == {"age": "Ålder", "length": "Total längd mm", "year": "Fiskeår"}
    assert (fish.total, fish.unit, fish.left_out) == (8918, "mm", {"no age": 117})
    found = fit_curve(summarise(fish.age, fish.length)).parameters
    assert found["L_inf"] == pytest.approx(399.50, abs=0.005)
    assert found["K"] == pytest.approx(0.15995, abs=5e-6)
    assert found["t0"] == pytest.approx(-1.4466, abs=5e-5)


def test_plaice_need_no_choice_and_are_not_shifted(shared_data):
    table = read_table(shared_data / "datras/plaice_bts_q3.csv")
    fish = tidy_fish(table, Choices(ages=(1, 10)))
    assert (tidy_fish(table).total, fish.total, fish.class_width) == (45_766, 44_722, 1)
    assert (fish.length == fish.recorded_length).all()
    assert not fish.warnings


def test_back_calculated_perch_keep_every_length_with_its_year(shared_data):
    fish = tidy_fish(read_table(shared_data / "trajectories/perch_back_calculated.csv"))
    assert (fish.total, fish.rows, fish.left_out) == (52_435, "series", {})
    assert fish.year[:3].tolist() == [1997, 1998, 1999]
