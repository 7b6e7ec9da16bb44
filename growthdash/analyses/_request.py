"""A request is a page's address, a command's arguments, a job's payload and a cache key.

Its fields are options (see `core/_options.py`), or parts: dataclasses with options of their own.
All of them share one flat set of keys. Parts that have a key in common all take its value.
"""

import dataclasses
import functools
from collections.abc import Collection, Mapping, Sequence
from typing import Any, ClassVar, Self, TypeVar
from urllib.parse import urlencode

from growthdash.analyses._quoting import command_line
from growthdash.analyses._source import Source
from growthdash.core._options import Number, Option, Switch
from growthdash.core.parameters import Validated, flag
from growthdash.errors import InputError

Query = dict[str, list[str]]
Texts = Mapping[str, Sequence[str]]
_R = TypeVar("_R", bound="Request")
# The key whose value a command takes first, and without a flag.
FILE = "data"


class Request(Validated):
    """The base of frozen dataclasses whose fields are options.

    A subclass names its command as `verb`, and as `stated` the keys that its command line gives
    even at their defaults.
    """

    _verb: ClassVar[str] = ""
    _always: ClassVar[tuple[str, ...]] = ()

    def __init_subclass__(cls, verb: str = "", stated: tuple[str, ...] = ()) -> None:
        cls._verb, cls._always = verb or cls._verb, stated or cls._always

    @classmethod
    def from_query(cls, query: Texts, *, paths: bool = False) -> Self:
        """The default request, `updated` with a query."""
        return cls().updated(query, paths=paths)

    def updated(self, query: Texts, *, paths: bool = False) -> Self:
        """This request with the values in a query; other keys are ignored.

        A file must be an example or an upload, unless `paths` are allowed. Never allow them for
        a query that came from a browser.
        """
        given = {key: [*map(str, query[key])] for key in options(self) if query.get(key)}
        for key, option in options(self).items():
            if isinstance(option, Source) and key in given and not paths:
                option.refuse_path(given[key][-1])
        return _replaced(self._starting_point(given), given)

    def to_query(self) -> Query:
        """The values for an address, without those that are defaults."""
        return changes(self)

    def command(self) -> str:
        """The command line that gives the same result, in the folder that has the user's files."""
        return command_line(["growthdash", *self._verb.split(), *arguments(self)])

    def _starting_point(self, query: Texts) -> Self:
        """What the query's values are changes to. Redefine it if one key sets others' defaults."""
        return self

    def _stated(self) -> Collection[str]:
        return self._always


@dataclasses.dataclass(frozen=True)
class _Part:
    """A field and its options. Unless it is `nested`, it holds pairs of keys and values."""

    options: dict[str, Option]
    nested: bool


def part(default: Any, *, without: Collection[str] = ()) -> Any:
    """A field for a part that has a default of its own, or keeps some of its keys to itself."""
    return dataclasses.field(default=default, metadata={"without": without})


def spread(own: Mapping[str, Option], default: Any = tuple) -> Any:
    """A field for several options, held as pairs of keys and values; `default` is a factory."""
    keyed = {key: dataclasses.replace(option, key=key) for key, option in own.items()}
    return dataclasses.field(default_factory=default, metadata={"spread": keyed})


def options(owner: Any) -> Mapping[str, Option]:
    """Every option of a request or a part, or of its class, by key and in the order declared."""
    return _options(_class(owner))


def values(owner: Any) -> dict[str, Any]:
    """Every option's value, by key."""
    found: dict[str, Any] = {}
    for name, entry in _fields(_class(owner)).items():
        held = getattr(owner, name)
        if isinstance(entry, Option):
            found.setdefault(entry.key, held)
        else:
            inner = values(held) if entry.nested else dict(held)
            for key in entry.options:
                found.setdefault(key, inner.get(key))
    return found


def texts(owner: Any) -> Query:
    """Every option's value as an address has it."""
    own = options(owner)
    return {key: own[key].texts(value) for key, value in values(owner).items()}


def as_query(owner: Any, given: Mapping[str, Any]) -> Query:
    """The query for values that come from Python or from controls. Other keys are ignored."""
    own = options(owner)
    return {key: found for key in own if key in given and (found := own[key].given(given[key]))}


def with_values(request: _R, given: Mapping[str, Any]) -> _R:
    """`updated`, for values in place of their text."""
    return request.updated(as_query(request, given))


def changes(request: Request, base: Request | None = None, stated: Collection[str] = ()) -> Query:
    """The query that turns `base` into `request`. The `stated` keys are in it in any case."""
    own, held, base = options(request), values(request), base or _default(_class(request))

    def against(other: Request) -> Query:
        theirs, query = values(other), {}
        for key, value in held.items():
            if key in stated or value != theirs[key]:
                written = own[key].texts(value)
                if written and (key in stated or written != own[key].texts(theirs[key])):
                    query[key] = written
        return query

    query = against(base)
    start = base._starting_point(query)
    return query if start is base else against(start)


def packed(request: Request, base: Request | None = None, stated: Collection[str] = ()) -> str:
    """A request as the value of one key in another's address."""
    return urlencode(changes(request, base, stated), doseq=True)


def accepted(base: _R, query: Texts) -> tuple[_R, list[str]]:
    """`base` with as much of an address as can be used, and a message for each part that cannot."""
    own = options(base)
    problems: list[str] = []
    waiting = {key: _usable(own[key], query[key], problems) for key in own if query.get(key)}
    try:
        return base.updated(waiting), problems
    except InputError:
        pass
    # A value may be refused only because another has not been taken yet, so try until none is.
    taken: Query = {}
    refused: dict[str, InputError] = {}
    while len(refused) < len(waiting):
        waiting, refused = {key: waiting[key] for key in refused or waiting}, {}
        for key in waiting:
            try:
                base.updated(taken | {key: waiting[key]})
                taken[key] = waiting[key]
            except InputError as error:
                refused[key] = error
        if not refused:
            break
    request = base.updated(taken)
    kept = texts(request)
    for key, refusal in sorted(refused.items()):
        outcome = f"Using {kept[key][-1]} instead." if any(kept[key]) else "It is ignored."
        problems.append(f"In the address: {refusal} {outcome}")
    return request, problems


def arguments(request: Request) -> list[str]:
    """The words of a request's command line that follow the verb."""
    own, words = options(request), []
    query = changes(request, stated={FILE, *request._stated()})
    for key in sorted(query, key=lambda key: key != FILE):
        option = own[key]
        for text in query[key]:
            word = option.word(text) if isinstance(option, Source) else text
            if key == FILE:
                words.append(word)
            elif isinstance(option, Switch):
                words.append(flag(key if text == "1" else f"no_{key}"))
            else:
                words += [f"{flag(key)}={word}"] if word.startswith("-") else [flag(key), word]
    return words


def _usable(option: Option, given: Sequence[str], problems: list[str]) -> list[str]:
    """The entries of a repeatable option stand or fall one by one."""
    if not option.repeatable:
        if len(set(given)) > 1:
            problems.append(f"The address gives {option.key} more than once. The last one is used.")
        return list(given)
    kept, errors = [], []
    for text in given:
        try:
            option.read(text)
            kept.append(text)
        except InputError as error:
            errors.append(f"In the address: {error}")
    problems += errors[:5]
    if option.most is not None and len(kept) > option.most:
        problems.append(
            f"The address has {len(kept):,} {option.label.lower()}. "
            f"Only the first {option.most} are kept."
        )
    return kept[: option.most]


def _class(owner: Any) -> type:
    return owner if isinstance(owner, type) else type(owner)


@functools.cache
def _default(kind: type) -> Request:
    return kind()


@functools.cache
def _fields(kind: type) -> dict[str, Option | _Part]:
    found: dict[str, Option | _Part] = {}
    for field in dataclasses.fields(kind):
        notes, key = field.metadata, field.metadata.get("key") or field.name
        if "parameter" in notes:
            found[field.name] = Number.of(notes["parameter"], key=key)
        elif "option" in notes:
            found[field.name] = dataclasses.replace(notes["option"], key=key)
        elif "spread" in notes:
            found[field.name] = _Part(notes["spread"], nested=False)
        elif dataclasses.is_dataclass(inner := getattr(kind(), field.name)):
            hidden = notes.get("without", ())
            shown = {key: each for key, each in options(inner).items() if key not in hidden}
            found[field.name] = _Part(shown, nested=True)
        else:
            raise TypeError(f"{kind.__name__}.{field.name} is not declared as an option.")
    return found


@functools.cache
def _options(kind: type) -> dict[str, Option]:
    found: dict[str, Option] = {}
    for entry in _fields(kind).values():
        for option in [entry] if isinstance(entry, Option) else entry.options.values():
            found.setdefault(option.key, option)
    return found


def _replaced(owner: Any, query: Texts) -> Any:
    changed = {}
    for name, entry in _fields(_class(owner)).items():
        if isinstance(entry, Option):
            if entry.key in query:
                changed[name] = entry.parse(query[entry.key])
        elif own := {key: query[key] for key in entry.options if key in query}:
            held = getattr(owner, name)
            if entry.nested:
                changed[name] = _replaced(held, own)
            else:
                pairs = dict(held) | {key: entry.options[key].parse(own[key]) for key in own}
                changed[name] = tuple((key, pairs[key]) for key in entry.options if key in pairs)
    return dataclasses.replace(owner, **changed) if changed else owner
