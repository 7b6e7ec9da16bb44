"""Growth curves, and what plastic growth does to populations."""

__version__ = "0.1.0"
