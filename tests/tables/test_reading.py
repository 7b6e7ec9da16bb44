import gzip
import io
import zipfile

import openpyxl
import pytest

from growthdash.errors import InputError
from growthdash.tables import limits
from growthdash.tables.reading import read_pasted, read_table

CLEAN = "age,length\n1,10\n2,20\n3,25\n"
ROWS = [["1", "10"], ["2", "20"], ["3", "25"]]


@pytest.fixture
def read(tmp_path):
    def read_bytes(content, **options):
        path = tmp_path / "upload"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(path, **options)

    return read_bytes


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def workbook(sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def rows_of(table):
    return table.cells.to_numpy().tolist()


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\r\r\n"),
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace(",", " , "),
        CLEAN.replace(",", "    "),
        CLEAN.encode("utf-16-be"),
        CLEAN.encode("utf-32"),
        "age,length\n1,10,\n2,20,\n3,25,\n",
        "age,length,\n1,10\n2,20\n3,25\n",
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Age and length of perch, by length class\nStation,12\n\n" + CLEAN,
        CLEAN + "Total,55\n",
        "age,length\n1,10\nage,length\n2,20\n3,25\n",
        gzip.compress(CLEAN.encode()),
        zipped({"Disclaimer.txt": "words " * 99, "a.pdf": "%PDF" * 99, "data.csv": CLEAN}),
        zipped({"a.xlsx": workbook({"a": [["age", "length"], [1, 10], [2, 20.0], [3, 25]]})}),
    ],
    ids=lambda content: repr(content[:24]) if isinstance(content, str) else "bytes",
)
def test_layout_does_not_change_the_cells(read, content):
    table = read(content)
    assert (table.headers, rows_of(table)) == (("age", "length"), ROWS)
    assert not table.warnings


@pytest.mark.parametrize(
    ("encoding", "place"),
    [("cp1252", "Kvädöfjärden"), ("cp1251", "Рыбинское водохранилище, северная часть")],
)
def test_code_pages_are_recognised(read, encoding, place):
    assert rows_of(read(f"age;length;place\n1;10;{place}\n".encode(encoding)))[0][2] == place


def test_a_code_page_letter_far_down_the_file_is_noticed(read):
    table = read(("age,length,sea\n" + f"1,10,{'x' * 200}\n" * 6000 + "2,20,Öre").encode("cp1252"))
    assert table.values("sea")[-1] == "Öre"


def test_one_stray_byte_does_not_change_the_encoding(read):
    table = read("Ålder,Längd,Lokal\n1,10,Kvädöfjärden\n".encode() + b"2,20,\xff\n")
    assert table.headers == ("Ålder", "Längd", "Lokal")
    assert "not valid utf-8" in table.warnings[0]


def test_ragged_rows_are_set_aside_under_their_row_numbers(read):
    table = read("age,length,sex\n1,10,F\n2,20,5,M\n3,F\n4,30,M\n5,31,M\n")
    assert table.cells.index.tolist() == [2, 5, 6]
    assert table.set_aside["text"].to_dict() == {3: "2 | 20 | 5 | M", 4: "3 | F"}
    assert "2 rows (3–4)" in table.warnings[0]


@pytest.mark.parametrize("notes", [('"torn', "a", "b"), ('"', "a", '"')])
def test_stray_quotation_marks_swallow_no_rows(read, notes):
    text = "".join(f"{a},{b},{note}\n" for (a, b), note in zip(ROWS, notes, strict=True))
    table = read("age,length,note\n" + text + "\n")
    assert [row[:2] for row in rows_of(table)] == ROWS
    assert "quotation mark" in table.warnings[0]


def test_a_second_table_in_another_order_is_not_read_under_the_first_header(read):
    table = read(CLEAN + "length,age\n30,4\n")
    assert rows_of(table) == ROWS
    assert "Row 5" in table.warnings[0]


def test_an_unlabelled_row_of_sums_is_set_aside(read):
    table = read(CLEAN + "1,11\n2,21\n9,87\n")
    assert table.set_aside["reason"].to_dict() == {7: "totals row"}


def test_total_as_an_ordinary_value_is_kept(read):
    assert len(read("measure,age,length\ntotal,1,10\nfork,2,20\ntotal,3,25\n").cells) == 3


def test_a_row_of_units_joins_the_header(read):
    assert read("Age,Length\nyears,cm\n1,10\n").headers == ("Age years", "Length cm")


def test_row_names_written_by_r_shift_nothing(read):
    table = read('"age" "length"\n"1" 4 10\n"2" 5 20\n')
    assert table.numbers("age").tolist() == [4, 5]


def test_an_unfamiliar_header_is_found_under_title_rows():
    table = read_pasted("Laji:,Ahven\nVuosi:,2019\nikä,pituus,sp\n1,10,a\n2,20,b\n3,25,b\n")
    assert table.headers == ("ikä", "pituus", "sp")


def test_a_file_without_a_header_keeps_its_first_row():
    table = read_pasted("1\t10\tF\n2\t20\tM\n")
    assert (table.headers[0], len(table.cells)) == ("Column 1", 2)


def test_the_data_sheet_is_found_and_another_can_be_picked(read):
    content = workbook(
        {
            "Notes": [["Read me"]] * 20,
            "Pivot": [["Age", "Average of length"], [1, 10]],
            "Data": [[], [], [None, "age", "length"], *([None, *row] for row in ROWS)],
        }
    )
    table = read(content)
    assert (table.sheet, table.sheets) == ("Data", ("Notes", "Pivot", "Data"))
    assert table.cells.index.tolist() == [4, 5, 6]
    assert "Pivot" in table.warnings[0]
    assert rows_of(read(content, sheet="Pivot")) == [["1", "10"]]
    with pytest.raises(InputError, match="no sheet “Other”"):
        read(content, sheet="Other")


def test_a_zip_with_several_tables_says_which_was_read(read):
    content = zipped({"a.csv": "age,length\n9,99\n", "b.csv": CLEAN})
    assert "b.csv" in read(content).warnings[0]
    assert rows_of(read(content, sheet="a.csv")) == [["9", "99"]]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\n ,\n", "empty"),
        (b"age,length\n", "no rows of data"),
        (bytes(range(256)), "binary"),
        (b"%PDF-1.7", "PDF"),
        (b"age,length\n1,10,5\n2,20,5\n", "decimal commas"),
        (gzip.compress(CLEAN.encode())[:-9], "incomplete"),
        (zipped({"a.csv": CLEAN})[:40], "incomplete"),
        (zipped({"a.pdf": "%PDF"}), "no table"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "workbook"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unreadable_files_are_refused_with_the_cause(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


@pytest.mark.parametrize(
    ("limit", "pack", "cause"),
    [
        ("MAX_FILE_BYTES", str.encode, "larger than"),
        ("MAX_UNPACKED_BYTES", lambda text: gzip.compress(text.encode()), "unpacked"),
        ("MAX_UNPACKED_BYTES", lambda text: zipped({"a.csv": text}), "unpacked"),
        ("MAX_LINE_BYTES", str.encode, "One line"),
        ("MAX_ROWS", str.encode, "rows"),
        ("MAX_COLUMNS", str.encode, "columns"),
        ("MAX_CELLS", str.encode, "cells"),
        ("MAX_DISTINCT_VALUES", str.encode, "different values"),
    ],
)
def test_each_limit_is_enforced(read, monkeypatch, limit, pack, cause):
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(InputError, match=cause):
        read(pack(CLEAN))


def test_a_stray_cell_in_the_far_corner_of_a_sheet_is_refused(read, tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["AZ1000000"] = "age", 1
    book.save(tmp_path / "far.xlsx")
    with pytest.raises(InputError, match="in a sheet"):
        read_table(tmp_path / "far.xlsx")


def test_a_far_cell_in_an_ods_sheet_is_refused_before_it_is_loaded(read):
    content = (
        '<table:table><table:table-row table:number-rows-repeated="1000000"/><table:table-row>'
        '<table:table-cell table:number-columns-repeated="50"/>'
        '<table:table-cell office:value="1"/></table:table-row></table:table>'
    )
    with pytest.raises(InputError, match="in a sheet"):
        read(zipped({"content.xml": content}))


def test_progress_rises_to_one(read):
    fractions = []
    read("age,length\n" + "1,10\n" * 260_000, progress=fractions.append)
    assert len(fractions) > 3
    assert fractions == sorted(fractions)
    assert fractions[-1] == 1
