"""The dynamics page: sliders that drive the simulation."""
