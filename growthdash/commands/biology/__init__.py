"""The command for weight, maturity, ages, mortality and readers."""
