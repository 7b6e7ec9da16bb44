"""Programs keep working: all that a release offered is still offered."""

import importlib
import json
import operator
import re
import shlex
from pathlib import Path
from urllib.parse import parse_qs

import pytest

from growthdash.pages.address_keys import unknown_keys
from tests.released import surface

RECORD = json.loads((Path(__file__).parent / "released" / "9939b39.json").read_bytes())
# Results that were wrong in the release: a pattern for the example, one for the JSON paths whose
# values may differ, and the reason. The keys themselves must stay.
CORRECTED = [
    (
        "fit .*cohort-",
        "/(standard_errors|intervals|yearly_against_constant/p_value)",
        "They took all fish to be independent.",
    ),
    (
        "ecogenetic",
        "/(with_evolution|without_evolution|observations/./(modelled|misfit))",
        "The reaction norm was 2.2 times too wide, and the model was calibrated with it.",
    ),
]


def accepts_every_call(now, released):
    """Whether a signature takes all that the released one took, and asks for nothing more."""
    old, new = ([parameter.split() for parameter in each] for each in (released, now))
    by_name = {
        name: (index, kind, bool(default)) for index, (name, kind, *default) in enumerate(new)
    }
    for index, (name, kind, *default) in enumerate(old):
        if name not in by_name:
            return False
        place, present_kind, optional = by_name.pop(name)
        if default and not optional:
            return False
        if kind != "KEYWORD_ONLY" and present_kind != kind:
            return False
        if kind.startswith("POSITIONAL") and place != index:
            return False
    return all(optional or kind.startswith("VAR") for _, kind, optional in by_name.values())


@pytest.mark.parametrize(
    ("now", "accepted"),
    [
        (lambda a, b=1, *, c=2: 0, True),
        (lambda a, b=1, d=3, *, c=2, e=4: 0, True),
        (lambda a, b, *, c=2: 0, False),
        (lambda b, a=1, *, c=2: 0, False),
        (lambda a, *, b=1, c=2: 0, False),
        (lambda a, b=1: 0, False),
        (lambda a, b=1, *, c=2, d: 0, False),
    ],
)
def test_a_signature_may_only_grow(now, accepted):
    released = surface.signature(lambda a, b=1, *, c=2: 0)
    assert accepts_every_call(surface.signature(now), released) == accepted


def test_every_name_is_importable_and_takes_its_arguments():
    broken = []
    for path, names in RECORD["names"].items():
        module = importlib.import_module(path)
        for name, released in names.items():
            try:
                value = operator.attrgetter(name)(module)
            except AttributeError:
                broken.append(f"{path}.{name} is gone")
                continue
            if released is not None and not accepts_every_call(surface.signature(value), released):
                broken.append(f"{path}.{name} took {released}")
    assert not broken, "\n".join(broken)


def test_an_old_path_gives_the_same_objects_as_the_new_one():
    from growthdash.core.harvest.stock import Stock

    from growthdash.analyses import fishing_summary
    from growthdash.analyses.fishing import FishingRequest, summary, yields
    from growthdash.core.fishing import stock

    assert (fishing_summary, FishingRequest, Stock) == (summary, yields.FishingRequest, stock.Stock)
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module("growthdash.core.harvest.nothing")


@pytest.mark.parametrize("verb", RECORD["flags"])
def test_every_flag_takes_what_it_took(verb):
    now = surface.flags(verb)
    for name, released in RECORD["flags"][verb].items():
        assert now[name]["nargs"] in (released["nargs"], "?"), name
        if now[name]["choices"] and released["choices"]:
            assert {*released["choices"]} <= {*now[name]["choices"]}, name


def test_every_route_answers_its_methods():
    now = surface.routes()
    for route, methods in RECORD["routes"].items():
        assert {*methods} <= {*now[route]}, route


@pytest.mark.parametrize("page", RECORD["address keys"])
def test_every_page_reads_its_address_keys(page):
    path, _, tab = page.partition("?")
    query = {key: ["1"] for key in RECORD["address keys"][page]} | parse_qs(tab)
    assert unknown_keys(path, query) == []


def arguments(command):
    """A command's flags with their values, whatever their order and spelling."""
    words = "\n".join(shlex.split(command))
    return sorted(re.sub(r"^(--[\w-]+)=", r"\1\n", words, flags=re.MULTILINE).split("\n--"))


@pytest.mark.parametrize(("address", "released"), RECORD["reproducing commands"].items())
def test_an_address_gives_the_same_command(address, released):
    assert arguments(surface.reproducing_command(*address.split("?"))) == arguments(released)


@pytest.mark.parametrize("example", RECORD["json"])
def test_every_command_gives_the_same_json(example):
    now = surface.json_of(example)
    corrected = [paths for examples, paths, _ in CORRECTED if re.match(examples, example)]
    for path, released in RECORD["json"][example].items():
        # Warnings are sentences for people, and more may be given.
        if path.startswith("/warnings/"):
            assert "/warnings/#" in now
        elif any(re.match(paths, path) for paths in corrected):
            entry = re.search(r"/\d(/|$)", path)
            assert path in now or (entry and f"{path[: entry.start()]}/#" in now), path
        elif isinstance(released, float):
            assert now[path] == pytest.approx(released, rel=1e-6, abs=1e-9), path
        else:
            assert now[path] == released, path
