"""The cohort model of Croll (2022, ch. 2): growth towards an asymptote that may vary by year."""
