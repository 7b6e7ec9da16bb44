"""Every page, in the order of the navigation."""

from growthdash.pages.evolution import page as evolution
from growthdash.pages.fishing import page as fishing
from growthdash.pages.growth import page as growth
from growthdash.pages.life_history import page as life_history
from growthdash.pages.population.bifurcation import page as bifurcation
from growthdash.pages.population.dynamics import page as dynamics
from growthdash.pages.stocks import page as stocks

PAGES = [
    module.PAGE
    for module in (growth, stocks, dynamics, bifurcation, evolution, fishing, life_history)
]
