"""The page's state, as the controls hold it and as the URL carries it."""

import dataclasses
from typing import Any
from urllib.parse import parse_qs, urlencode

from growthdash.analyses.fishing.stocks import differences, published_stocks
from growthdash.analyses.fishing.yields import FishingRequest
from growthdash.core.fishing.stock import Stock, with_fitted_growth
from growthdash.core.parameters import declared
from growthdash.errors import InputError
from growthdash.pages.controls import choices_from_query, values_from_query
from growthdash.pages.page import Query

GROUP = "fishing"
MAX_SCENARIOS = 4
NAME_LENGTH = 40
PARAMETERS = declared(FishingRequest) | declared(Stock)
# Efforts of interest span five orders of magnitude, and a logarithmic slider has no zero.
SLIDERS = PARAMETERS | {
    "effort": dataclasses.replace(PARAMETERS["effort"], low=0.01, logarithmic=True)
}
PHI_RANGE = {
    "phi_low": dataclasses.replace(PARAMETERS["phi"], default=0.0),
    "phi_high": dataclasses.replace(PARAMETERS["phi"], default=1.0),
}


def to_request(values: dict[str, Any], *, base: str, larval_limit: bool) -> FishingRequest:
    """The request for one value of each of `PARAMETERS`."""
    stock = Stock(**{key: values[key] for key in declared(Stock)}, larval_limit=larval_limit)
    return FishingRequest(base=base, stock=stock, phi=values["phi"], effort=values["effort"])


def to_query(request: FishingRequest) -> dict[str, str]:
    """The stock, ϕ and effort, and whatever differs from the published stock."""
    values = {"phi": request.phi, "effort": request.effort}
    values |= differences(request.stock, request.base)
    return {"stock": request.base} | {key: f"{value:.15g}" for key, value in values.items()}


def from_query(query: Query) -> tuple[FishingRequest, list[str]]:
    """The request in a URL, and a message for each part of it that had to be refused."""
    options = {"stock": list(published_stocks()), "larval_limit": ["0", "1"]}
    chosen, problems = choices_from_query(options, query)
    base = chosen["stock"]
    published = published_stocks()[base]
    defaults = {
        key: dataclasses.replace(each, default=getattr(published, key, each.default))
        for key, each in PARAMETERS.items()
    }
    values, refused = values_from_query(defaults, query)
    try:
        request = to_request(values, base=base, larval_limit=chosen["larval_limit"] == "1")
    except InputError as error:
        refused.append(f"{error} Using the published {base} instead.")
        request = FishingRequest(base=base, stock=published)
    return request, problems + refused


def take_fit(request: FishingRequest, query: Query) -> tuple[FishingRequest, str]:
    """Apply the `fit_L_inf` (mm) and `fit_K` (per year) of a link, and say what that did."""
    try:
        asymptote, rate = (float(query[key][-1]) for key in ("fit_L_inf", "fit_K"))
    except (KeyError, ValueError) as error:
        raise InputError("The link needs a number for both fit_L_inf and fit_K.") from error
    stock = with_fitted_growth(request.stock, asymptote=asymptote, rate=rate)
    note = (
        f"Growth comes from your fit: r_B = K = {rate:.3g} per year, and ℓ∞ = L∞ / ζ = "
        f"{asymptote:.4g} / {stock.zeta:g} = {stock.l_inf:.4g} mm, so that fixed growth has the "
        f"fitted asymptote. All else is still {request.base}'s: set the landing size and, under "
        "Advanced, the length at maturation and mortality of your stock."
    )
    return dataclasses.replace(request, stock=stock), note


def pin(pinned: list[str], name: str, request: FishingRequest) -> list[str]:
    """`pinned` with one more scenario, each a query of its own. A name used before is replaced."""
    name = name.strip()[:NAME_LENGTH] or (
        f"{request.base}, ϕ {request.phi:g}, F {request.effort:g}, {request.stock.l_landing:g} mm"
    )
    entries = dict(zip(map(_name, pinned), pinned, strict=True))
    entries[name] = urlencode({"name": name} | to_query(request))
    if len(entries) > MAX_SCENARIOS:
        raise InputError(f"At most {MAX_SCENARIOS} scenarios can be pinned: remove one first.")
    return list(entries.values())


def unpin(pinned: list[str], name: str) -> list[str]:
    """`pinned` without the scenario called `name`."""
    return [entry for entry in pinned if _name(entry) != name]


def scenarios(pinned: list[str]) -> dict[str, FishingRequest]:
    """The pinned requests by name."""
    return {_name(entry): from_query(parse_qs(entry))[0] for entry in pinned}


def _name(entry: str) -> str:
    return parse_qs(entry).get("name", ["Unnamed"])[-1]
