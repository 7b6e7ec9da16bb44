"""A file past a limit is refused before the costly part of reading it."""

import io
import zipfile

import openpyxl
import pytest
import xlwt
from openpyxl.styles import Font

from growthdash.errors import InputError
from growthdash.tables import _grid, _text_sizes, _workbook, limits
from growthdash.tables.reading import read_pasted, read_table


def forbidden(*_arguments):
    raise SystemExit("The costly part was reached.")


@pytest.fixture
def book():
    book = openpyxl.Workbook()
    book.active.title = "Perch"
    for row in (["age", "length"], [1, 10], [2, 20]):
        book.active.append(row)
    return book


@pytest.mark.parametrize(
    ("cell", "reach"),
    [("AC1000000", "row 1,000,000 and column AC"), ("XFD900", "row 900 and column XFD")],
)
def test_a_stray_cell_is_named_before_the_workbook_is_loaded(
    book, tmp_path, monkeypatch, cell, reach
):
    book.active[cell] = "x"
    book.save(tmp_path / "stray.xlsx")
    monkeypatch.setattr(_workbook, "CalamineWorkbook", None)
    with pytest.raises(InputError, match=f"“Perch” reaches to {reach}, but is nearly empty"):
        read_table(tmp_path / "stray.xlsx")


def test_a_stray_cell_in_ods_is_refused_before_loading(tmp_path, monkeypatch):
    with zipfile.ZipFile(tmp_path / "stray.ods", "w") as archive:
        archive.writestr(
            "content.xml",
            '<table:table table:name="Perch"><table:table-row table:number-rows-repeated="99999"/>'
            '<table:table-row><table:table-cell table:number-columns-repeated="25"/>'
            '<table:table-cell office:value="1"/></table:table-row></table:table>',
        )
    monkeypatch.setattr(_workbook, "CalamineWorkbook", None)
    with pytest.raises(InputError, match="“Perch” reaches to row 100,000 and column Z,"):
        read_table(tmp_path / "stray.ods")


def test_a_stray_cell_in_xls_is_refused_before_its_rows_are_read(tmp_path, monkeypatch):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Perch")
    sheet.write(0, 0, "age")
    sheet.write(59_999, 26, "x")
    book.save(tmp_path / "stray.xls")
    monkeypatch.setattr(_workbook, "build_grid", forbidden)
    with pytest.raises(InputError, match="row 60,000 and column AA,"):
        read_table(tmp_path / "stray.xls")


def test_a_far_cell_that_is_only_formatted_does_no_harm(book, tmp_path):
    book.active["XFD1048576"].font = Font(bold=True)
    book.save(tmp_path / "formatted.xlsx")
    assert len(read_table(tmp_path / "formatted.xlsx").cells) == 2


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("row", ["1,,3\n", "1;2;3\r\n", "1   2  3\n", '1,"a,b,c",3\n'])
def test_cells_are_counted_before_any_is_stored(tmp_path, monkeypatch, row, encoding):
    path = tmp_path / "fish.csv"
    path.write_bytes((row * 1000).encode(encoding))
    monkeypatch.setattr(limits, "MAX_CELLS", 3001)
    assert read_table(path).cells.shape[0] == 1000
    monkeypatch.setattr(limits, "MAX_CELLS", 2999)
    monkeypatch.setattr(_grid.GridBuilder, "__init__", forbidden)
    with pytest.raises(InputError, match="more than 2,999 cells"):
        read_table(path)


def different_values(count):
    return "age,length,fish\n" + "".join(f"1,10,North Sea {n} 2019\n" for n in range(count))


def test_too_many_values_are_refused_long_before_they_are_all_stored(tmp_path, monkeypatch):
    (tmp_path / "fish.csv").write_text(different_values(150_000))
    monkeypatch.setattr(limits, "MAX_DISTINCT_VALUES", 100_000)
    fractions = []
    with pytest.raises(InputError, match="different values"):
        read_table(tmp_path / "fish.csv", progress=fractions.append)
    assert max(fractions) < 0.15


def test_looking_ahead_neither_refuses_nor_disturbs_a_file_at_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "MAX_DISTINCT_VALUES", 50_006)
    fish = read_pasted(different_values(50_000)).cells["fish"]
    assert fish.tolist() == [f"North Sea {n} 2019" for n in range(50_000)]


def test_repeated_values_count_once(monkeypatch):
    monkeypatch.setattr(limits, "MAX_DISTINCT_VALUES", 5_006)
    stream = io.BytesIO(different_values(5_000).encode() * 20)
    stream.seek(7)
    _text_sizes.check_different_values(stream, "utf-8", ",")
    assert stream.tell() == 7


@pytest.mark.parametrize("quote", ["", '"'])
@pytest.mark.parametrize("delimiter", ",;\t")
def test_a_very_long_cell_is_read_and_blamed_on_nothing(quote, delimiter):
    note = "torn fin " * 22_000 + "end"
    rows = [("age", "note", "length"), ("1", quote + note + quote, "10"), ("2", "", "20")]
    table = read_pasted("\n".join(map(delimiter.join, rows)))
    assert table.cells.to_numpy().tolist() == [["1", note, "10"], ["2", "", "20"]]
    assert not table.warnings
