"""The keys that pages read from their address. Any other would be ignored without a word."""

import re

from growthdash.analyses._source import Source
from growthdash.analyses.dataset import QUERY_KEYS
from growthdash.pages._registry import PAGES
from growthdash.pages.page import Query
from growthdash.tables._options import READING, SELECTING, Header

_OPTIONS = [option for page in PAGES for option in page.options({}).values()]

# The place in a lesson, on any page. `assets/shell.js` keeps these in the address.
LESSON_KEYS = ("lesson", "lesson_step", "lesson_answer")
# What makes sense only with the file in `data`: its columns, units, filters and so on.
READING_KEYS = tuple(
    {
        option.key: None
        for option in _OPTIONS
        if option.key in QUERY_KEYS
        or isinstance(option, Header | Source)
        or option.section in (READING, SELECTING)
    }
)
# The lists that `assets/shell.js` finds in the page's head.
_FOR_THE_BROWSER = {
    "file-keys": {option.key: None for option in _OPTIONS if isinstance(option, Source)},
    "lesson-keys": LESSON_KEYS,
}

# What mail programs and social media add to a link that is shared.
_TAG = re.compile(r"utm_\w+|\w+clid")


def unknown_keys(path: str, query: Query) -> list[str]:
    """The keys in `query` that the page at `path` does not read."""
    known = {*{page.path: page for page in PAGES}[path].options(query), *LESSON_KEYS}
    return [key for key in query if key not in known and not _TAG.fullmatch(key)]
