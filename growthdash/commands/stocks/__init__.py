"""Commands on stocks compared."""
