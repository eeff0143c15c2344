"""Algorithms that more than one engine uses."""
