"""The fishing page: the best effort when growth depends on density."""
