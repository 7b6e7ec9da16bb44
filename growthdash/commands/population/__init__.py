"""Commands on a population with plastic growth."""
