"""One assessment in every form that is read, and the faults that must not pass."""

import zipfile

import numpy as np
import pandas as pd
import pytest
import xlsxwriter

from growthdash.errors import InputError
from growthdash.runtime.settings import DATA
from growthdash.tables.catch_options._assessment import read_assessment
from growthdash.tables.catch_options._names import quantity

EXAMPLE = DATA / "examples" / "simulated_assessment.csv"
LONG = pd.read_csv(EXAMPLE)
EXPECTED = read_assessment(EXAMPLE, "example").assessment
NAMES = {
    "stock_n_thousands": ("natage", "stock.n", "Stock numbers", 13),
    "stock_weight_kg": ("wstock", "stock.wt", "Stock weights", 4),
    "F": ("fatage", "harvest", "Fishing mortality", 12),
    "M": ("natmort", "m", "Natural mortality", 5),
    "maturity": ("maturity", "mat", "Proportion mature", 6),
    "landings_n": ("latage", "landings.n", "Landings numbers", 2),
    "landings_weight_kg": ("wlandings", "landings.wt", "Landings weights", 3),
    "discards_n": ("datage", "discards.n", "Discard numbers", 22),
    "discards_weight_kg": ("wdiscards", "discards.wt", "Discard weights", 23),
}


def wide():
    return {own[0]: LONG.pivot(index="year", columns="age", values=k) for k, own in NAMES.items()}


def zipped(folder, tables, write=pd.DataFrame.to_csv):
    with zipfile.ZipFile(folder / "stock.zip", "w") as archive:
        for name, table in tables.items():
            archive.writestr(f"{name}.csv", table if isinstance(table, str) else write(table))
    return read_assessment(folder / "stock.zip", "stock.zip")


def long(folder, table, **how):
    table.to_csv(folder / "stock.csv", index=False, **how)
    return read_assessment(folder / "stock.csv", "stock.csv")


def assert_same(reading):
    for name, values in vars(EXPECTED).items():
        assert getattr(reading.assessment, name) == pytest.approx(values, rel=1e-6), name
    assert reading.warnings == []


def said(reading):
    return " ".join(reading.notes + reading.warnings)


def lowestoft(table, code, title="Stock"):
    head = f"{title}\n1 {code}\n{table.index[0]} {table.index[-1]}\n1 10\n"
    if (table == table.iloc[0, 0]).all(axis=None):
        return f"{head}3\n{table.iloc[0, 0]}\n"
    if (table == table.iloc[0]).all(axis=None):
        return f"{head}2\n{', '.join(map(str, table.iloc[0]))},\n"
    return f"{head}1\n{table.to_csv(sep=chr(9), header=False, index=False)}"


def test_the_long_table_is_read_as_it_is():
    assert EXPECTED.numbers.ravel() == pytest.approx(LONG["stock_n_thousands"])
    landings = (LONG["landings_n"] * LONG["landings_weight_kg"]).groupby(LONG["year"]).sum()
    assert EXPECTED.history((2, 6))["landings"] == pytest.approx(landings.to_numpy())


@pytest.mark.parametrize(
    "write",
    [
        pd.DataFrame.to_csv,
        lambda table: table.T.to_csv(),
        lambda table: table.to_csv(sep=";", decimal=","),
        lambda table: table.rename(columns={10: "10+"}).to_csv(sep="\t"),
        lambda table: table.rename(index={10: "+gp"}, columns={10: "+gp"}).T.to_csv(),
        lambda table: table.add_prefix("Age ").to_csv(),
        lambda table: table.to_csv(sep=" ", index_label=False),
        lambda table: "Table 7,\n\n" + table.to_csv() + "Mean 1985-2024,1,2\n\nSource: the report",
        lambda table: table.stack().rename("value").to_csv(),
        lambda table: table.iloc[::-1].to_csv(),
    ],
)
def test_a_table_a_file_in_any_layout(tmp_path, write):
    assert_same(zipped(tmp_path, wide(), write))


def test_a_stacked_table_as_flr_writes_it(tmp_path):
    stacked = LONG.rename(columns={key: own[1] for key, own in NAMES.items()})
    stacked = stacked.melt(["age", "year"], var_name="slot", value_name="data")
    total = pd.DataFrame([{"age": "all", "year": 1985, "slot": "catch", "data": 5e4}])
    assert_same(long(tmp_path, pd.concat([total, stacked]).assign(unit="unique")))


def test_lowestoft_files_by_their_codes_and_in_a_folder(tmp_path):
    for number, (own, table) in enumerate(zip(NAMES.values(), wide().values(), strict=True)):
        (tmp_path / f"file{number}.dat").write_text(lowestoft(table, own[3]))
    (tmp_path / "survey.dat").write_text(
        "Surveys\n101\nBTS\n1990 1991\n1 1 0.6 0.7\n1 3\n1 5 4 2\n"
    )
    reading = read_assessment(tmp_path, "folder")
    assert_same(reading)
    assert "not used: “survey.dat”" in said(reading)


def test_a_workbook_with_titles_and_margins_names_its_own_cells(tmp_path):
    def read(fault):
        with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
            for number, (own, table) in enumerate(
                zip(NAMES.values(), wide().values(), strict=True)
            ):
                sheet = book.add_worksheet(f"Table {number}")
                sheet.write("B2", f"{own[2]} at age")
                sheet.write_row("B4", ["Year", *table.columns])
                for row, values in enumerate(table.itertuples(), 4):
                    sheet.write_row(row, 1, values)
                if fault and number == 2:
                    sheet.write("E7", -0.2)
        return read_assessment(tmp_path / "a.xlsx", "a.xlsx")

    assert_same(read(False))
    with pytest.raises(
        InputError, match=r"“Table 2” of “a.xlsx”, cell E7 \(1987, age 3\): -0.2 is"
    ):
        read(True)


def test_other_units_are_converted(tmp_path):
    table = LONG.assign(
        stock_n_thousands=LONG["stock_n_thousands"] / 1e3,
        stock_weight_kg=LONG["stock_weight_kg"] * 1e3,
        landings_n=LONG["landings_n"] * 1e3,
        discards_n=LONG["discards_n"] * 1e3,
        maturity=LONG["maturity"] * 100,
    )
    names = {"stock_n_thousands": "N (10^6)", "stock_weight_kg": "Stock weight"}
    reading = long(tmp_path, table.rename(columns=names))
    assert_same(reading)
    assert {"millions", "fish", "g", "kg"} <= {row[-1] for row in reading.sources}


def test_catches_with_a_landed_share_and_mortality_before_spawning(tmp_path):
    tables = wide()
    catch = tables.pop("datage") + tables["latage"]
    tables |= {"cn": catch, "lf": tables.pop("latage") / catch}
    assert_same(zipped(tmp_path, tables))
    own = zipped(tmp_path, tables | {"pf": 0 * catch + 0.2, "pm": 0 * catch + 0.5}).assessment
    alive = LONG["stock_n_thousands"] * np.exp(-0.2 * LONG["F"] - 0.5 * LONG["M"])
    ssb = (alive * LONG["stock_weight_kg"] * LONG["maturity"]).groupby(LONG["year"]).sum()
    assert own.spawning_biomass == pytest.approx(ssb.to_numpy())


def test_forecast_years_and_older_ages_are_cut_and_that_is_said(tmp_path):
    tables = wide()
    tables["natage"].loc[2025] = tables["natage"].loc[2024].where(lambda row: row.index > 1)
    for year in (2025, 2026, 2027):
        tables["wstock"].loc[year] = 9
    tables["latage"][11] = tables["latage"][10] = tables["latage"][10] / 2
    tables["natmort"] = "Age,M\n" + "".join(f"{age},0.15\n" for age in range(1, 16))
    reading = zipped(tmp_path, tables)
    assert_same(reading)
    assert "“wstock.csv” runs on to 2025–2027" in said(reading)
    assert "“latage.csv” goes on to age 11. The plus group takes their sum" in said(reading)


def test_a_gap_in_the_weights_is_filled_and_said(tmp_path):
    tables = wide()
    tables["wstock"].loc[2024, 5] = np.nan
    reading = zipped(tmp_path, tables)
    assert reading.assessment.weight[-1, 4] == pytest.approx(EXPECTED.weight[-4:-1, 4].mean())
    assert "“wstock.csv”, cell F41 (2024, age 5) has no value" in reading.warnings[0]
    assert reading.sampled.sum() == 399
    tables["wstock"].loc[2024, 5] = 10 * EXPECTED.weight[-1, 4]
    assert "cell F41 (2024, age 5) has a weight of" in zipped(tmp_path, tables).warnings[0]


def test_a_summary_names_the_ages_of_f_and_shows_a_wrong_unit(tmp_path):
    summary = pd.DataFrame({"SSB": EXPECTED.spawning_biomass, "F3_6": 0.3}, EXPECTED.years)
    tables = wide() | {"summary": summary.rename_axis("Year")}
    reading = zipped(tmp_path, tables)
    assert reading.f_ages == (3, 6) and "agrees with “summary.csv”" in said(reading)
    tables["natage"] *= 1000
    assert "Check the units" in zipped(tmp_path, tables).warnings[0]


def with_cell(value):
    def change(table):
        table = table.astype(object)
        table.loc[1990, 4] = value
        return table

    return change


@pytest.mark.parametrize(
    ("name", "change", "message"),
    [
        ("natmort", None, "“stock.zip” has no table of natural mortality at age. Add .* called M"),
        ("natage", with_cell(-5), r"“natage.csv”, cell E7 \(1990, age 4\): -5 is negative"),
        ("fatage", with_cell(-9), r"“fatage.csv”, cell E7 .* -9 is negative"),
        ("fatage", with_cell(""), r"“fatage.csv”, cell E7 .* has no value"),
        ("wstock", with_cell("0.3x"), r"“wstock.csv”, cell E7 .* “0.3x” is not a number"),
        ("maturity", with_cell(1.8), r"“maturity.csv”, cell E7 .* between 0 and 1"),
        ("fatage", lambda t: t.rename(columns=lambda a: a + 1), "“fatage.csv”, cell B1: the ages"),
        ("wstock", lambda t: t.iloc[:, :7], "“wstock.csv”, cell H1: .* are 1–7, but .* are 1–10"),
        ("natmort", lambda t: t.iloc[:, 2:], "“natmort.csv”, cell B1: .* are 3–10"),
        (
            "natmort",
            lambda t: t.drop(columns=5),
            "“natmort.csv”, cell F1: the ages jump from 4 to 6",
        ),
        ("natage", lambda t: t.drop(index=2000), r"“natage.csv” \(2000, age 1\) has no value"),
        ("fatage", lambda t: t.rename(index={1990: 1989}), "cell B7: age 1 in 1989 is already"),
        ("fatage", lambda t: t.rename(index={1990: 199}), "cell A7: “199” is not a year"),
        ("fatage", lambda t: t.rename(index=lambda y: y - 60), "no year in common"),
    ],
)
def test_a_fault_is_refused_with_its_file_and_cell(tmp_path, name, change, message):
    tables = wide()
    table = tables.pop(name)
    with pytest.raises(InputError, match=message):
        zipped(tmp_path, tables | ({name: change(table)} if change else {}))


def test_faults_in_a_long_table_and_in_a_lowestoft_file(tmp_path):
    with pytest.raises(InputError, match=r"“stock.csv”, cell E4 \(1985, age 3\): -1.0 is negative"):
        long(tmp_path, LONG.assign(F=LONG["F"].mask(LONG.index == 2, -1)))
    with pytest.raises(InputError, match="Give one stock"):
        long(tmp_path, pd.concat([LONG, LONG]))
    with pytest.raises(InputError, match="seem to hold fishing mortality, and they differ"):
        long(tmp_path, LONG.assign(harvest=0.1))
    tables = wide()
    with pytest.raises(InputError, match=r"more fish discarded than “canum.csv” has caught"):
        zipped(tmp_path, {name.replace("latage", "canum"): own for name, own in tables.items()})
    assert (
        "0.5 times those" in zipped(tmp_path, tables | {"natage": 2 * tables["natage"]}).warnings[0]
    )
    with pytest.raises(
        InputError, match=r"“fatage.csv”, line 6, has 9 values, but line 4 gives 10"
    ):
        zipped(tmp_path, tables | {"fatage": lowestoft(tables["fatage"].iloc[:, 1:], 12)})


@pytest.mark.parametrize(
    ("name", "meaning"),
    [
        ("Mean weight at age in the catch (kg)", "catch_weight"),
        ("Proportion of F before spawning", "f_before"),
        ("harvest.spwn", "f_before"),
        ("Catch numbers at age", "catch_n"),
        ("Fraction landed", "landed"),
        ("ple4-WEST", "weight"),
        ("West of Scotland cod, catch numbers", "catch_n"),
        ("F", "f"),
        ("F at age, North Sea", "f"),
        ("log_N", None),
        ("F_upper", None),
        ("landings_t", None),
    ],
)
def test_names(name, meaning):
    assert quantity(name) == meaning
