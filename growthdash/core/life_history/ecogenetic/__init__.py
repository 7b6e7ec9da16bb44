"""The individual-based eco-genetic model of female North Sea plaice (Mollet et al. 2016)."""
