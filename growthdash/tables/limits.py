"""How much the reader accepts."""

from growthdash.errors import InputError

MAX_FILE_BYTES = 500_000_000
MAX_UNPACKED_BYTES = 1_000_000_000
MAX_LINE_BYTES = 1_000_000
MAX_ROWS = 10_000_000
MAX_COLUMNS = 2_000
MAX_CELLS = 200_000_000
# Repeated values cost four bytes a cell; each different value costs about 150.
MAX_DISTINCT_VALUES = 15_000_000
# A sheet is held as a full rectangle, however empty it is.
MAX_SHEET_CELLS = 30_000_000


def check_count(count: int, limit: int, what: str) -> None:
    """Refuse a file that has more of something than the limit."""
    if count > limit:
        raise InputError(
            f"The file has more than {limit:,} {what}, which is the limit. "
            "Split it, or remove the rows and columns that you do not need."
        )


def check_size(size: int, limit: int, what: str) -> None:
    """Refuse a size in bytes above the limit."""
    if size > limit:
        raise InputError(
            f"{what} is larger than {limit / 1e6:,g} MB, which is the limit. "
            "Split it, for example by species or by year."
        )
