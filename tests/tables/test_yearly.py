"""A driver's table, as people keep one."""

import pytest

from growthdash.errors import InputError
from growthdash.tables._yearly import read_series
from growthdash.tables.reading import read_table


@pytest.fixture
def read(tmp_path):
    def series(text, header=None, where=()):
        path = tmp_path / "driver.csv"
        path.write_text(text, encoding="utf-8")
        return read_series(read_table(path), header, where)

    return series


def values(series):
    return dict(zip(series.years.tolist(), series.values.tolist(), strict=True))


@pytest.mark.parametrize(
    "text",
    [
        "Year,NAO\n2001,-1.5\n2002,2.5\n2003,0.5\n",
        "NAO;År\n0,5;2003\n-1,5;2001\n2,5;2002\n",
        "2001,-1.5\n2002,2.5\n2003,0.5\n",
        "Winter index\n\nYear\tNAO\n2001\t-1.5\n2002\t2.5\n2003\t0.5\n2004\tNA\n",
        "Year,Month,NAO\n2001,1,-1\n2001,2,-2\n2002,1,2\n2002,2,3\n2003,1,0\n2003,2,1\n",
        "Date,NAO\n2001-01-15,-1\n2001-02-15,-2\n2002-01-15,2\n2002-02-15,3\n"
        "2003-01-15,0\n2003-02-15,1\n",
    ],
)
def test_the_usual_forms_give_the_same_series(read, text):
    assert values(read(text)) == {2001: -1.5, 2002: 2.5, 2003: 0.5}


def test_large_numbers_are_not_taken_for_dates(read):
    assert values(read("SSB,Year\n40000,2001\n41000,2002\n")) == {2001: 40000, 2002: 41000}


def test_codes_for_a_gap_are_no_values(read):
    series = read("Year,SST\n2001,9.5\n2002,-999\n2003,-99.9\n2004,10.5\n")
    assert values(series) == {2001: 9.5, 2004: 10.5}
    assert "-999, -99.9" in series.warnings[-1]


def test_a_mean_over_stocks_is_pointed_out_and_can_be_avoided(read):
    text = "stock,year,ssb\nple,2001,900\nple,2002,800\nsol,2001,40\nsol,2002,50\n"
    assert "filter stock=ple" in read(text).warnings[-1]
    sole = read(text, where=[("stock", "sol")])
    assert (values(sole), sole.warnings) == ({2001: 40, 2002: 50}, ())


def test_a_year_with_months_missing_is_pointed_out(read):
    rows = [f"{year},{month},{month}" for year in (2001, 2002, 2003) for month in range(1, 13)]
    assert "than usual in 2003" in read("\n".join(["Year,Month,SST", *rows[:-8]])).warnings[-1]


@pytest.mark.parametrize(
    ("text", "header", "message"),
    [
        ("Place,Depth\nA,3\nB,4\n", None, "no column of years"),
        ("Year,SSB,SST\n2001,1,9\n2002,2,8\n", None, "several columns.*SSB, SST"),
        ("Year,Ship\n2001,A\n2002,B\n", None, "no column of numbers"),
        ("Year,Ship\n2001,A\n2002,B\n", "Ship", "holds no numbers"),
    ],
)
def test_a_table_without_one_series_is_refused(read, text, header, message):
    with pytest.raises(InputError, match=message):
        read(text, header)
