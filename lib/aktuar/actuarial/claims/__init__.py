"""Claims reserving: triangles, their factors and tails, the ultimates, and their uncertainty."""
