"""The evolution page: the selection landscape, and a simulation drawn over it."""
