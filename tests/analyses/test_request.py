"""Every request survives its address and its command line, whatever its options hold."""

import dataclasses
import importlib
import math
import pkgutil
import random
import shlex
from urllib.parse import parse_qs, urlencode

import pytest

import growthdash
from growthdash import cli
from growthdash.analyses import _request
from growthdash.analyses._request import Request, accepted, changes, options, with_values
from growthdash.analyses._source import Source
from growthdash.analyses.dataset import Dataset
from growthdash.analyses.fishing.stocks import published_stocks
from growthdash.analyses.fishing.yields import FishingRequest
from growthdash.analyses.life_history.allocation.request import AllocationRequest
from growthdash.analyses.population.dynamics import DynamicsRequest
from growthdash.commands import _flags, _registry
from growthdash.core import _options as kinds
from growthdash.core.parameters import declared
from growthdash.core.population.model import Model
from growthdash.errors import InputError
from growthdash.tables import _options as table_kinds

WORDS = ["Sex", "Länge (mm)", "-a b", "it's", "a&b=c", "50% +1", "漢字", "$HOME", "#1;2", "x,y"]


def request_classes():
    for module in pkgutil.walk_packages(growthdash.__path__, "growthdash."):
        if module.name.split(".")[1] in ("analyses", "pages", "commands"):
            importlib.import_module(module.name)
    found, waiting = [], [Request]
    while waiting:
        waiting += (children := waiting.pop().__subclasses__())
        found += [each for each in children if each.__module__.startswith("growthdash")]
    return sorted(found, key=name)


def name(kind):
    return f"{kind.__module__.removeprefix('growthdash.')}.{kind.__name__}"


def any_value(option, chance):
    """One value, or its text, of any kind of option. A kind not known here needs an `example`."""
    size = 10 ** chance.uniform(-7, 3)
    if isinstance(option, kinds.Number):
        each = option.parameter
        value = chance.choice([each.low, each.high, *[chance.uniform(each.low, each.high)] * 4])
        return math.floor(value) if each.whole else value
    if isinstance(option, kinds.Choice):
        return chance.choice(list(option.choices))
    if isinstance(option, kinds.Switch):
        return chance.random() < 0.5
    if isinstance(option, kinds.Size):
        return size
    if isinstance(option, kinds.Numbers):
        return chance.choice([sorted(chance.random() for _ in range(2)), option.example])
    if isinstance(option, Source):
        return chance.choice(list(option.examples))
    if isinstance(option, table_kinds.Span):
        return chance.choice([(size, 2 * size), (None, size), (size, None)])
    if isinstance(option, table_kinds.Conditions):
        return chance.choice(WORDS[:4]), chance.choice(WORDS)
    if isinstance(option, table_kinds.Column):
        return chance.choice([*WORDS, "none"])
    if type(option) in (kinds.Option, table_kinds.Header):
        return chance.choice(WORDS)
    own = {
        "_AxisOption": [key + end for key in declared(Model) for end in ("", ":linear")],
        "_Maintenance": ["estimate", chance.uniform(0.01, 9)],
        "_Investment": [{size: 1 / size, 2e3: 5}],
        "_Constants": [
            (chance.choice(WORDS), (chance.uniform(0.005, 0.02), chance.uniform(2.5, 3)))
        ],
    }
    return chance.choice(own.get(type(option).__name__) or [option.example])


def random_requests(kind, count=40):
    """Requests made a key at a time, passing over values that do not go with the others."""
    chance, changed = random.Random(name(kind)), set()
    for turn in range(count):
        request = kind()
        keys = list(options(kind))
        for key in chance.sample(
            keys, len(keys) if turn % 2 else chance.randint(0, min(3, len(keys)))
        ):
            option = options(kind)[key]
            value = any_value(option, chance)
            value = [value, any_value(option, chance)] if option.repeatable else value
            try:
                request = with_values(request, {key: value})
                changed.add(key)
            except InputError:
                pass
        yield request
    assert changed == set(options(kind)), "some options were never given a value"


CLASSES = request_classes()
COMMANDED = [kind for kind in CLASSES if kind._verb or kind is Dataset]


def test_every_class_that_is_called_a_request_is_one():
    modules = [importlib.import_module(each) for each in {kind.__module__ for kind in CLASSES}]
    called = {v for m in modules for k, v in vars(m).items() if k.endswith("Request")} - {Request}
    assert called <= set(COMMANDED)
    assert len(called) >= 15


@pytest.mark.parametrize("kind", CLASSES, ids=name)
def test_a_request_survives_its_address(kind):
    for request in random_requests(kind):
        query = parse_qs(urlencode(request.to_query(), doseq=True))
        assert kind.from_query(query) == request
        assert accepted(kind(), query) == (request, [])


@pytest.mark.parametrize("kind", COMMANDED, ids=name)
def test_a_request_survives_its_command_line(kind):
    verb = kind._verb.split()[0] if kind._verb else "inspect"
    parser, command = cli._parser(verb), _registry.load(verb)
    for request in random_requests(kind):
        words = shlex.split(request.command())[1:] if kind._verb else [verb, *request.arguments()]
        parsed = command.request(_flags.flag_query(parser.parse_args(words), command))
        # A command may serve several requests, which are then its parts.
        assert request in (parsed, *vars(parsed).values()), request.command()


def test_one_declaration_gives_the_address_the_flag_and_the_check():
    @dataclasses.dataclass(frozen=True, kw_only=True)
    class Trial(Request, verb="try"):
        model: Model = dataclasses.field(default_factory=Model)
        shape: str = kinds.choice("Shape", ["round", "flat"])
        twice: bool = kinds.switch("Twice")
        age_breaks: tuple[float, ...] = kinds.numbers("Age groups")

    trial = Trial(model=Model(phi=0.1 + 0.2), shape="flat", twice=True, age_breaks=(4, 7.5))
    assert trial.to_query() == {
        "phi": ["0.30000000000000004"],
        "shape": ["flat"],
        "twice": ["1"],
        "age_breaks": ["4,7.5"],
    }
    assert trial.command() == (
        "growthdash try --phi 0.30000000000000004 --shape flat --twice --age-breaks 4,7.5"
    )
    with pytest.raises(InputError, match="shape must be round or flat, not square"):
        Trial(shape="square")


def test_a_field_that_is_not_declared_is_refused():
    @dataclasses.dataclass(frozen=True)
    class Careless(Request):
        colour: str = "red"

    with pytest.raises(TypeError, match=r"Careless\.colour is not declared"):
        Careless().to_query()


def test_an_address_is_refused_a_key_at_a_time():
    query = parse_qs("phi=7&zeta=0.3&days=soon&fixed_fecundity=yes&K=2&K=3")
    request, problems = accepted(DynamicsRequest(), query)
    assert request == DynamicsRequest(model=Model(zeta=0.3, K=3))
    assert sorted(problems) == [
        "In the address: days (simulated time) must be a number from 100 to 50000 d, not 'soon'. "
        "Using 5000 instead.",
        "In the address: fixed_fecundity must be one of 0, 1, not “yes”. Using 0 instead.",
        "In the address: phi (growth plasticity) must be a number from 0 to 1, not 7.0. "
        f"Using {Model().phi:g} instead.",
        "The address gives K more than once. The last one is used.",
    ]


def test_a_value_that_needs_a_later_one_is_kept_beside_a_bad_key():
    high = AllocationRequest().region.c_max
    query = {"c_min": [f"{high * 1.1}"], "c_max": [f"{high * 1.2}"], "rho": ["x"]}
    request, problems = accepted(AllocationRequest(), query)
    assert (request.region.c_min, request.region.c_max, len(problems)) == (
        high * 1.1,
        high * 1.2,
        1,
    )


def test_a_published_stock_sets_the_defaults_of_the_other_keys():
    sole = FishingRequest.from_query({"stock": ["sole"], "l_landing": ["251"]})
    assert sole.stock == dataclasses.replace(published_stocks()["sole"], l_landing=251)
    assert sole.to_query() == {"stock": ["sole"], "l_landing": ["251"]}


def test_a_page_may_have_defaults_of_its_own():
    opening = DynamicsRequest(model=Model(phi=0.55))
    assert changes(opening, opening) == {}
    assert opening.updated(changes(DynamicsRequest(), opening)) == DynamicsRequest()


@pytest.mark.parametrize("kind", CLASSES, ids=name)
def test_no_address_can_name_a_file_on_the_server(kind):
    sources = [key for key, option in options(kind).items() if isinstance(option, Source)]
    assert len(sources) >= (_request.FILE in options(kind))
    for key in sources:
        for path in (__file__, "README.md"):
            with pytest.raises(InputError, match="example nor an uploaded file"):
                kind.from_query({key: [path]})
            assert accepted(kind(), {key: [path]})[0] == kind()
