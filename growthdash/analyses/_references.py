"""The full reference of each work that a method cites by author and year."""

from growthdash.analyses._thesis import THESIS

REFERENCES = {
    "Burnham and Anderson 2002": "Burnham, K. P. and Anderson, D. R. (2002). Model selection and "
    "multimodel inference: a practical information-theoretic approach, 2nd edition. Springer, "
    "New York.",
    "Campana et al. 1995": "Campana, S. E., Annand, M. C. and McMillan, J. I. (1995). Graphical "
    "and statistical methods for determining the consistency of age determinations. Transactions "
    "of the American Fisheries Society 124: 131–138.",
    "Chapman and Robson 1960": "Chapman, D. G. and Robson, D. S. (1960). The analysis of a catch "
    "curve. Biometrics 16: 354–368.",
    "Croll 2022": THESIS,
    "Evans and Hoenig 1998": "Evans, G. T. and Hoenig, J. M. (1998). Testing and viewing symmetry "
    "in contingency tables, with application to readers of fish ages. Biometrics 54: 620–629.",
    "Fabens 1965": "Fabens, A. J. (1965). Properties and fitting of the von Bertalanffy growth "
    "curve. Growth 29: 265–289.",
    "Francis 1988": "Francis, R. I. C. C. (1988). Maximum likelihood estimation of growth and "
    "growth variability from tagging data. New Zealand Journal of Marine and Freshwater Research "
    "22: 42–51.",
    "Gompertz 1825": "Gompertz, B. (1825). On the nature of the function expressive of the law of "
    "human mortality, and on a new mode of determining the value of life contingencies. "
    "Philosophical Transactions of the Royal Society of London 115: 513–583.",
    "Hamel and Cope 2022": "Hamel, O. S. and Cope, J. M. (2022). Development and considerations "
    "for application of a longevity-based prior for the natural mortality rate. Fisheries "
    "Research 256: 106477.",
    "Kimura 1980": "Kimura, D. K. (1980). Likelihood methods for the von Bertalanffy growth "
    "curve. Fishery Bulletin 77: 765–776.",
    "Le Cren 1951": "Le Cren, E. D. (1951). The length-weight relationship and seasonal cycle in "
    "gonad weight and condition in the perch (Perca fluviatilis). Journal of Animal Ecology 20: "
    "201–219.",
    "Lester et al. 2004": "Lester, N. P., Shuter, B. J. and Abrams, P. A. (2004). Interpreting "
    "the von Bertalanffy model of somatic growth in fishes: the cost of reproduction. Proceedings "
    "of the Royal Society B 271: 1625–1631.",
    "Methot and Wetzel 2013": "Methot, R. D. and Wetzel, C. R. (2013). Stock Synthesis: a "
    "biological and statistical framework for fish stock assessment and fishery management. "
    "Fisheries Research 142: 86–99.",
    "Quinn and Deriso 1999": "Quinn, T. J. and Deriso, R. B. (1999). Quantitative fish dynamics. "
    "Oxford University Press, New York.",
    "Rao and Scott 1984": "Rao, J. N. K. and Scott, A. J. (1984). On chi-squared tests for "
    "multiway contingency tables with cell proportions estimated from survey data. The Annals of "
    "Statistics 12: 46–60.",
    "Richards 1959": "Richards, F. J. (1959). A flexible growth function for empirical use. "
    "Journal of Experimental Botany 10: 290–301.",
    "Schnute 1981": "Schnute, J. (1981). A versatile growth model with statistically stable "
    "parameters. Canadian Journal of Fisheries and Aquatic Sciences 38: 1128–1140.",
    "Smith et al. 2012": "Smith, M. W., Then, A. Y., Wor, C., Ralph, G., Pollock, K. H. and "
    "Hoenig, J. M. (2012). Recommendations for catch-curve analysis. North American Journal of "
    "Fisheries Management 32: 956–967.",
    "Somers 1988": "Somers, I. F. (1988). On a seasonally oscillating growth function. Fishbyte "
    "6(1): 8–11.",
    "Then et al. 2015": "Then, A. Y., Hoenig, J. M., Hall, N. G. and Hewitt, D. A. (2015). "
    "Evaluating the predictive performance of empirical estimators of natural mortality rate "
    "using information on over 200 fish species. ICES Journal of Marine Science 72: 82–92.",
    "von Bertalanffy 1938": "von Bertalanffy, L. (1938). A quantitative theory of organic growth "
    "(inquiries on growth laws. II). Human Biology 10: 181–213.",
    "Wu 1986": "Wu, C. F. J. (1986). Jackknife, bootstrap and other resampling methods in "
    "regression analysis. The Annals of Statistics 14: 1261–1295.",
}


def references(text: str) -> list[str]:
    """The works that a text cites as "Wu (1986)" or "(Wu 1986)", in alphabetical order."""
    bare = text.replace("(", "").replace(" & ", " and ")
    return [full for short, full in REFERENCES.items() if short in bare]


def in_full(source: str) -> str:
    """A source such as "Wu (1986), for the bootstrap." with its authors' whole references."""
    names, _, purpose = source.partition(", for ")
    if not (found := references(names)):
        return source
    return " ".join([*found, f"For {purpose}"] if purpose else found)
