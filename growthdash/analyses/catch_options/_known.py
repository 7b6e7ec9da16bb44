"""What is known of a user's stock before any option is tried on it."""

import dataclasses

from growthdash.core.catch_options._crowding import Crowding
from growthdash.core.catch_options._recruitment import Recruitment
from growthdash.core.catch_options._stock import Assessment, Stock

RELATIVE = "% of today"
UNITS = {"ssb": "t", "landings": "t", "discards": "t", "catch": "t", "mean_weight": "kg"}


@dataclasses.dataclass(frozen=True, kw_only=True, eq=False)
class KnownStock:
    """A stock with an `assessment`, or else from aged fish with an assumed `recruitment`.

    `limit` is the default one, which `limit_is` names. Without `crowding`, `no_crowding` says why.
    `sources` is a table, header first, of where each value came from. A mean weight in the
    projection times `weight_scale` is one in `units`. `premise` is what a headline must begin with.
    """

    name: str
    stock: Stock
    limit: float
    limit_is: str
    sources: list[tuple[str, ...]]
    notes: list[str]
    warnings: list[str]
    assessment: Assessment | None = None
    recruitment: Recruitment | None = None
    crowding: Crowding | None = None
    no_crowding: str = ""
    units: dict[str, str] = dataclasses.field(default_factory=lambda: UNITS)
    weight_scale: float = 1.0
    premise: str = ""

    def year(self, index: int) -> str:
        """A projected year, counted from 0, as sentences name it."""
        year = self.stock.first_year + index
        return str(year) if self.assessment else f"year {year}"

    def amount(self, value: float, quantity: str = "ssb") -> str:
        """A result to three figures, with its unit."""
        unit = self.units[quantity]
        return f"{value:,.0f}% of today's" if unit == RELATIVE else f"{figures(value)} {unit}"


def figures(value: float) -> str:
    """Three significant figures, written out."""
    rounded = float(f"{value:.3g}")
    return f"{rounded:,.0f}" if abs(rounded) >= 100 or abs(rounded) < 1e-4 else f"{rounded:g}"
