"""A workspace must know every setting that names a file, or it would give the file's id away."""

from growthdash.analyses._request import options
from growthdash.analyses._source import Source
from growthdash.pages.workspace.file import _FILE_KEYS
from tests.analyses.test_request import CLASSES


def test_every_option_that_names_a_file_is_saved_as_one():
    named = (each for kind in CLASSES for each in options(kind).values())
    assert {each.key for each in named if isinstance(each, Source)} == {*_FILE_KEYS}
