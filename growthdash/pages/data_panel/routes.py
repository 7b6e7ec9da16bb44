"""How far a file has been read, and the rows left out as a streamed download."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import PurePath
from typing import Any
from urllib.parse import quote, urlencode

import numpy as np
from flask import Flask, Response, request

from growthdash.analyses.dataset import Dataset, load_table, reading_progress
from growthdash.errors import InputError
from growthdash.pages.data_panel.state import Panel
from growthdash.tables.export import csv_text, safe_file_name
from growthdash.tables.fish import Fish, left_out_rows
from growthdash.tables.table import Table

_ROWS_AT_A_TIME = 20_000


def left_out_address(dataset: Dataset, *, partial: bool = False) -> str:
    """Where the rows that a dataset leaves out can be downloaded."""
    query = dataset.to_query() | ({"partial": ["1"]} if partial else {})
    return f"left-out?{urlencode(query, doseq=True)}"


def add_routes(server: Flask) -> None:
    """Add `GET /uploads/<id>/progress` and `GET /left-out`."""

    @server.get("/uploads/<upload_id>/progress")
    def report_progress(upload_id: str) -> dict[str, Any]:
        return {"fraction": reading_progress(upload_id)}

    @server.get("/left-out")
    def send_rows_left_out() -> Response:
        try:
            dataset = Dataset.from_query(request.args.to_dict(flat=False))
            fish = Panel(partial="partial" in request.args).load(dataset)
            parts = _left_out_csv(load_table(dataset), fish)
            name = f"{PurePath(safe_file_name(dataset.name)).stem}_left_out.csv"
        except InputError as error:
            return Response(str(error), 404, mimetype="text/plain")
        headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(name)}"}
        return Response(parts, mimetype="text/csv", headers=headers)


def _left_out_csv(table: Table, fish: Fish) -> Iterator[str]:
    # Without the byte-order mark Excel misreads letters outside ASCII.
    yield "\ufeff"
    reasons = fish.left_out_row_numbers
    numbers = np.sort(np.concatenate([np.zeros(0, dtype=int), *reasons.values()]))
    for start in range(0, len(numbers), _ROWS_AT_A_TIME):
        first, last = numbers[start : start + _ROWS_AT_A_TIME][[0, -1]]
        part = {why: rows[(first <= rows) & (rows <= last)] for why, rows in reasons.items()}
        text = csv_text(left_out_rows(table, replace(fish, left_out_row_numbers=part)))
        yield text.partition("\n")[2] if start else text
