"""The page of weight, maturity, ages, mortality and readers."""
