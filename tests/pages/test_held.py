import numpy as np
from flask import Flask

from growthdash.figures import theme
from growthdash.pages._held import without_held

LARGE = np.linspace(0, 1, 2000)


def sent(outputs, held):
    with Flask(__name__).test_request_context(headers={"Growthdash-Held": held} if held else {}):
        return without_held(outputs)


def test_only_the_large_arrays_that_the_browser_names_are_left_out():
    def outputs(y):
        lines = [theme.line(LARGE, y, "map", theme.BLUE), theme.line([0], [1], "dot", theme.RED)]
        return {"drawn": {"figure": theme.figure(lines), "key": 1}, "text": "same"}

    first = outputs(2 * LARGE)
    assert sent(first, held="") == first
    line, dot = sent(first, held="none")["drawn"]["figure"]["data"]
    assert first == outputs(2 * LARGE)  # figures may be shared between visitors
    assert line["x"]["bdata"] == theme.compact(LARGE)["bdata"]
    assert dot == first["drawn"]["figure"]["data"][1]

    second = sent(outputs(3 * LARGE), held=f"{line['x']['held']},{line['y']['held']}")
    line = second["drawn"]["figure"]["data"][0]
    assert (line["x"]["bdata"], line["y"]["bdata"]) == ("", theme.compact(3 * LARGE)["bdata"])
    assert (second["drawn"]["key"], second["text"]) == (1, "same")
