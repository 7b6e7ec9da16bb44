"""A model with named parameters, and the coordinates in which its free ones are fitted."""

import dataclasses
import functools
import math
import unicodedata
from collections.abc import Callable, Iterable, Mapping

import numpy as np
from numpy.typing import ArrayLike

from growthdash.errors import InputError

# Each value ends in an axis of length one, so that it broadcasts against the ages.
Values = dict[str, np.ndarray]
Fixed = Mapping[str, float]

_RANGES = {
    "plain": (-math.inf, math.inf),
    "phase": (-math.inf, math.inf),
    "size": (0.0, math.inf),
    "positive": (0.0, math.inf),
    "log": (0.0, math.inf),
    "correlation": (-1.0, 1.0),
}


@dataclasses.dataclass(frozen=True)
class Term:
    """A parameter. `unit` is "length", "age", "1/age", "length/age" or has no dimension.

    `kind` sets its range and how it is fitted: "plain"; "log"; "positive", which is fitted as it
    is and means nothing below zero; "size", which may be zero and has no sign; "phase", a
    fraction of a year; or "correlation". Where zero is an ordinary value, `width` is the half
    width of a useless interval, as a share of a typical value in that unit.
    """

    symbol: str
    meaning: str
    unit: str
    kind: str = "plain"
    width: float | None = None

    @property
    def range(self) -> tuple[float, float]:
        return _RANGES[self.kind]


ASYMPTOTE = Term("L∞", "Mean length that old fish approach", "length", "log")
RATE = Term("K", "How fast length approaches L∞", "1/age", "log")
ORIGIN = Term("t₀", "Age at which the curve passes through length zero", "age", width=1.0)
BIRTH = Term("L₀", "Length at birth: the curve at age zero", "length", width=0.3)
# As `ASYMPTOTE` and `RATE`, for a curve that may turn out not to level off.
OPEN_ENDED = {
    "L_inf": dataclasses.replace(ASYMPTOTE, kind="positive"),
    "K": dataclasses.replace(RATE, kind="positive"),
}


@dataclasses.dataclass(frozen=True, kw_only=True)
class Form:
    """`mean` gives the expected value at some ages, or other conditions on the last axis.

    The `free` and `fixed` values are all that `complete` needs to give those that `mean` takes,
    and `derive` then adds any other of `parameters` and `derived`. `length` and `age` are typical
    values, which make the coordinates independent of the units. `season` names an amplitude and
    its phase.
    """

    model: str
    parameters: Mapping[str, Term]
    derived: Mapping[str, Term]
    free: tuple[str, ...]
    fixed: Fixed
    length: float
    age: float
    mean: Callable[[Values, np.ndarray], np.ndarray]
    complete: Callable[[Values], Values] = dict
    derive: Callable[[Values], Values] = dict
    season: tuple[str, str] | None = None

    @functools.cached_property
    def terms(self) -> dict[str, Term]:
        return {**self.parameters, **self.derived}

    @property
    def _paired(self) -> bool:
        """Whether L∞·K is fitted in place of L∞. It passes smoothly through K = 0."""
        return {"L_inf", "K"} <= {*self.free} and self.terms["K"].kind == "positive"

    def scale(self, key: str) -> float:
        """A typical value in the unit of a parameter."""
        scales = {"length": self.length, "age": self.age, "1/age": 1 / self.age}
        return (scales | {"length/age": self.length / self.age}).get(self.terms[key].unit, 1.0)

    def values(self, points: np.ndarray) -> Values:
        """What `mean` takes, for coordinates on the last axis."""
        shape = (*points.shape[:-1], 1)
        values = {key: np.full(shape, value) for key, value in self.fixed.items()}
        with np.errstate(all="ignore"):
            for place, key in enumerate(self.free):
                column, kind = points[..., place, None], self.terms[key].kind
                if kind in ("log", "correlation"):
                    column = np.exp(column) if kind == "log" else np.tanh(column)
                values[key] = off_zero(column) * self.scale(key)
            if self._paired:
                values["L_inf"] = values["L_inf"] / (values["K"] * self.age)
            return self.complete(values)

    def points(self, **guesses: ArrayLike) -> np.ndarray:
        """Coordinates for every combination of the guesses at the free parameters."""
        grid = np.meshgrid(*(np.asarray(guesses[key], float) for key in self.free), indexing="ij")
        values = {key: each.ravel() for key, each in zip(self.free, grid, strict=True)}
        if self._paired:
            values["L_inf"] = values["L_inf"] * values["K"] * self.age
        links: dict[str, Callable] = {"log": np.log, "correlation": np.arctanh}
        columns = [
            links.get(self.terms[key].kind, np.asarray)(values[key] / self.scale(key))
            for key in self.free
        ]
        return np.stack(columns, axis=-1)

    def predict(self, points: np.ndarray, where: np.ndarray) -> np.ndarray:
        """`mean`, from coordinates."""
        with np.errstate(all="ignore"):
            return self.mean(self.values(points), where)

    def reported(self, points: np.ndarray) -> np.ndarray:
        """Every one of `terms`, on the last axis. Without an asymptote, L∞ is infinite."""
        with np.errstate(all="ignore"):
            values = self.derive(self.values(points))
        if "L_inf" in values and "K" in values and "L_inf" not in self.fixed:
            values["L_inf"] = np.where(values["K"] > 0, values["L_inf"], np.inf)
        return np.concatenate(np.broadcast_arrays(*(values[key] for key in self.terms)), axis=-1)

    def tidied(self, point: np.ndarray) -> np.ndarray:
        """The same curve with its sizes positive and its phase within the year."""
        values = dict(zip(self.free, point.tolist(), strict=True))
        if self.season and self.season[1] in values:
            amplitude, phase = self.season
            values[phase] = (values[phase] + 0.5 * (values.get(amplitude, 0) < 0)) % 1
        signed = self.season[0] if self.season and self.season[1] not in values else None
        sizes = {key for key in values if self.terms[key].kind == "size"} - {signed}
        return np.array([abs(value) if key in sizes else value for key, value in values.items()])


def off_zero(values: np.ndarray) -> np.ndarray:
    """With expm1, a tiny rate gives the limit at zero to full precision."""
    return np.where(values == 0, 1e-30, values)


def plain_name(name: str) -> str:
    """One spelling for L∞, Linf and L_inf, or for t₀ and t0."""
    letters = unicodedata.normalize("NFKC", name).replace("∞", "inf").replace("_", "")
    return letters.strip().casefold()


def checked(fixed: Fixed | None, terms: Mapping[str, Term]) -> dict[str, float]:
    """The fixed values under the keys of `terms`, which are all that may be fixed."""
    keys = {plain_name(name): key for key, term in terms.items() for name in (key, term.symbol)}
    found: dict[str, float] = {}
    for name, value in (fixed or {}).items():
        if (key := keys.get(plain_name(name))) is None:
            raise InputError(f"This model has no “{name}” to fix. It has {', '.join(terms)}.")
        if found.get(key, value) != value:
            raise InputError(f"{key} is fixed at two different values. Give it once.")
        low, high = terms[key].range
        if not (low < value < high or (value == 0 and terms[key].kind == "size")):
            allowed = {0.0: "above 0", -1.0: "between −1 and 1"}.get(low, "a number")
            raise InputError(f"{key} must be {allowed}, so it cannot be fixed at {value:g}.")
        found[key] = float(value)
    if found.get("L0", -math.inf) >= found.get("L_inf", math.inf):
        raise InputError("The length at birth, L0, must be below L_inf.")
    return found


def free_keys(keys: Iterable[str], fixed: Fixed, **stand_ins: str) -> tuple[str, ...]:
    """The keys left to fit. With L0="t0", a fixed L0 settles t0."""
    settled: dict[str, str] = {}
    for key in fixed:
        if (other := settled.setdefault(stand_ins.get(key, key), key)) != key:
            raise InputError(f"{other} and {key} settle the same part of the curve. Fix only one.")
    if not (free := tuple(key for key in keys if key not in settled)):
        raise InputError("With every parameter fixed there is nothing to fit. Leave one free.")
    return free
