"""The source that most analyses cite."""

THESIS = (
    "Croll, J. C. (2022). Starving to grow: the ecology and evolution of growth curve plasticity. "
    "PhD thesis, University of Amsterdam."
)
