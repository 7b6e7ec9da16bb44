"""Assemble the Dash app."""

import logging
import threading

from dash import Dash, set_props
from flask import Response, after_this_request

from growthdash.errors import InputError, UnavailableError
from growthdash.pages import shell
from growthdash.pages._bundles import add_bundles
from growthdash.pages._libraries import serve_libraries
from growthdash.pages._overload import ration_moves
from growthdash.pages._policies import send_policies
from growthdash.pages._registry import PAGES
from growthdash.pages._scripts import serve_lightly
from growthdash.pages._warming import add_progress_route, warm_pages
from growthdash.pages.upload_box import add_upload_route
from growthdash.pages.visitors import receive_visitors
from growthdash.pages.widgets import notice
from growthdash.runtime import kernels, settings

_log = logging.getLogger(__name__)


def create_app() -> Dash:
    """The dashboard. `/healthz` answers 200 once no page has anything left to compile."""
    app = _assemble()
    ready = threading.Event()
    if kernels._all_compiled():
        ready.set()

    def warm() -> None:
        try:
            warm_up()
        except Exception:
            _log.exception("The opening results could not be computed")
        ready.set()

    @app.server.route("/healthz")
    def health() -> tuple[str, int]:
        if settings.redis_url():
            from growthdash.runtime.redis_store import connection

            with connection() as store:
                store.ping()
        return ("ready", 200) if ready.is_set() else ("starting", 503)

    threading.Thread(target=warm, name="warm-up", daemon=True).start()
    return app


def _assemble() -> Dash:
    settings.check()
    prefix = settings.url_prefix()
    app = Dash(
        __name__,
        title="growthdash",
        update_title="",
        assets_folder=str(settings.ASSETS),
        include_assets_files=False,
        requests_pathname_prefix=f"{prefix}/",
        routes_pathname_prefix="/",
        suppress_callback_exceptions=True,
        on_error=_report_fault,
    )
    # A browser asks for the icon at each change of the address, unless it may keep it.
    icon = f"{prefix}/assets/favicon.svg?m={(settings.ASSETS / 'favicon.svg').stat().st_mtime}"
    app.index_string = app.index_string.replace("<html>", '<html lang="en">').replace(
        "{%favicon%}", f'<link rel="icon" href="{icon}">'
    )
    add_bundles(app)
    serve_lightly(app.server)
    serve_libraries(app.server)
    receive_visitors(app.server)
    ration_moves(app.server)
    send_policies(app)
    shell.install(app, PAGES)
    add_upload_route(app.server)
    add_progress_route(app.server)
    return app


def warm_up() -> None:
    """Compile the kernels and compute every page's opening result."""
    warm_pages(PAGES)


def _report_fault(error: Exception) -> None:
    """Show a callback's failure, which Dash would otherwise keep to the browser's console.

    The header tells `assets/connection.js` whether to ask again by itself.
    """
    passing = isinstance(error, UnavailableError)

    @after_this_request
    def mark(response: Response) -> Response:
        response.headers["Growthdash-Fault"] = "unavailable" if passing else "failed"
        return response

    if isinstance(error, InputError | UnavailableError):
        text = str(error)
    else:
        _log.error("A callback failed", exc_info=error)
        text = (
            f"growthdash could not finish that ({type(error).__name__}); the server's log has "
            "the details. Reload the page to go on with the same data and settings."
        )
    set_props("fault", {"children": notice(text, error=True)})
