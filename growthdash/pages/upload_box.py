"""A place to choose or drop a file. Files are streamed, as a Dash callback would hold them."""

from typing import Any
from urllib.parse import unquote

from dash import dcc, html
from flask import Flask, request

from growthdash.errors import InputError, UnavailableError
from growthdash.runtime import uploads
from growthdash.tables import limits


def upload_box(
    identifier: str, label: str, hint: str = "or drop a file here", *, several: bool = False
) -> html.Div:
    """The store `identifier` receives `{"id", "name"}` of each file (see `assets/upload_box.js`).

    A teacher's data sets, if the server has any, are offered too and arrive in the same way.
    With `several`, files that come together are all listed under `files`.
    """
    children: list[Any] = [
        html.Button(label, className="data-button", id=f"{identifier}-choose"),
        html.Small(hint),
    ]
    if offered := uploads.offered():
        options = [html.Option(file.name, value=file.id) for file in offered]
        first = html.Option("Or use a data set on this server…", value="")
        children.append(html.Select([first, *options], title=f"{label}: data sets on this server"))
    children += [html.Div(className="upload-status", role="status"), dcc.Store(id=identifier)]
    marks: dict[str, Any] = {"data-store": identifier, "data-max-bytes": limits.MAX_FILE_BYTES}
    marks |= {"data-several": "true"} if several else {}
    return html.Div(children, className="upload-box", **marks)


def add_upload_route(server: Flask) -> None:
    """Add `POST /uploads`, whose body is the file."""
    uploads.remove_expired()

    @server.post("/uploads")
    def receive_upload() -> tuple[dict[str, Any], int]:
        # A browser does not let another site's page send this header here.
        name = unquote(request.headers.get("X-File-Name", ""))
        if not name:
            return {"error": "The upload has no X-File-Name header."}, 400
        try:
            with uploads._receiving(request.stream, name, request.content_length) as upload:
                uploads._keep(upload)
            return {"id": upload.id}, 201
        except InputError as error:
            return {"error": str(error)}, 413
        except UnavailableError as error:
            return {"error": str(error)}, 503
