"""Tag returns are recognised from their headers, and read to the right lengths and times."""

import numpy as np
import pandas as pd
import pytest

from growthdash.analyses.dataset import Dataset, load, load_records
from growthdash.errors import InputError
from growthdash.tables._tags import Tags
from growthdash.tables.choices import AmbiguityError, Choices

RANDOM = np.random.default_rng(0)
FIRST, DAYS = RANDOM.integers(200, 400, 30), RANDOM.integers(20, 700, 30)
SECOND, YEARS = FIRST + DAYS // 8, DAYS / 365
OUT = pd.Timestamp("2019-06-01") + pd.to_timedelta(RANDOM.integers(0, 365, 30), "D")
BACK = OUT + pd.to_timedelta(DAYS, "D")


@pytest.fixture
def read(tmp_path):
    def read(columns, loader=load_records, **choices):
        path = tmp_path / f"{len([*tmp_path.iterdir()])}.csv"
        pd.DataFrame(columns).to_csv(path, index=False)
        return loader(Dataset(source=str(path), choices=Choices(**choices)))

    return read


def dated(form):
    return {
        "Date tagged": OUT.strftime(form),
        "FL at tagging (mm)": FIRST,
        "Date recaptured": BACK.strftime(form),
        "FL at recapture (mm)": SECOND,
    }


@pytest.mark.parametrize(
    "columns",
    [
        {"tag": np.arange(30), "lenRel": FIRST, "lenRec": SECOND, "liberty": YEARS},
        {"L2": SECOND, "L1": FIRST, "dt": YEARS},
        {"Lm": FIRST, "Lr": SECOND, "deltaTime": YEARS},
        {"T1": YEARS[::-1], "T2": YEARS[::-1] + YEARS, "L1": FIRST, "L2": SECOND},
        {"lenMark": FIRST, "lenRecap": SECOND, "deltaLen": SECOND - FIRST, "deltaTime": YEARS},
        {"Release length": FIRST, "Recapture length": SECOND, "Days": DAYS},
        {"Release_TL_mm": FIRST, "Recap_TL_cm": SECOND / 10, "Days at liberty": DAYS},
        {"Initial length": FIRST, "Final length": SECOND, "Months at large": 12 * YEARS},
        {"Length": FIRST, "Growth": SECOND - FIRST, "Days since release": DAYS},
        {"Date": OUT, "Length": FIRST, "Recapture date": BACK, "Recapture length": SECOND},
        *map(dated, ("%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d-%b-%y", "%Y%m%d")),
    ],
    ids=lambda columns: ",".join(f"{k} {np.asarray(v)[0]}"[:24] for k, v in columns.items()),
)
def test_each_layout_gives_the_same_returns(read, columns):
    tags = read(columns)
    assert (tags.released, tags.length) == (pytest.approx(FIRST), pytest.approx(SECOND))
    assert tags.age == pytest.approx(YEARS, abs=1.6 / 365)
    assert tags.warnings == ()
    assert "tagged and recaptured" in tags.description


def test_dates_give_the_season_of_release(read):
    passed = read(dated("%d/%m/%Y")).start % 1
    assert passed == pytest.approx(OUT.day_of_year.to_numpy() / 366, abs=2 / 365)


def test_a_row_for_each_capture_gives_each_fish_its_first_and_last(read):
    captures = {
        "PIT tag": [*range(30), *range(30), 0, 99],
        "Date": [*BACK, *OUT, OUT[0] + pd.Timedelta(days=5), OUT[1]],
        "Length": [*SECOND, *FIRST, 1, 250],
    }
    tags = read(captures)
    assert (tags.released, tags.length) == (pytest.approx(FIRST), pytest.approx(SECOND))
    assert tags.age == pytest.approx(YEARS, abs=1.6 / 365)
    assert tags.left_out == {"never recaptured": 1, "an earlier capture of a fish that is used": 31}


def test_numbers_that_repeat_between_samples_are_not_taken_for_tags(read):
    with pytest.raises(InputError, match="no ages"):
        read({"No": [*range(30)] * 2, "Date": [*OUT, *BACK], "Length": [*FIRST, *SECOND]})


def test_times_without_a_unit_raise_one_question_that_can_be_answered(read):
    columns = {"L1 (mm)": FIRST, "L2 (mm)": SECOND, "dt": DAYS}
    guessed, told = read(columns), read(columns, age_unit="weeks")
    assert [question.field for question in guessed.questions] == ["age_unit"]
    assert (guessed.age, told.age) == (pytest.approx(YEARS), pytest.approx(7 * YEARS))
    assert told.questions == ()


def test_impossible_returns_are_left_out_or_pointed_out(read):
    columns = pd.DataFrame(dated("%Y-%m-%d")).astype(object)
    columns.iloc[0, 2], columns.iloc[1, 2], columns.iloc[2, 3] = "2001-01-01", "lost", ""
    columns.iloc[3, 3] = 30
    tags = read(columns)
    assert {reason: rows.tolist() for reason, rows in tags.left_out_row_numbers.items()} == {
        "no length": [4],
        "a date cannot be read": [3],
        "recaptured before release": [2],
    }
    assert "shorter at recapture than at release are kept: row 5" in tags.warnings[-1]


def test_a_missing_column_is_asked_for_and_can_be_chosen(read):
    columns = {"Release length": FIRST, "Recapture length": SECOND, "xyz": YEARS}
    with pytest.raises(AmbiguityError, match="time at liberty") as raised:
        read(columns)
    assert read(columns, **{raised.value.question.field: "xyz"}).age == pytest.approx(YEARS)


def test_returns_of_one_tag_go_together(read):
    tags = read({"Tag": np.arange(30) // 2, "L1": FIRST, "L2": SECOND, "dt": YEARS})
    assert (tags.haul_column, len(set(tags.haul))) == ("Tag", 15)


def test_a_file_with_ages_is_read_by_age_until_it_is_called_tag_returns(read):
    columns = {"Age": FIRST // 50, "Length": FIRST, "Growth": SECOND - FIRST, "Years": YEARS}
    assert not isinstance(read(columns), Tags)
    assert read(columns, rows="tags").length == pytest.approx(SECOND)


@pytest.mark.parametrize("choices", [{}, {"rows": "tags"}])
def test_other_analyses_never_take_the_time_at_liberty_for_an_age(read, choices):
    with pytest.raises(InputError, match=r"[Tt]ag returns"):
        read({"Initial length": FIRST, "Final length": SECOND, "Years": YEARS}, load, **choices)
