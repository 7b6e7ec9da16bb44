"""The tab that estimates life-history traits from growth trajectories."""
