"""One sentence on how a table was understood."""

import math
from typing import TYPE_CHECKING

from growthdash.tables._vocabulary import measure_name

if TYPE_CHECKING:
    from growthdash.tables.fish import Fish

_UNIT_SIGNS = {"um": "µm"}


def unit_sign(unit: str) -> str:
    """A unit of length as it is printed."""
    return _UNIT_SIGNS.get(unit, unit)


def counted(fish: "Fish") -> str:
    """What a fit to these records rests on: "60 fish", or "121 lengths of 25 fish"."""
    if fish.individual is not None:
        return f"{fish.total:,.0f} lengths of {fish.animals:,.0f} fish"
    if fish.rows != "means":
        return f"{fish.total:,.0f} fish"
    means = f"{len(set(fish.row.tolist())):,} means"
    return f"{means} of {fish.animals:,.0f} fish" if "count" in fish.columns else means


def description_parts(fish: "Fish") -> dict[str, str]:
    """The parts of the sentence, by the option that corrects each."""
    who, age, has_ages = counted(fish), "age", not math.isnan(fish.age[0])
    length = measure_name(fish.columns.get("length", "")).removesuffix(" class")
    if fish.rows == "tags":
        timed = f"in {fish.age_unit}" if "liberty" in fish.columns else "from the dates"
        who, age, length = f"{who}, tagged and recaptured", f"time at liberty {timed}", "lengths"
    elif fish.rows == "one-per-fish":
        who, age = f"{who}, each on several rows", "age at capture"
    elif fish.rows == "series":
        who += ", each fish on several rows"
    elif fish.rows == "means":
        length = f"mean {length}"
    elif "age" not in fish.columns and has_ages:
        who += ", counted in an age-length key"
    elif "count" in fish.columns:
        who += f", counted by “{fish.columns['count']}”"
    elif fish.weight is None:
        who += ", one on each row"
    if fish.weight is not None and fish.fish_in_means is None:
        who += ", with sampling weights"
    unit = f" in {unit_sign(fish.unit)}" if fish.unit else ", unit not stated"
    unit += ", with its spread" * ("spread" in fish.columns)
    parts = {"rows": who}
    age += f" in {fish.age_unit}" * (fish.rows != "tags")
    parts |= {"age_unit": age} if has_ages else {"age_column": "no ages"}
    has_lengths = "length" in fish.columns
    return parts | ({"unit": f"{length}{unit}"} if has_lengths else {"length_column": "no lengths"})
