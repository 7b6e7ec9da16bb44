"""Tell text from other files, and find its encoding."""

import codecs
import re
from typing import BinaryIO

from growthdash.errors import InputError
from growthdash.tables import limits
from growthdash.tables._code_pages import guess_code_page

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_BYTES = 50_000


def detect_encoding(stream: BinaryIO) -> str:
    """The encoding of a whole stream. Refuses binary data, and text past the limits."""
    head = stream.read(4096)
    wide = _wide_encoding(head)
    if not wide and len(re.findall(rb"[\x00-\x08\x0e-\x19]", head)) > len(head) / 100:
        raise InputError(
            "This is a binary file, not a table. Use CSV, TSV, TXT, xlsx, xls, ods or an R file, "
            "on its own or packed as zip or gz."
        )
    stream.seek(0)
    decoder = codecs.getincrementaldecoder("utf-8")()
    is_utf8, sample, line_feeds, returns = True, b"", 0, 0
    while block := stream.read(limits.MAX_LINE_BYTES):
        line_feeds += block.count(b"\n")
        returns += 0 if line_feeds else block.count(b"\r")
        limits.check_count(max(line_feeds, returns), limits.MAX_ROWS, "rows")
        if b"\n" not in block and b"\r" not in block:
            limits.check_size(len(block) + 1, limits.MAX_LINE_BYTES, "One line of the file")
        if wide:
            continue
        if b"\0" in block:
            raise InputError("The file has binary data among its text: it may be damaged.")
        try:
            decoder.decode(block, final=len(block) < limits.MAX_LINE_BYTES)
        except UnicodeDecodeError:
            is_utf8 = False
        if len(sample) < _SAMPLE_BYTES and not block.isascii():
            lines = dict.fromkeys(line for line in block.splitlines() if not line.isascii())
            sample += b"\n".join(lines)[:_SAMPLE_BYTES]
    if wide:
        return wide
    if is_utf8 or head.startswith(codecs.BOM_UTF8) or _mostly_utf8(sample):
        return "utf-8"
    return guess_code_page(sample)


def _mostly_utf8(sample: bytes) -> bool:
    """Whether a few stray bytes are all that keeps the text from being UTF-8."""
    letters = [letter for letter in sample.decode(errors="replace") if not letter.isascii()]
    return letters.count("\ufffd") < len(letters) / 4


def _wide_encoding(head: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero beside each Latin letter.
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 50:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
