"""What every methods paragraph says: which fish were used, how they were read, and by what."""

from collections.abc import Iterable

import numpy as np

from growthdash import __version__
from growthdash.analyses.dataset import Dataset
from growthdash.tables._description import counted, unit_sign
from growthdash.tables._options import condition_text
from growthdash.tables.fish import Fish


def paragraph(sentences: Iterable[str]) -> str:
    """The sentences that are not empty, and the software."""
    return " ".join([*filter(None, sentences), f"The analysis used growthdash {__version__}."])


def data_sentences(dataset: Dataset, fish: Fish, columns: dict[str, str]) -> list[str]:
    """The sample, its `columns` by role, what was left out, and each correction in reading it."""
    roles = (f"{role.replace('_', ' ')} “{header}”" for role, header in columns.items())
    reasons = "; ".join(f"{reason}: {rows:,}" for reason, rows in fish.left_out.items())
    return [
        f"We analysed {counted(fish)} from “{dataset.name}”, with {_extent(fish)}.",
        f"The columns used were {', '.join(roles)}.",
        _selection(dataset),
        f"Some rows were left out ({reasons})." * bool(reasons),
        *fish.notes,
    ]


def _extent(fish: Fish) -> str:
    spans, tagged = [], fish.rows == "tags"
    if tagged:
        spans.append(f"times at liberty of {_span(fish.age, 2)} years")
    elif not np.isnan(fish.age[0]):
        spans.append(f"ages of {_span(fish.age, 3)} {fish.age_unit}")
    if "length" in fish.columns and fish.rows != "means":
        unit = unit_sign(fish.unit) if fish.unit else "(unit not stated)"
        spans.append(
            f"lengths{' at recapture' * tagged} of {_span(fish.recorded_length, 4)} {unit}"
        )
    years = "" if fish.year is None else f", in {_span(fish.year, 4)}"
    return " and ".join(spans) + years


def _span(values: np.ndarray, figures: int) -> str:
    ends = (f"{float(f'{end:.{figures}g}'):g}" for end in (values.min(), values.max()))
    return "–".join(dict.fromkeys(ends))


def _selection(dataset: Dataset) -> str:
    choices = dataset.choices
    kept = [condition_text(*pair) for pair in choices.where]
    for name, span in (("ages", choices.ages), ("years", choices.years)):
        ends = zip(("from", "up to"), span or (), strict=False)
        if limits := [f"{word} {end:g}" for word, end in ends if np.isfinite(end)]:
            kept.append(" ".join([name, *limits]))
    return f"The data were restricted to {'; '.join(kept)}." * bool(kept)
