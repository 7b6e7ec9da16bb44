"""Users' files in, tidy tables out, and exports."""
