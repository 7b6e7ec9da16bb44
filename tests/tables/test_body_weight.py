import numpy as np
import pytest

from growthdash.tables._body_weight import body_weight_column, read_body_weights
from growthdash.tables.reading import read_table


def table_of(tmp_path, text):
    (tmp_path / "fish.csv").write_text(text, encoding="utf-8")
    return read_table(tmp_path / "fish.csv")


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("Weight", None),
        ("Total vikt", None),
        ("IndWgt", "g"),
        ("wt_kg", "kg"),
        ("Body mass (grams)", "g"),
        ("Wg", "g"),
        ("Poids total (g)", "g"),
    ],
)
def test_the_whole_body_goes_before_its_parts(tmp_path, header, unit):
    table = table_of(tmp_path, f"age,length,Gutted weight,{header}\n1,10,9,11\n2,20,70,80\n")
    assert body_weight_column(table) == header
    assert read_body_weights(table, header)[1] == unit


@pytest.mark.parametrize("header", ["Gonad weight", "Sampling weight", "CatCatchWgt", "Width"])
def test_other_weights_are_not_taken(tmp_path, header):
    assert body_weight_column(table_of(tmp_path, f"age,length,{header}\n1,10,9\n")) is None


def test_units_in_cells_are_converted_and_gaps_are_missing(tmp_path):
    cells = ["950 g", "1.2 kg", "0", "-9", "", "lost"]
    table = table_of(tmp_path, "age,length,weight\n" + "".join(f"1,9,{c}\n" for c in cells))
    values, unit = read_body_weights(table, "weight")
    np.testing.assert_array_equal(values, [950, 1200, *[np.nan] * 4])
    assert unit == "g"
