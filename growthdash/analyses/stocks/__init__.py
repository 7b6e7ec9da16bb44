"""Growth compared across species and areas."""
