"""An assessment's results at age, from the files in which working groups keep them."""
