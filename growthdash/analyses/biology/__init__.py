"""The biology around the growth curve: weight, maturity, ages, mortality and readers."""
