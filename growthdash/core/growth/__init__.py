"""Growth models fitted to lengths at age."""
