"""The five curves, as members of one family (Schnute 1981).

With u the age scaled from 0 at the youngest to 1 at the oldest fish,

    L^b = L1^b + (L2^b - L1^b) (1 - e^(-A u)) / (1 - e^(-A)).

b = 1 is von Bertalanffy, b = 0 Gompertz and b = -1 logistic. Fitting uses the *coordinates*
(L1, L2, A, b), which stay well determined when the asymptote lies far outside the data or does
not exist. L1 and L2 are logarithms, except for von Bertalanffy, whose L1 may be negative.
Arrays of coordinates or parameters hold one curve on their last axis.
"""

import dataclasses

import numpy as np

from growthdash.errors import InputError

ERRORS = ("additive", "multiplicative")

# Past these limits on A and b a curve is a corner or a step, and no longer changes.
_COORDINATE_LIMITS = np.array([np.inf, np.inf, 60.0, 10.0])


@dataclasses.dataclass(frozen=True)
class CurveParameter:
    """A fitted parameter. `unit` is "length", "age", "1/age" or empty."""

    symbol: str
    meaning: str
    unit: str


@dataclasses.dataclass(frozen=True)
class Curve:
    """A growth curve. `equation` is LaTeX; `power` is b, or None where b is estimated."""

    title: str
    equation: str
    parameters: dict[str, CurveParameter]
    power: float | None

    @property
    def asymptotic(self) -> bool:
        """Whether the parameters describe an approach to an asymptotic length."""
        return "L_inf" in self.parameters

    @property
    def limits(self) -> np.ndarray:
        """The largest absolute value of each coordinate."""
        return _COORDINATE_LIMITS[: len(self.parameters)]

    def lengths(
        self, coordinates: np.ndarray, ages: np.ndarray, age_range: tuple[float, float]
    ) -> np.ndarray:
        """Length at each age, by the equation of Schnute (1981) at the head of this module.

        Args:
            coordinates: (L1, L2, A) or (L1, L2, A, b), as in a fit's `coordinates`.
            ages: They replace the coordinates on the last axis of the result.
            age_range: The two ages at which the length is L1 and L2.

        >>> curve = CURVES["von-bertalanffy"]
        >>> curve.lengths(np.array([100, 400, 2.0]), np.array([1, 3, 5]), (1, 5)).round().tolist()
        [100.0, 319.0, 400.0]
        """
        first, last, rate, power = (column[..., None] for column in self._columns(coordinates))
        scaled_age = (ages - age_range[0]) / (age_range[1] - age_range[0])
        with np.errstate(all="ignore"):
            progress = np.expm1(-rate * scaled_age) / np.expm1(-rate)
            return self._between(first, last, power, progress)

    def to_parameters(self, coordinates: np.ndarray, age_range: tuple[float, float]) -> np.ndarray:
        """The reported parameters. Without an asymptote, L∞ is infinite and t0 may be NaN.

        The arguments are those of `lengths`. K is A divided by the span of `age_range`.

        >>> curve = CURVES["von-bertalanffy"]
        >>> curve.to_parameters(np.array([100, 400, 2.0]), (1, 5)).round(2).tolist()
        [446.96, 0.5, 0.49]
        """
        first, last, rate, power = self._columns(coordinates)
        youngest, span = age_range[0], age_range[1] - age_range[0]
        with np.errstate(all="ignore"):
            if not self.asymptotic:
                return np.stack([np.exp(first), np.exp(last), rate / span, power], axis=-1)
            limit = self._between(first, last, power, -1 / np.expm1(-rate))
            if self.power == 1:
                shortfall = 1 - first / limit
            else:
                shortfall = -np.expm1(power * (first - np.log(limit))) / power
            t0 = youngest + span * np.log(shortfall) / rate
        columns = [np.where(rate > 0, limit, np.inf), rate / span, t0, power]
        return np.stack(columns[: len(self.parameters)], axis=-1)

    def lengths_from_parameters(
        self, parameters: np.ndarray, ages: np.ndarray, age_range: tuple[float, float]
    ) -> np.ndarray:
        """Length at each age, by this curve's `equation`.

        The curves with an asymptote are cases of that of Richards (1959),

            L(t) = L∞ · (1 − b · exp(−K (t − t0)))^(1/b)

        Args:
            parameters: In the order of `self.parameters`. L∞ is a length, t0 an age, and K is per
                unit of age.
            ages: They replace the parameters on the last axis of the result.
            age_range: The ages of Schnute's L1 and L2. The other curves ignore it.

        >>> curve, values = CURVES["logistic"], np.array([500, 0.3, 2.0])
        >>> curve.lengths_from_parameters(values, np.array([2, 10]), (0, 1)).round().tolist()
        [250.0, 458.0]
        """
        with np.errstate(all="ignore"):
            if not self.asymptotic:
                scale = np.array([age_range[1] - age_range[0], 1.0])
                parts = [np.log(parameters[..., :2]), parameters[..., 2:] * scale]
                return self.lengths(np.concatenate(parts, axis=-1), ages, age_range)
            limit, rate, t0, power = (column[..., None] for column in self._columns(parameters))
            decay = np.exp(-rate * (ages - t0))
            if self.power == 1:
                return limit * (1 - decay)
            return limit * np.exp(np.log1p(np.maximum(-power * decay, -1)) / power)

    def _columns(self, values: np.ndarray) -> tuple[np.ndarray, ...]:
        power = values[..., 3] if self.power is None else np.full(values.shape[:-1], self.power)
        return values[..., 0], values[..., 1], _off_zero(values[..., 2]), _off_zero(power)

    def _between(
        self, first: np.ndarray, last: np.ndarray, power: np.ndarray, progress: np.ndarray
    ) -> np.ndarray:
        if self.power == 1:
            return first + (last - first) * progress
        gain = np.maximum(progress * np.expm1(power * (last - first)), -1)
        return np.exp(first + np.log1p(gain) / power)


def _off_zero(values: np.ndarray) -> np.ndarray:
    """With expm1 and log1p, a tiny A or b gives the limit at zero to full precision."""
    return np.where(values == 0, 1e-30, values)


def _asymptotic_parameters(t0_meaning: str) -> dict[str, CurveParameter]:
    return {
        "L_inf": CurveParameter("L∞", "Mean length that old fish approach", "length"),
        "K": CurveParameter("K", "How fast length approaches L∞", "1/age"),
        "t0": CurveParameter("t₀", t0_meaning, "age"),
    }


_SHAPE = CurveParameter("b", "Shape: 1 is von Bertalanffy, 0 Gompertz, −1 logistic", "")

CURVES = {
    "von-bertalanffy": Curve(
        "von Bertalanffy",
        r"L(t) = L_\infty \left(1 - e^{-K(t - t_0)}\right)",
        _asymptotic_parameters("Age at which the curve passes through length zero"),
        power=1.0,
    ),
    "gompertz": Curve(
        "Gompertz",
        r"L(t) = L_\infty \exp\left(-e^{-K(t - t_0)}\right)",
        _asymptotic_parameters("Age of fastest growth, at 37% of L∞"),
        power=0.0,
    ),
    "logistic": Curve(
        "Logistic",
        r"L(t) = L_\infty / \left(1 + e^{-K(t - t_0)}\right)",
        _asymptotic_parameters("Age of fastest growth, at half of L∞"),
        power=-1.0,
    ),
    "richards": Curve(
        "Richards",
        r"L(t) = L_\infty \left(1 - b\,e^{-K(t - t_0)}\right)^{1/b}",
        _asymptotic_parameters("Position of the curve: the age of fastest growth if b < 1")
        | {"b": _SHAPE},
        power=None,
    ),
    "schnute": Curve(
        "Schnute",
        r"L(t) = \left(L_1^b + (L_2^b - L_1^b)"
        r"\frac{1 - e^{-a(t - t_1)}}{1 - e^{-a(t_2 - t_1)}}\right)^{1/b}",
        {
            "L1": CurveParameter("L₁", "Mean length at the youngest age sampled", "length"),
            "L2": CurveParameter("L₂", "Mean length at the oldest age sampled", "length"),
            "a": CurveParameter("a", "How fast growth slows; no asymptote if ≤ 0", "1/age"),
            "b": _SHAPE,
        },
        power=None,
    ),
}


def check_choice(model: str, error: str) -> None:
    """Raise an `InputError` unless `model` and `error` are known names."""
    if model not in CURVES:
        raise InputError(f"There is no curve '{model}'. Choose from {', '.join(CURVES)}.")
    if error not in ERRORS:
        raise InputError(f"The error must be {' or '.join(ERRORS)}, not '{error}'.")


def on_error_scale(lengths: np.ndarray, error: str) -> np.ndarray:
    """Lengths on the scale on which errors are Gaussian; NaN where there is no logarithm."""
    with np.errstate(all="ignore"):
        return np.log(lengths) if error == "multiplicative" else lengths
