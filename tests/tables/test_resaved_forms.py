"""The example survey, saved in each ordinary way, gives the fit of the clean file."""

import csv
import gzip
import io
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st

from growthdash.core.growth.curves.fit import fit_curve
from growthdash.core.growth.curves.sample import summarise
from growthdash.tables.choices import Choices
from growthdash.tables.fish import tidy_fish
from growthdash.tables.reading import read_pasted, read_table

EXAMPLE = Path(__file__).resolve().parents[2] / "data" / "examples" / "simulated_survey.csv"
# Three years keep the workbooks quick to write.
SURVEY = pd.read_csv(EXAMPLE).query("Year <= 2003")
HEADER = list(SURVEY.columns)
BODY = SURVEY.to_numpy().tolist()
CLEAN = [HEADER, *BODY]
SWEDISH = ["År", "Ålder", "Längd (mm)", "Kön", "Antal"]
TITLES = [["Simulated survey: length at age"], ["Exported", "2021-03-01"], []]
NOTES = [["Notes"], ["Age is in years and length in mm."]]
PIVOT = [
    ["Age", "Average of Length (mm)"],
    *SURVEY.groupby("Age")["Length (mm)"].mean().reset_index().to_numpy().tolist(),
]


def rewritten(column, header, change):
    position = HEADER.index(column)
    rows = [list(row) for row in CLEAN]
    rows[0][position] = header
    for row in rows[1:]:
        row[position] = change(row[position])
    return rows


def text(rows, delimiter=",", end="\n", **options):
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter, lineterminator=end, **options).writerows(rows)
    return stream.getvalue()


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def workbook(kind, sheets):
    stream = io.BytesIO()
    if kind == "xls":
        book = xlwt.Workbook()
        for name, rows in sheets.items():
            sheet = book.add_sheet(name)
            for i, row in enumerate(rows):
                for j, cell in enumerate(row):
                    sheet.write(i, j, cell)
        book.save(stream)
    else:
        with pd.ExcelWriter(stream, engine={"xlsx": "openpyxl", "ods": "odf"}[kind]) as writer:
            for name, rows in sheets.items():
                cells = pd.DataFrame([dict(enumerate(row)) for row in rows])
                cells.to_excel(writer, sheet_name=name, header=False, index=False)
    return stream.getvalue()


def age_length_key():
    key = SURVEY.pivot_table("Count", ["Year", "Length (mm)"], "Age", "sum", fill_value=0)
    key = key.add_prefix("Age_").reset_index()
    return [list(key.columns), *key.to_numpy().tolist()]


HEADERS = {
    "upper case": [name.upper() for name in HEADER],
    "lower case": [name.lower() for name in HEADER],
    "line breaks": ["Year", "Age\n(years)", "Length\n(mm)", "Sex", "Count"],
    "padded": [f" {name} " for name in HEADER],
    "Dutch": ["Jaar", "Leeftijd", "Lengte (mm)", "Geslacht", "Aantal"],
    "German": ["Jahr", "Alter", "Länge [mm]", "Geschlecht", "Anzahl"],
    "French": ["Année", "Âge", "Longueur (mm)", "Sexe", "Effectif"],
    "Spanish": ["Año", "Edad", "Talla (mm)", "Sexo", "Frecuencia"],
    "Swedish": SWEDISH,
    "Norwegian": ["År", "Alder", "Lengde (mm)", "Kjønn", "Antall"],
    "Danish": ["År", "Alder", "Længde (mm)", "Køn", "Antal"],
    **{name: ["yr", "age", f"{name}_mm", "sex", "n"] for name in ("TL", "FL", "SL")},
}
LAYOUTS = {
    **{f"headers {name}": [header, *BODY] for name, header in HEADERS.items()},
    "titles": TITLES + CLEAN,
    "blank rows": [[], HEADER, [""] * 5, *BODY[:50], [], *BODY[50:], [""] * 5],
    "blank columns": [["", *row[:2], "", *row[2:], ""] for row in CLEAN],
    "totals row": [*CLEAN, ["Total", "", "", "", int(SURVEY["Count"].sum())]],
    "columns reversed": [row[::-1] for row in CLEAN],
    "missing values": CLEAN
    + [[2001, mark, 200, "F", 1] for mark in ("NA", -9, "-", "")]
    + [[2001, 3, mark, "F", 1] for mark in ("NA", -9, "-", "")],
    "centimetres": rewritten("Length (mm)", "Length (cm)", lambda mm: mm / 10),
    "inches": rewritten("Length (mm)", "Length (in)", lambda mm: mm / 25.4),
    "ISO dates": rewritten("Year", "Date", "{}-08-15".format),
    "European dates": rewritten("Year", "Date", "15.08.{}".format),
    "American dates": rewritten("Year", "Date", "8/15/{}".format),
    "ages with a plus": rewritten("Age", "Age", "{}+".format),
    "one row a fish": [HEADER[:4]] + [row[:4] for row in BODY for _ in range(row[4])],
    "age-length key": age_length_key(),
}
DECIMAL_COMMAS = rewritten("Length (mm)", "Length (cm)", lambda mm: f"{mm // 10},0")
FORMS = {
    **{f"{name}.csv": lambda rows=rows: text(rows).encode() for name, rows in LAYOUTS.items()},
    **{
        f"{encoding}.csv": lambda encoding=encoding: text([SWEDISH, *BODY], ";").encode(encoding)
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252")
    },
    "cp1250.csv": lambda: text([[*HEADER[:3], "Płeć", "Count"], *BODY]).encode("cp1250"),
    "tabs.tsv": lambda: text(CLEAN, "\t").encode(),
    "Unicode text.txt": lambda: text(CLEAN, "\t", "\r\n").encode("utf-16"),
    "Windows line ends.csv": lambda: text(CLEAN, end="\r\n").encode(),
    "old Mac line ends.csv": lambda: text(CLEAN, end="\r").encode(),
    "all quoted.csv": lambda: text(CLEAN, quoting=csv.QUOTE_ALL).encode(),
    "decimal commas.csv": lambda: text(DECIMAL_COMMAS, ";").encode(),
    "quoted decimal commas.csv": lambda: text(DECIMAL_COMMAS).encode(),
    "survey.csv.gz": lambda: gzip.compress(text(CLEAN).encode()),
    "survey.zip": lambda: zipped(
        {"Disclaimer.txt": "No warranty.", "Terms.pdf": "%PDF-1.4", "survey.csv": text(CLEAN)}
    ),
    "workbook.zip": lambda: zipped({"survey.xlsx": workbook("xlsx", {"Data": CLEAN})}),
    "date cells.xlsx": lambda: workbook(
        "xlsx", {"Data": rewritten("Year", "Date", lambda year: pd.Timestamp(year, 8, 15))}
    ),
    **{
        f"{name}.{kind}": lambda kind=kind, sheets=sheets: workbook(kind, sheets)
        for kind in ("xlsx", "xls", "ods")
        for name, sheets in {
            "plain": {"Sheet1": CLEAN},
            "notes and pivot first": {"Notes": NOTES, "Pivot": PIVOT, "Sheet3": TITLES + CLEAN},
        }.items()
    },
}


def assert_same_fit(table):
    fish = tidy_fish(table, Choices(convert_to="mm"))
    found = fit_curve(summarise(fish.age, fish.length, count=fish.count))
    clean = fit_curve(summarise(SURVEY["Age"], SURVEY["Length (mm)"], count=SURVEY["Count"]))
    assert found.parameters == pytest.approx(clean.parameters, rel=1e-6)
    assert found.negative_log_likelihood == pytest.approx(clean.negative_log_likelihood, rel=1e-9)
    per_year = np.bincount(fish.year - 2001, fish.count)
    assert list(per_year) == list(SURVEY.groupby("Year")["Count"].sum())


@pytest.mark.parametrize("name", FORMS)
def test_a_resaved_file_gives_the_same_fit(tmp_path, name):
    path = tmp_path / name
    path.write_bytes(FORMS[name]())
    assert_same_fit(read_table(path))


@pytest.mark.parametrize("rows", [CLEAN, DECIMAL_COMMAS], ids=["clean", "decimal commas"])
def test_pasted_cells_give_the_same_fit(rows):
    assert_same_fit(read_pasted(text(rows, "\t", "\r\n")))


@pytest.mark.slow
@settings(derandomize=True, deadline=None, database=None, max_examples=100)
@given(
    rows=st.sampled_from([*LAYOUTS.values(), DECIMAL_COMMAS]),
    titles=st.sampled_from([[], TITLES]),
    delimiter=st.sampled_from(",;\t"),
    end=st.sampled_from(["\n", "\r\n", "\r"]),
    quoting=st.sampled_from([csv.QUOTE_NONNUMERIC, csv.QUOTE_ALL, csv.QUOTE_MINIMAL]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    pack=st.sampled_from([bytes, gzip.compress, lambda content: zipped({"a.csv": content})]),
)
def test_forms_combine(tmp_path_factory, rows, titles, delimiter, end, quoting, encoding, pack):
    # Written with both line-end characters first, so that a break inside a header is quoted.
    content = text(titles + rows, delimiter, "\r\n", quoting=quoting).replace("\r\n", end)
    path = tmp_path_factory.getbasetemp() / "combined"
    path.write_bytes(pack(content.encode(encoding)))
    assert_same_fit(read_table(path))
