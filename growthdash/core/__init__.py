"""The science: arrays in, arrays out. No Dash, files, cache or globals."""
