"""The splitting of whole blocks, against Python's csv module."""

import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from growthdash.tables import _text
from growthdash.tables._splitting import split_lines

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=400)
# Eight letters fill one word, so these make cells that differ only in a later word or in length.
PIECES = [*"1å魚 ,,;\t\n\r\0\x0c\u2028", "\r\n", "abcdefg", "abcdefgh", '"', '"a"', '""', "x" * 130]


def rows_of(grid):
    return [grid.row(row) for row in range(len(grid))]


@seeded
@given(
    text=st.lists(st.sampled_from(PIECES), min_size=1, max_size=40).map("".join),
    delimiter=st.sampled_from(",;\t "),
    block=st.sampled_from([1, 5, 1000]),
)
def test_any_text_gives_the_rows_or_the_error_of_the_csv_module(text, delimiter, block):
    stream = io.StringIO(text, newline="")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_text, "_BLOCK_LETTERS", block)
        try:
            expected = list(_text._quoted_rows(io.StringIO(text, newline=""), delimiter))
        except csv.Error:
            with pytest.raises(csv.Error):
                _text._quoted_grid(stream.readline(), stream, delimiter, lambda _: None)
            return
        grid = _text._quoted_grid(stream.readline(), stream, delimiter, lambda _: None)
    assert rows_of(grid) == [[cell.strip() for cell in row] or [""] for row in expected]


def test_cells_that_share_whole_words_are_told_apart():
    cells = [
        a + b + c for a in ("", "a" * 8, "b" * 8) for b in ("", "a" * 8) for c in ("", "a", "é")
    ]
    grid = split_lines(",".join(cells) + "\r\n" + ",".join(reversed(cells)), ",")
    assert rows_of(grid) == [cells, cells[::-1]]
    assert sorted(grid.texts) == sorted(set(cells))


def test_quotation_marks_around_whole_cells_are_split_in_blocks_and_others_are_not():
    assert rows_of(split_lines('"Cod",1\n"",2\n', ",")) == [["Cod", "1"], ["", "2"]]
    for line in ('"Cod, North Sea",1\n', '"two\nlines",1\n', '"5"" mesh",1\n'):
        assert split_lines(line, ",") is None
