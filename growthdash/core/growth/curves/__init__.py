"""The classic growth curves: mean length as a function of age."""
