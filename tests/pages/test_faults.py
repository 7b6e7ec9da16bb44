"""A callback that fails says why on the page, and tells the browser whether to ask again."""

import pytest
from dash import Input, Output

from growthdash import dashboard
from growthdash.errors import UnavailableError


@pytest.mark.parametrize(
    ("error", "kind", "said"),
    [
        (UnavailableError("Redis is away."), "unavailable", "Redis is away."),
        (KeyError("a secret"), "failed", "could not finish that (KeyError)"),
    ],
)
def test_a_fault_is_shown_and_named_in_a_header(monkeypatch, error, kind, said):
    monkeypatch.setattr(dashboard, "warm_up", lambda: None)
    app = dashboard.create_app()

    @app.callback(Output("result", "children"), Input("button", "n_clicks"))
    def fail(_clicks):
        raise error

    call = {
        "output": "result.children",
        "outputs": {"id": "result", "property": "children"},
        "inputs": [{"id": "button", "property": "n_clicks", "value": 1}],
    }
    answer = app.server.test_client().post("/_dash-update-component", json=call)
    assert (answer.status_code, answer.headers["Growthdash-Fault"]) == (200, kind)
    assert said in answer.text and "a secret" not in answer.text
