"""`growthdash harvest`: yield and reference points of a fished stock."""

from pathlib import Path

from growthdash.analyses.fishing import summary
from growthdash.analyses.fishing.stocks import MAX_FILE_BYTES, published_stocks, read_stock
from growthdash.analyses.fishing.yields import FishingRequest, fishing
from growthdash.commands._command import Command, Findings, quantities
from growthdash.core._options import Option
from growthdash.errors import InputError
from growthdash.figures.fishing import effort as figures


def _run(request: FishingRequest) -> Findings:
    """Find the lasting yield of a fished stock whose growth depends on its density.

    A fish of length ℓ (mm) is caught at the rate F / (1 + exp(−c_s (ℓ − ℓ_H))) per year. It
    grows as

        dℓ/da = r_B ((ϕ f + (1 − ϕ) ζ) ℓ∞ − ℓ).

    At equilibrium the feeding level f is that at which a fish just replaces itself. Yields are in
    tonnes per day. Efforts are for comparison with each other, and are not catch advice. Source:
    Croll (2022), chapter 6; the stocks are those of its Table 6.2.

    >>> [round(gd.harvest(stock="plaice", phi=phi).to_dict()["f_msy"], 2) for phi in (0, 1)]
    [3.52, 14.29]
    """
    result = fishing(request)
    chosen = result.chosen
    curve, present, best = chosen.curve, chosen.present, chosen.curve.optimum
    values = {
        "yield": present.landings[0],
        "undersized": present.undersized[0],
        "persists": present.settlers[0] > 0,
        "feeding_level": present.feeding_level[0],
        "asymptotic_length": present.asymptotic_length[0],
        "settlers": present.settlers[0],
        "mean_landed_length": present.mean_landed_length[0],
        "relative_spawning_biomass": chosen.relative_spawning,
        "outcome": curve.outcome,
        "f_msy": best.effort if best else None,
        "msy": best.landings if best else None,
        "f_95_percent_msy": chosen.good_ranges,
        "f_collapse": curve.collapse,
        "extrema": [
            {"effort": each.effort, "yield": each.landings, "is_maximum": each.is_maximum}
            for each in curve.extrema
        ],
        "per_recruit": vars(result.per_recruit),
    }
    rows = summary.reference_points(result, chosen) | {
        "Yield (tonnes per day)": f"{present.landings[0]:.6g}",
        "Undersized catch (tonnes per day)": f"{present.undersized[0]:.6g}",
    }
    for heading, effort in summary.per_recruit_row(result).items():
        rows[f"{heading}, per recruit with fixed growth"] = effort
    table = "\n".join(f"{heading:<50}{value}" for heading, value in rows.items())
    sentence = f"{summary._everyday(result)} {summary.describe_fishing(result)}"
    caveat = summary._caveat(request.stock)
    return Findings(
        "\n\n".join(filter(None, [sentence, table, summary._spawning_note([chosen]), caveat])),
        values,
        summary=f"{sentence} {caveat}",
        tables={
            "reference points": quantities(
                ("Yield at the chosen effort", present.landings[0], "tonnes per day"),
                ("Undersized catch", present.undersized[0], "tonnes per day"),
                ("Effort for the greatest yield", values["f_msy"], "per year"),
                ("Greatest yield", values["msy"], "tonnes per day"),
                ("Effort at collapse", curve.collapse, "per year"),
            ),
            "curve": lambda: vars(curve.points),
        },
        figures={
            "yield": lambda: figures.yields(result),
            "stock": lambda: figures.mechanisms(result),
        },
    )


class _Stock(Option):
    """A published stock or a stock file, as the request to start from."""

    def read(self, text: str) -> FishingRequest:
        if text.lower() in published_stocks():
            return FishingRequest.from_query({"stock": [text.lower()]})
        try:
            with Path(text).open("rb") as file:
                return FishingRequest(stock=read_stock(file.read(MAX_FILE_BYTES + 1))[1])
        except OSError as error:
            raise InputError(
                f"--stock must be {', '.join(published_stocks())} or a stock file; "
                f"{text}: {error.strerror}."
            ) from error


_COMMAND = Command(
    FishingRequest(),
    _run,
    preset=_Stock(
        key="stock",
        label="Stock",
        meaning=f"One of {', '.join(published_stocks())}, or a stock file saved from the fishing "
        "page. It sets every option but phi and effort; the defaults shown are those of plaice.",
        metavar="NAME",
    ),
)
