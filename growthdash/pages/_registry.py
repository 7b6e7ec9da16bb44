"""Every page, in the order of the navigation."""

from growthdash.pages.biology import _page as biology
from growthdash.pages.catch_options import _page as catch_options
from growthdash.pages.evolution import page as evolution
from growthdash.pages.fishing import page as fishing
from growthdash.pages.growth import page as growth
from growthdash.pages.life_history import page as life_history
from growthdash.pages.population.bifurcation import page as bifurcation
from growthdash.pages.population.dynamics import page as dynamics
from growthdash.pages.stocks import page as stocks

GROUPS = {
    "Your data": [growth.PAGE, biology.PAGE, stocks.PAGE],
    "Models": [dynamics.PAGE, bifurcation.PAGE, evolution.PAGE, life_history.PAGE],
    "Fisheries": [catch_options.PAGE, fishing.PAGE],
}
PAGES = [page for pages in GROUPS.values() for page in pages]
# What the navigation shows in place of a long title.
SHORT_TITLES = {"/growth": "Growth", "/stocks": "Stocks", "/dynamics": "Dynamics"}
