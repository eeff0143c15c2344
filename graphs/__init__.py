"""Graphs, their file formats, tree decompositions and generators."""
