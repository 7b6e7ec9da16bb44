"""Commands on the evolution of growth plasticity."""
