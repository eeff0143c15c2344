"""Testing a solver: small questions aimed at where solvers break, answered by exhaustive search."""
