"""Commands on growth fits."""
