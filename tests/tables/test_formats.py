"""What workbooks hide, R files, one measurement a row, and code pages."""

import datetime
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
import rdata
import xlsxwriter
import xlwt
from odf import opendocument, table, text

from growthdash.errors import InputError
from growthdash.tables.choices import Choices
from growthdash.tables.fish import tidy_fish
from growthdash.tables.reading import read_table
from growthdash.tables.trajectories.choices import TrajectoryChoices
from growthdash.tables.trajectories.tidy import tidy_trajectories
from tests.tables.made_files import as_text, asked, fish_of, holds, said, sample

AGE, LENGTH = (values[np.argsort(sample(30, oldest=5)[0])] for values in sample(30, oldest=5))
ROWS = [["Age", "Length"], *([int(a), float(size)] for a, size in zip(AGE, LENGTH, strict=True))]
AGE_RUNS = [
    (1 + rows[0], 1 + rows[-1]) for a in set(AGE) if len(rows := np.flatnonzero(a == AGE)) > 1
]
KINDS = ("xlsx", "xls", "ods")


def save(path, rows, *, merged=(), hidden=(), margin=0):
    """A workbook whose first column is merged over runs of rows, `margin` cells from the corner."""
    covered = {row for first, last in merged for row in range(first + 1, last + 1)}
    rows = [[None, *row[1:]] if i in covered else row for i, row in enumerate(rows)]
    rows = [[]] * margin + [[None] * margin + row for row in rows]
    merged = {int(first + margin): int(last + margin) for first, last in merged}
    hidden = [row + margin for row in hidden]
    {".xlsx": _xlsx, ".xls": _xls, ".ods": _ods}[path.suffix](path, rows, merged, hidden, margin)
    return path


def _xlsx(path, rows, merged, hidden, column):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for first, last in merged.items():
        book.active.merge_cells(None, first + 1, column + 1, last + 1, column + 1)
    for row in hidden:
        book.active.row_dimensions[row + 1].hidden = True
    book.save(path)


def _xls(path, rows, merged, hidden, column):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Fish", cell_overwrite_ok=True)
    for i, row in enumerate(rows):
        sheet.row(i).hidden = i in hidden
        for j, cell in enumerate(row):
            if cell == "#DIV/0!":
                sheet.row(i).set_cell_error(j, cell)
            elif cell is not None:
                sheet.write(i, j, cell)
    for first, last in merged.items():
        sheet.merge(first, last, column, column)
    book.save(path)


def _ods(path, rows, merged, hidden, column):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Fish")
    for i, row in enumerate(rows):
        line = table.TableRow(visibility="filter" if i in hidden else "visible")
        for j, value in enumerate(row or [None]):
            more = {"numberrowsspanned": merged[i] - i + 1} if i in merged and j == column else {}
            if value is None:
                cell = table.TableCell()
            elif str(value).startswith("="):
                cell = table.TableCell(formula=f"of:{value}")
            elif isinstance(value, str):
                cell = table.TableCell(valuetype="string", **more)
                cell.addElement(text.P(text=value))
            else:
                cell = table.TableCell(valuetype="float", value=value, **more)
            line.addElement(cell)
        sheet.addElement(line)
    book.spreadsheet.addElement(sheet)
    book.save(str(path))


@pytest.mark.parametrize("margin", [0, 2])
@pytest.mark.parametrize("kind", KINDS)
def test_a_merged_cell_holds_for_all_its_rows(tmp_path, kind, margin):
    path = save(tmp_path / f"fish.{kind}", ROWS, merged=AGE_RUNS, margin=margin)
    assert holds(tidy_fish(read_table(path)), AGE, LENGTH)


def test_a_header_merged_over_its_row_of_units(tmp_path):
    path = save(tmp_path / "fish.xlsx", [ROWS[0], ["", "mm"], *ROWS[1:]], merged=[(0, 1)])
    fish = tidy_fish(read_table(path))
    assert (fish.unit, holds(fish, AGE, LENGTH)) == ("mm", True)


@pytest.mark.parametrize("kind", KINDS)
def test_hidden_rows_are_asked_about(tmp_path, kind):
    found = read_table(save(tmp_path / f"fish.{kind}", ROWS, hidden=range(1, 11), margin=1))
    assert (tidy_fish(found).total, asked(tidy_fish(found))) == (30, {"hidden_rows"})
    assert "hides 10 rows (3–12)" in said(tidy_fish(found))
    assert holds(tidy_fish(found, Choices(hidden_rows="drop")), AGE[10:], LENGTH[10:])


@pytest.mark.parametrize("kind", KINDS)
def test_error_cells_are_named(tmp_path, kind):
    path = save(tmp_path / f"fish.{kind}", [*ROWS[:3], [2, "#DIV/0!"], *ROWS[3:]], margin=1)
    assert "length is an error cell (#DIV/0!): row 5" in said(tidy_fish(read_table(path)))


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_formulas_without_saved_values_are_named(tmp_path, kind):
    formulas = [[age, f"={size}*10"] for age, size in ROWS[1:]]
    with pytest.raises(InputError, match="formulas in “Length” have no saved values"):
        tidy_fish(read_table(save(tmp_path / f"all.{kind}", [ROWS[0], *formulas])))
    fish = tidy_fish(read_table(save(tmp_path / f"some.{kind}", ROWS + formulas[:2])))
    assert fish.left_out == {"length is a formula with no saved value": 2}


@pytest.mark.parametrize("saved", [True, False])
def test_formulas_saved_as_zero_are_told_from_calculated_ones(tmp_path, saved):
    with xlsxwriter.Workbook(tmp_path / "fish.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ROWS[0])
        for row, (age, size) in enumerate(ROWS[1:], 1):
            sheet.write(row, 0, age)
            sheet.write_formula(row, 1, f"={size}", None, size * saved)
    if saved:
        assert holds(tidy_fish(read_table(tmp_path / "fish.xlsx")), AGE, LENGTH)
    else:
        with pytest.raises(InputError, match="no saved values"):
            tidy_fish(read_table(tmp_path / "fish.xlsx"))


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_a_visible_sheet_goes_before_a_longer_hidden_one(tmp_path, state):
    book = openpyxl.Workbook()
    for title, rows in (("Old", ROWS + ROWS[1:]), ("Checked", ROWS)):
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book["Old"].sheet_state = state
    book.save(tmp_path / "fish.xlsx")
    found = read_table(tmp_path / "fish.xlsx")
    assert (found.sheet, "“Old” (hidden)" in found.warnings[0]) == ("Checked", True)
    assert len(read_table(tmp_path / "fish.xlsx", sheet="Old").cells) == 60


FRAME = pd.DataFrame(
    {
        "sex": pd.Categorical(["F", "M", "mâle"] * 10),
        "tl": LENGTH,
        "age": pd.array([*AGE[:-1], None], dtype="Int32"),
    }
)


@pytest.mark.parametrize("form", ["xdr", "ascii"])
@pytest.mark.parametrize("compression", ["gzip", "bzip2", "xz", None])
def test_r_files(tmp_path, compression, form):
    options = {"compression": compression, "file_format": form}
    rdata.write_rds(tmp_path / "a", FRAME, **options)
    objects = {"k": 0.3, "sites": pd.DataFrame({"depth": np.arange(50.0)}), "all": {"cod": FRAME}}
    rdata.write_rda(tmp_path / "b", objects, **options)
    with zipfile.ZipFile(tmp_path / "c", "w") as archive:
        archive.write(tmp_path / "b", "fish.RData")
    for name in "abc":
        fish = tidy_fish(read_table(tmp_path / name))
        assert holds(fish, AGE[:-1], LENGTH[:-1])
        assert fish.groups["sex"][:3].tolist() == ["F", "M", "mâle"]
    assert read_table(tmp_path / "b").sheets == ("sites", "all$cod")


def test_dates_in_an_r_file_count_from_1970(tmp_path):
    def texts(*words):
        return f"16 {len(words)} " + " ".join(f"9 {len(word)} {word}" for word in words)

    def attribute(name, value):
        return f"1026 1 9 {len(name)} {name} {value}"

    days = (datetime.date(2019, 6, 12) - datetime.date(1970, 1, 1)).days
    date = f"782 1 {days} {attribute('class', texts('Date'))} 254"
    names = attribute("names", texts("age", "tl", "date"))
    frame = f"787 3 14 1 2 14 1 30 {date} {names} {attribute('class', texts('data.frame'))} 254"
    (tmp_path / "a").write_bytes(f"A 2 262400 131840 {frame} ".replace(" ", "\n").encode())
    assert set(tidy_fish(read_table(tmp_path / "a")).year) == {2019}


def test_an_r_file_without_a_table_or_cut_short_is_refused(tmp_path):
    rdata.write_rda(tmp_path / "a", {"k": 0.3})
    with pytest.raises(InputError, match="no data frame"):
        read_table(tmp_path / "a")
    rdata.write_rds(tmp_path / "a", FRAME, compression=None)
    (tmp_path / "a").write_bytes((tmp_path / "a").read_bytes()[:200])
    with pytest.raises(InputError, match="cannot be read as an R file"):
        read_table(tmp_path / "a")


def long_form(names, units, scale=1):
    values = [AGE, LENGTH / scale, np.tile(["F", "M"], 15)]
    return {
        "fish": np.tile(np.arange(30), 3),
        "type": np.repeat(names, 30),
        "value": np.concatenate([np.asarray(part).astype(str) for part in values]),
        "unit": np.repeat(units, 30),
    }


@pytest.mark.parametrize("order", range(3))
def test_the_long_form_of_rdbes(order):
    parts = long_form(["Age", "LengthTotal", "Sex"], ["Agewr", "Lengthmm", "Sex"])
    columns = {
        "BVid": np.arange(90),
        "SAid": parts["fish"] // 10,
        "BVnationalUniqueFishId": parts["fish"] % 10,
        "BVunitName": parts["fish"] % 10,
        "BVtypeMeasured": parts["type"],
        "BVvalueMeasured": parts["value"],
        "BVvalueUnitOrScale": parts["unit"],
        "BVtypeAssessment": parts["type"],
        "BVnumberTotal": 40,
    }
    fish = fish_of(columns, order)
    assert holds(fish, AGE, LENGTH)
    assert (fish.unit, fish.age_unit, set(fish.groups["Sex"])) == ("mm", "years", {"F", "M"})


def test_the_long_form_of_darwin_core_with_mixed_units():
    parts = long_form(["age", "fork length", "sex"], ["months", "cm", ""], scale=10)
    parts["value"][30], parts["unit"][30] = str(LENGTH[0]), "mm"
    headers = ("occurrenceID", "measurementType", "measurementValue", "measurementUnit")
    fish = fish_of(dict(zip(headers, parts.values(), strict=True)), 1)
    assert (fish.unit, fish.age_unit, holds(fish, AGE, LENGTH)) == ("mm", "months", True)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("gbk", ["东海", "黄海", "渤海"]),
        ("gbk", ["太湖", "洞庭湖", "鄱阳湖"]),
        ("gbk", ["雌", "雄", "雌"]),
        ("cp949", ["부산", "인천", "제주"]),
        ("cp932", ["北海道", "青森", "さけ"]),
        ("cp1251", ["Волга", "Ладога", "Онега"]),
    ],
)
def test_guessed_names_are_right_and_shown(tmp_path, encoding, names):
    path = tmp_path / "fish.csv"
    path.write_bytes(as_text({"age": AGE, "length": LENGTH, "site": names * 10}).encode(encoding))
    fish = tidy_fish(read_table(path))
    assert fish.groups["site"][:3].tolist() == names
    assert (fish.questions[0].field, names[0] in fish.questions[0].text) == ("encoding", True)


def test_the_other_spellings_are_offered(tmp_path):
    path = tmp_path / "fish.csv"
    path.write_bytes("age,length,site\n1,10,Třeboň\n2,20,Čáslav\n".encode("cp1250"))
    options = dict(read_table(path).questions[0].options)
    assert "Třeboň" in options["cp1250"]
    assert not read_table(path, encoding="cp1250").questions
    path.write_bytes("Ålder,Längd,Lokal\n1,10,Kvädö\n".encode("cp1252"))
    assert not read_table(path).questions


def test_traits_ask_about_hidden_rows_and_guessed_names_too(tmp_path):
    rows = [["Fish", "Age", "Weight (g)"]]
    rows += [[name, age, 10.0 * age**2] for name in ("太湖", "巢湖") for age in range(1, 5)]
    sheet = read_table(save(tmp_path / "fish.xlsx", rows, hidden=range(5, 9)))
    assert asked(tidy_trajectories(sheet, TrajectoryChoices())) == {"hidden_rows"}
    shown = tidy_trajectories(sheet, TrajectoryChoices(hidden_rows="drop"))
    assert (shown.names.tolist(), shown.left_out) == (["太湖"], {"hidden in the sheet": 4})

    path = tmp_path / "fish.csv"
    path.write_text("\n".join(",".join(map(str, row)) for row in rows), "gbk")
    assert asked(tidy_trajectories(read_table(path), TrajectoryChoices())) == {"encoding"}
