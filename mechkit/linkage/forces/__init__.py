"""Applied loads, the equilibrium of each group, and friction."""
