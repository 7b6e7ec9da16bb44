"""Which fish to study, and how to read the columns that a growth curve does not need."""

import dataclasses
from collections.abc import Sequence

from growthdash.analyses._request import Request, options
from growthdash.analyses.dataset import Dataset
from growthdash.core._options import Option, choice, declare
from growthdash.tables._body_weight import GRAMS
from growthdash.tables._options import READING, Header, Span, column

EXAMPLE = "simulated_biology"


@dataclasses.dataclass(frozen=True, kw_only=True)
class _Names(Option):
    """Several names, which one text may separate by commas."""

    repeatable: bool = True
    metavar: str = "A,B"

    def parse(self, texts: Sequence[str]) -> tuple[str, ...]:
        names = (name.strip() for text in texts for name in text.split(","))
        return tuple(dict.fromkeys(filter(None, names)))


@dataclasses.dataclass(frozen=True, kw_only=True)
class BiologyRequest(Request, verb="biology"):
    """A column of None is found by its header, and one of "" is not used."""

    dataset: Dataset = dataclasses.field(default_factory=lambda: Dataset(source=EXAMPLE))
    compare: str | None = declare(
        Header(label="Compare groups", meaning="Every result for each, such as the sexes.")
    )
    mature_stages: tuple[str, ...] = declare(
        _Names(
            label="Mature stages",
            meaning="The stages that count as mature.",
            example="2,3,4",
            section=READING,
        ),
        (),
    )
    catch_curve_ages: tuple[float, float] | None = declare(
        Span(
            label="Ages of the catch curve",
            meaning="In years. They should all be caught equally well.",
            example="2-6",
        )
    )
    body_weight_column: str | None = column("Body weight column", "The weight of each fish.")
    body_weight_unit: str | None = choice(
        "Unit of body weight", GRAMS.keys(), default=None, section=READING
    )
    maturity_column: str | None = column("Maturity column", "Words, 0 and 1, or stages.")
    first_reader_column: str | None = column("First reader's column", "One reading of the age.")
    second_reader_column: str | None = column("Second reader's column", "Another of the same fish.")


OPTIONS = tuple(key for key in options(BiologyRequest) if key not in options(Dataset))
