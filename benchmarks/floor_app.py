"""The least that Dash can do: one slider and one line. It serves on the port in its argument."""

import logging
import sys
from typing import Any

import numpy as np
import waitress
from dash import Dash, Input, Output, dcc, html

app = Dash(__name__)
slider = dcc.Slider(0, 1, 0.01, value=1, id="slider", marks=None, updatemode="drag")
app.layout = html.Div([slider, dcc.Graph(id="line")])
app.server.get("/healthz")(lambda: "ready")


@app.callback(Output("line", "figure"), Input("slider", "value"))
def draw(value: float) -> dict[str, Any]:
    x = np.linspace(0, 10, 500)
    return {"data": [{"x": x, "y": np.sin(x * (1 + value))}]}


if __name__ == "__main__":
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    waitress.serve(app.server, host="127.0.0.1", port=int(sys.argv[1]), _quiet=True)
