"""Growth models with named parameters, any of which can be fixed."""
