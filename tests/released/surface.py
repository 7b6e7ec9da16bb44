"""What a release offers to programs, and the script that records it.

To record a release, run this file with that release's checkout as the working folder:

    PYTHONPATH=. python path/to/surface.py path/to/COMMIT.json
"""

import argparse
import ast
import contextlib
import dataclasses
import enum
import importlib
import inspect
import io
import json
import shlex
import sys
from pathlib import Path
from unittest import mock
from urllib.parse import parse_qs

EXAMPLES = [
    "inspect simulated_survey",
    "inspect simulated_sample --where Sex=F --ages 1-8 --convert-to cm",
    "fit simulated_sample",
    "fit simulated_sample --model gompertz --error multiplicative --compare Sex --bootstrap",
    "fit simulated_survey --model cohort-yearly --maximum-length 780 --jackknife",
    "fit simulated_survey --model cohort-constant --age-breaks 4,7 --no-shrink",
    "equilibrium --phi 0.7 --zeta 0.1",
    "simulate --phi 0.7 --zeta 0.1",
    "simulate --season-amplitude 0.3 --days 3000 --fixed-fecundity",
    "hopf --phi 0.7 --zeta 0.1",
    "harvest",
    "harvest --stock sole --phi 1 --effort 2 --larval-limit --l-landing 250",
    "selection --phi 0.5 --zeta 0.8",
    "selection --phi 0.5 --zeta 0.8 --cost 0.4 --cost-trend falling --cost-kind maintenance",
    "evolve --phi 0.55 --zeta 0.55 --days 500 --check-pruning",
    "stocks simulated_stocks --cpue simulated_stocks_cpue",
    "traits simulated_trajectories",
    "traits simulated_trajectories --maintenance estimate --include unflagged",
    "traits --performance --simulated-fish 40 --noise 0.1",
    "ecogenetic --replicates 1 --scale 0.05 --years 120",
    "ecogenetic --preset printed --replicates 1 --scale 0.05 --years 120 --mesh 9",
    "allocation",
    "allocation --maintenance scaled --intake-exponent 0.8 --by-age",
]
_READING = "where=Sex=F&ages=1-8&years=2001-&unit=mm&convert_to=cm&count_column=none&sheet=-a b"
# What each reader of addresses is called, and addresses for it.
ADDRESSES = {
    "growth": [
        "model=gompertz&error=multiplicative&compare=Sex&bootstrap=1&data=simulated_sample",
        "model=cohort-yearly&no_shrink=1&age_breaks=4,7&maximum_length=780.5&jackknife=1",
        f"model=logistic&{_READING}&group_column=A&group_column=B&class_position=lower",
        "model=cohort-constant&cpue=simulated_stocks_cpue&weighting=inverse-cpue&decimal_mark=,",
    ],
    "stocks": ["", "data=simulated_stocks&area_column=Area&length_weight=Cod=0.007,3.1&where=A=1"],
    "dynamics": ["", "phi=0.2&nu=0.2&days=900&season_amplitude=0.4&fixed_fecundity=1"],
    "hopf": ["phi=0.2&K=2&nu=0.2"],
    "selection": ["phi=0.55&zeta=0.55", "phi=0.2&K=2&cost=0.4&cost_kind=maintenance"],
    "evolve": ["phi=0.2&cost=0.1&days=900&pruning=4&check_pruning=1&season_amplitude=0.1"],
    "fishing": ["", "stock=sole&phi=1&effort=2&l_landing=250&larval_limit=1"],
    "traits": [
        "",
        "maintenance=estimate&investment=4=90 5=160&exponent=2/3&t_mat_max=7&preparation=2",
        "maintenance=0.47&id_column=A&id_column=B&group_column=none&where=Sex=F&age_unit=days",
    ],
    "performance": ["", "noise=0.3&exponent=2/3&seed=4"],
    "ecogenetic": ["", "mesh=9&years=150&replicates=2"],
    "allocation": ["", "c=0.2&maintenance=scaled&intake_exponent=0.8"],
}
_LISTED = 3


def reproducing_command(kind, address):
    """The command for an address, found by way of released names only."""
    from growthdash.analyses.allocation.request import AllocationRequest
    from growthdash.analyses.hopf import Spectrum
    from growthdash.analyses.traits.performance import PerformanceRequest
    from growthdash.analyses.traits.request import TraitsRequest
    from growthdash.pages.dynamics.state import unpin

    from growthdash.analyses.growth.request import GrowthRequest
    from growthdash.analyses.stocks.request import StocksRequest
    from growthdash.pages.controls import values_from_query
    from growthdash.pages.evolution.simulation_state import unpack
    from growthdash.pages.fishing import state as fishing
    from growthdash.pages.life_history.ecogenetic import state as ecogenetic

    query = parse_qs(address)
    empty = {"roots": None, "required_resource": None, "points": ()}
    return {
        "growth": lambda: GrowthRequest.from_query(query),
        "stocks": lambda: StocksRequest.from_query(query),
        "dynamics": lambda: unpin(address)[0],
        "hopf": lambda: Spectrum(model=unpin(address)[0].model, **empty),
        "selection": lambda: unpack(address).start,
        "evolve": lambda: unpack(address),
        "fishing": lambda: fishing.from_query(query)[0],
        "traits": lambda: TraitsRequest.from_query(query),
        "performance": lambda: PerformanceRequest.from_query(query),
        "ecogenetic": lambda: ecogenetic.to_request(
            values_from_query(ecogenetic.PARAMETERS, query)[0]
        ),
        "allocation": lambda: AllocationRequest.from_values(
            {key: float(text) if text[0].isdigit() else text for key, (text,) in query.items()}
        ),
    }[kind]().command()


def signature(function):
    """Each parameter as `name kind`, followed by ` =` if it may be left out."""
    function = getattr(function, "py_func", function)
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    return [f"{p.name} {p.kind.name}{' =' * (p.default is not p.empty)}" for p in parameters]


def flags(verb):
    """A command's arguments, with how many words each takes and which it allows."""
    from growthdash.cli import main

    with (
        mock.patch.object(argparse.ArgumentParser, "parse_args", autospec=True) as parse,
        contextlib.suppress(StopIteration),
    ):
        parse.side_effect = StopIteration
        main([verb])
    commands = parse.call_args.args[0]._subparsers._group_actions[0].choices
    return {
        name: {"nargs": action.nargs, "choices": action.choices and list(action.choices)}
        for action in commands[verb]._actions
        for name in action.option_strings or ["FILE"]
    }


def json_of(example):
    """A command's JSON as one value for each path. Of a list, the length and first few are kept."""
    from growthdash.cli import main

    with contextlib.redirect_stdout(io.StringIO()) as output:
        assert main([*shlex.split(example), "--json"]) == 0
    found = {}

    def walk(path, value):
        if isinstance(value, dict):
            for key, entry in value.items():
                walk(f"{path}/{key}", entry)
        elif isinstance(value, list):
            found[f"{path}/#"] = len(value)
            for index, entry in enumerate(value[:_LISTED]):
                walk(f"{path}/{index}", entry)
        else:
            found[path] = value

    walk("", json.loads(output.getvalue()))
    return found


def routes():
    """Each route's methods."""
    from growthdash import dashboard

    with mock.patch.object(dashboard, "warm_up"):
        rules = dashboard.create_app().server.url_map.iter_rules()
    return {rule.rule: sorted(rule.methods) for rule in rules}


def _names():
    modules = {}
    for file in sorted(Path("growthdash").rglob("*.py")):
        parts = file.with_suffix("").parts
        parts = parts[:-1] if parts[-1] == "__init__" else parts
        if not any(part.startswith("_") for part in parts):
            module = importlib.import_module(".".join(parts))
            own = {*_defined(ast.parse(file.read_bytes())), *getattr(module, "__all__", ())}
            modules[module.__name__] = {
                path: described
                for name in sorted(own)
                if not name.startswith("_")
                for path, described in _described(name, getattr(module, name))
            }
    return modules


def _defined(tree):
    for node in tree.body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            for target in getattr(node, "targets", None) or [node.target]:
                yield from (each.id for each in ast.walk(target) if isinstance(each, ast.Name))
        elif isinstance(node, ast.ImportFrom):
            yield from (alias.name for alias in node.names if alias.asname == alias.name)


def _described(name, value):
    ours = str(getattr(value, "__module__", "")).startswith("growthdash")
    yield name, signature(value) if ours and not isinstance(value, enum.EnumType) else None
    if ours and isinstance(value, type):
        bases = [base for base in value.__mro__ if base.__module__.startswith("growthdash")]
        fields = dataclasses.fields(value) if dataclasses.is_dataclass(value) else ()
        members = {member for base in bases for member in vars(base)} - {f.name for f in fields}
        for member in sorted(each for each in members if not each.startswith("_")):
            yield f"{name}.{member}", signature(getattr(value, member))


def _address_keys():
    from growthdash.pages import address_keys as keys

    tabs = {f"/life-history?tab={tab}": own for tab, own in keys._LIFE_HISTORY.items()}
    return {page: sorted({*own, *keys.LESSON_KEYS}) for page, own in (keys._PAGES | tabs).items()}


def _record():
    verbs = ["serve", "worker", *dict.fromkeys(example.split()[0] for example in EXAMPLES)]
    return {
        "names": _names(),
        "flags": {verb: flags(verb) for verb in verbs},
        "routes": routes(),
        "address keys": _address_keys(),
        "reproducing commands": {
            f"{kind}?{address}": reproducing_command(kind, address)
            for kind, addresses in ADDRESSES.items()
            for address in addresses
        },
        "json": {example: json_of(example) for example in EXAMPLES},
    }


if __name__ == "__main__":
    sections = (
        f"{json.dumps(title)}: {{\n"
        + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in entries.items())
        + "\n}"
        for title, entries in _record().items()
    )
    Path(sys.argv[1]).write_text("{\n" + ",\n".join(sections) + "\n}\n", encoding="utf-8")
