"""Life-history traits from the growth trajectories of single fish (Mollet et al. 2010)."""
