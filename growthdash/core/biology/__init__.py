"""The biology around a growth curve: weight, maturity, ages and mortality."""
