"""A fished stock at equilibrium (Croll 2022, ch. 6)."""
