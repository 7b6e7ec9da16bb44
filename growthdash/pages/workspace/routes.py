"""The server's half of `assets/workspace.js`."""

from collections.abc import Sequence
from typing import Any

from flask import Blueprint, Flask, Response, abort, request

from growthdash.errors import InputError, UnavailableError
from growthdash.pages.address_keys import READING_KEYS
from growthdash.pages.workspace import file
from growthdash.runtime import uploads


def add_routes(server: Flask, paths: Sequence[str]) -> None:
    """Add `POST /workspace/files`, `/save` and `/open`, for the pages at `paths`."""
    names = [path[1:] for path in paths]
    routes = Blueprint("workspace", __name__, url_prefix="/workspace")

    def posted_pages() -> list[file.PageSettings]:
        request.max_content_length = file.MAX_SETTINGS_BYTES
        if len(request.get_data()) > file.MAX_SETTINGS_BYTES:  # if it was read before this limit
            abort(413)
        return file.read_pages(request.get_json(), names)

    @routes.errorhandler(InputError)
    @routes.errorhandler(UnavailableError)
    def refuse(error: Exception) -> tuple[dict[str, str], int]:
        return {"error": str(error)}, 400 if isinstance(error, InputError) else 503

    @routes.post("/files")
    def list_files() -> dict[str, Any]:
        found, gone = file.used_files(posted_pages())
        return {"names": [upload.name for upload in found], "gone": gone}

    @routes.post("/save")
    def save() -> Response:
        blocks = file.write_workspace(posted_pages(), with_data=request.args.get("data") == "1")
        return Response(blocks, mimetype="application/octet-stream")

    @routes.post("/open")
    def open_file() -> dict[str, Any]:
        # A browser does not let another site's page send this type here.
        if request.mimetype != "application/zip":
            raise InputError("A workspace must be sent as application/zip.")
        with uploads._receiving(request.stream, "workspace", request.content_length) as held:
            opened = file.open_workspace(held.path, names)
        answer = {"pages": [vars(page) for page in opened.pages], "missing": opened.missing}
        return answer | ({"reading": READING_KEYS} if opened.missing else {})

    server.register_blueprint(routes)
