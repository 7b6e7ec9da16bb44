"""Life-history traits from individual growth trajectories."""
