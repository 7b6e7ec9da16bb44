"""Commands on a fished stock."""
