"""The evolution of growth plasticity (Croll 2022, chapter 5)."""
