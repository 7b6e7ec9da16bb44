import pytest

from growthdash.cli import main


def test_every_row_is_used_or_counted(command, tmp_path):
    path = tmp_path / "fish.csv"
    path.write_text("Age;TL;Sex;N\n1;10,5;F;2\n2;-3;F;1\nNA;12;F;1\n3;25;M;1\n9;40;F;1\n4;30;F;3\n")
    result = command("inspect", path, "--where", "sex=F", "--ages", "1-5")
    assert result["fish"] == 5
    assert result["columns"] == {"age": "Age", "length": "TL", "count": "N"}
    assert result["left_out"] == {
        "Sex is not F": 1,
        "negative length": 1,
        "no age": 1,
        "outside the chosen ages": 1,
    }
    assert any("--unit mm or cm or in" in warning for warning in result["warnings"])


def test_the_readable_summary_names_the_columns(capsys):
    assert main(["inspect", "simulated_sample"]) == 0
    text = capsys.readouterr().out
    assert "(simulated)" in text
    assert "length  Length (mm)" in text


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"", "empty"), (b"a,length\n1,2\n3,4\n", "No age column"), (None, "cannot be read")],
)
def test_bad_input_exits_2_with_its_cause(content, cause, tmp_path, capsys):
    path = tmp_path / "fish.csv"
    if content is not None:
        path.write_bytes(content)
    assert main(["inspect", str(path)]) == 2
    assert cause in capsys.readouterr().err


def test_cod_in_an_exchange_file(command, shared_data):
    path = shared_data / "datras" / "nsibts_exchange_2016.zip"
    result = command("inspect", path, "--where", "ValidAphiaID=126436")
    assert result["fish"] == 3850
    assert result["mean_recorded_length"] == pytest.approx(494.12, abs=0.005)


def test_the_reading_is_reported_and_can_be_overruled(command, tmp_path):
    path = tmp_path / "fry.csv"
    rows = (f"{n},{day},{day / 5 + n:g}\n" for n in range(1, 7) for day in (10, 20, 30, 40))
    path.write_text("Fry; ages in days\nFish,Age,SL (mm)\n" + "".join(rows))
    found = command("inspect", path)
    assert found["description"] == (
        "24 lengths of 6 fish, each fish on several rows; age in days; standard length in mm."
    )
    keys = ("fish", "lengths", "rows", "id_column", "age_unit", "header_row")
    assert [found[key] for key in keys] == [6, 24, "series", "Fish", "days", 2]
    found = command("inspect", path, "--id-column", "none", "--age-unit", "weeks")
    assert [found[key] for key in keys] == [24, 24, "fish", None, "weeks", 2]
