"""Pinned scenarios, and the growth that a link brings."""

import dataclasses
from urllib.parse import parse_qs, urlencode

from growthdash.analyses._request import accepted, packed
from growthdash.analyses.fishing.yields import FishingRequest
from growthdash.core.fishing.stock import with_fitted_growth
from growthdash.errors import InputError
from growthdash.pages.page import Query

GROUP = "fishing"
MAX_SCENARIOS = 4
NAME_LENGTH = 40


def from_query(query: Query) -> tuple[FishingRequest, list[str]]:
    """The request in a URL, and a message for each part of it that had to be refused."""
    return accepted(FishingRequest(), query)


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


def pin(pinned: list[str], name: str, request: FishingRequest, own: str | None = None) -> list[str]:
    """`pinned` with one more scenario, each a query of its own. A name used before is replaced.

    `own` names the stock if it is the user's.
    """
    name = name.strip()[:NAME_LENGTH] or (
        f"{own or request.base}, ϕ {request.phi:g}, F {request.effort:g}, "
        f"{request.stock.l_landing:g} mm"
    )
    names = urlencode({"name": name} | ({"own": own} if own else {}))
    entries = dict(zip(map(_name, pinned), pinned, strict=True))
    entries[name] = f"{names}&{packed(request, stated=request._stated())}"
    if len(entries) > MAX_SCENARIOS:
        raise InputError(f"At most {MAX_SCENARIOS} scenarios can be pinned: unpin one first.")
    return list(entries.values())


def unpin(pinned: list[str], name: str) -> list[str]:
    """`pinned` without the scenario called `name`."""
    return [entry for entry in pinned if _name(entry) != name]


def scenarios(pinned: list[str]) -> dict[str, FishingRequest]:
    """The pinned requests by name."""
    return {_name(entry): from_query(parse_qs(entry))[0] for entry in pinned}


def _stocks(pinned: list[str]) -> dict[str, str]:
    """The name of each scenario's stock."""
    return {
        _name(entry): query["own"][-1] if "own" in query else from_query(query)[0].base
        for entry, query in zip(pinned, map(parse_qs, pinned), strict=True)
    }


def _name(entry: str) -> str:
    return parse_qs(entry).get("name", ["Unnamed"])[-1]
