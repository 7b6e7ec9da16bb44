"""A size-structured consumer with plastic growth, and its resource (Croll & de Roos 2022)."""
