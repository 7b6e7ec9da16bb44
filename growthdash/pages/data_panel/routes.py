"""The addresses that `assets/upload.js` sends files to. None of them gives a file back."""

from typing import Any
from urllib.parse import unquote

from flask import Flask, request

from growthdash.analyses.dataset import reading_progress
from growthdash.errors import InputError
from growthdash.runtime import uploads
from growthdash.tables import limits


def add_upload_routes(server: Flask) -> None:
    """Add `POST /uploads`, whose body is the file, and `GET /uploads/<id>/progress`."""
    uploads.remove_expired()

    @server.post("/uploads")
    def receive_upload() -> tuple[dict[str, Any], int]:
        # A browser does not let another site's page send this header here.
        name = unquote(request.headers.get("X-File-Name", ""))
        if not name:
            return {"error": "The upload has no X-File-Name header."}, 400
        try:
            limits.check_size(request.content_length or 0, limits.MAX_FILE_BYTES, f"“{name}”")
            return {"id": uploads.save(request.stream, name).id}, 201
        except InputError as error:
            return {"error": str(error)}, 413

    @server.get("/uploads/<upload_id>/progress")
    def report_progress(upload_id: str) -> dict[str, Any]:
        return {"fraction": reading_progress(upload_id)}
