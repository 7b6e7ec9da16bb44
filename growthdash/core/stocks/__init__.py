"""Growth compared across species and areas (Croll 2022, ch. 3)."""
