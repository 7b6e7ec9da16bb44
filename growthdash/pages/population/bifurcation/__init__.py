"""The bifurcation page: diagrams that follow the sliders."""
