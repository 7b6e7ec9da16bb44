"""Pages on a population with plastic growth."""
