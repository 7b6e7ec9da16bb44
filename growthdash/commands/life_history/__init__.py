"""Commands on life histories."""
