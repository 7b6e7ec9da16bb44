"""The command that projects a stock."""
