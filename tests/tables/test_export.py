import csv
import io

import pandas as pd
import pytest

from growthdash.tables.export import csv_text, safe_file_name


def test_formulas_stay_text_and_numbers_stay_numbers():
    texts = ["=1+1", " @a", "+a", "-a", "a;=1", "-9", "cod"]
    frame = pd.DataFrame({"=name": pd.Categorical(texts), "t0": -1.5})
    header, *rows = csv.reader(io.StringIO(csv_text(frame)))
    assert header == ["'=name", "t0"]
    assert [row[0] for row in rows] == ["'=1+1", "' @a", "'+a", "'-a", "a;'=1", "-9", "cod"]
    assert {row[1] for row in rows} == {"-1.5"}
    assert frame["=name"].tolist() == texts


@pytest.mark.parametrize(
    ("name", "safe"),
    [
        ("../../Ålder 2020.csv", "Ålder_2020.csv"),
        ('C:\\data\\<b>"x"\n.csv', "b_x_.csv"),
        ("NUL.csv", "_NUL.csv"),
        ("..", "data"),
        ("x" * 300 + ".csv", "x" * 56 + ".csv"),
    ],
)
def test_file_names_are_made_safe(name, safe):
    assert safe_file_name(name) == safe
