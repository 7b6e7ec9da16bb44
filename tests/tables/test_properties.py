"""Seeded properties of the reader."""

import contextlib
import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from growthdash.errors import InputError
from growthdash.tables.choices import Choices
from growthdash.tables.fish import left_out_rows, tidy_fish
from growthdash.tables.reading import read_pasted

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=150)


@pytest.mark.slow
@seeded
@given(
    records=st.lists(
        st.tuples(st.integers(0, 30), st.integers(1, 9999), st.text('ab ,;\t"\nö', max_size=6)),
        min_size=1,
        max_size=5,
    ),
    delimiter=st.sampled_from(",;\t"),
    decimal_mark=st.sampled_from(".,"),
    line_end=st.sampled_from(["\n", "\r\n"]),
    order=st.permutations(range(3)),
)
def test_what_is_written_is_read_back(records, delimiter, decimal_mark, line_end, order):
    rows = [("age", "length", "note")]
    rows += [(a, f"{tenths / 10}".replace(".", decimal_mark), note) for a, tenths, note in records]
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, lineterminator=line_end)
    writer.writerows([row[i] for i in order] for row in rows)
    table = read_pasted(text.getvalue())
    fish = tidy_fish(table)
    if any(question.field == "missing_codes" for question in fish.questions):  # as 999.9 may be
        fish = tidy_fish(table, Choices(missing_codes="keep"))
    assert fish.age.tolist() == [age for age, _, _ in records]
    assert fish.length.tolist() == [tenths / 10 for _, tenths, _ in records]


CELLS = ["1", "2", "30", "2.5", "0", "-9", "-1", "", "NA", "3+", "1e999", "x", "Total", "age"]


@pytest.mark.slow
@seeded
@given(st.lists(st.lists(st.sampled_from(CELLS), min_size=2, max_size=4), max_size=12))
def test_every_row_below_the_header_is_accounted_for_exactly_once(rows):
    lines = ["age,length,n", *["1,10,1"] * 13, *map(",".join, rows), "2,20,1"]
    table = read_pasted("\n".join(lines))
    fish = tidy_fish(table, Choices(ages=(0, 10)))
    numbers = [*fish.row, *left_out_rows(table, fish)["Row"]]
    assert sorted(numbers) == list(range(2, len(lines) + 1))


@seeded
@given(st.lists(st.sampled_from([*CELLS, "length", "year", *',,,;\t"\n\n\r '])).map("".join))
def test_any_text_gives_sound_fish_or_an_explanation(text):
    for candidate in (text, "age,length\n" + text):
        with contextlib.suppress(InputError):
            fish = tidy_fish(read_pasted(candidate))
            assert ((fish.length > 0) & (fish.age >= 0) & (fish.count > 0)).all()
