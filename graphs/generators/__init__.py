"""Seeded random graphs, and the chain of reductions that makes reconfiguration PSPACE-hard."""
