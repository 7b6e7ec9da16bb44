"""Tables and file names for download, in which a user's text stays text."""

import io
import re
from collections.abc import Mapping

import pandas as pd

_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
_PLAIN_NUMBER = re.compile(r"[-+]?[0-9]+(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]+)?")
# Where the list separator is a semicolon or a tab, a spreadsheet starts a new cell after one.
_FORMULA_AFTER_SEPARATOR = re.compile(r"""([;\t\r\n])(?=[ "]*[=+\-@])""")
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)
_LONGEST_NAME = 60
_WIDEST_COLUMN = 700  # pixels


def csv_text(frame: pd.DataFrame) -> str:
    """CSV without the index. Text that a spreadsheet would run gets a leading apostrophe."""
    safe = frame.copy()
    for position, dtype in enumerate(frame.dtypes):
        if not pd.api.types.is_numeric_dtype(dtype):
            safe.isetitem(position, frame.iloc[:, position].astype(object).map(_neutralise))
    return safe.rename(columns=_neutralise).to_csv(index=False, lineterminator="\r\n")


def workbook_bytes(sheets: Mapping[str, pd.DataFrame]) -> bytes:
    """An xlsx workbook in which text is never a formula or a link, and NaN is an empty cell."""
    import xlsxwriter  # only a download needs it

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "nan_inf_to_errors": True}) as workbook:
        bold = workbook.add_format({"bold": True})
        for name, frame in sheets.items():
            sheet = workbook.add_worksheet(name)
            for column, (header, cells) in enumerate(frame.items()):
                sheet.write_string(0, column, str(header), bold)
                for row, cell in enumerate(cells.tolist(), 1):
                    if isinstance(cell, str):
                        sheet.write_string(row, column, cell)
                    elif pd.notna(cell):
                        sheet.write(row, column, cell)
            sheet.freeze_panes(1, 0)
            sheet.autofit(_WIDEST_COLUMN)
    return file.getvalue()


def safe_file_name(name: str) -> str:
    """A name without folders, markup or reserved words, fit for any operating system."""
    last = re.split(r"[/\\]", name)[-1]
    plain = re.sub(r"[^\w.-]+", "_", last).strip("._-")
    if len(plain) > _LONGEST_NAME:
        plain = plain[: _LONGEST_NAME - 20] + plain[-20:]
    return f"_{plain}" if _WINDOWS_DEVICE.match(plain) else plain or "data"


def _neutralise(cell: object) -> object:
    if not isinstance(cell, str) or _PLAIN_NUMBER.fullmatch(cell):
        return cell
    text = _FORMULA_AFTER_SEPARATOR.sub(r"\1'", cell)
    return f"'{text}" if _FORMULA.match(text) else text
