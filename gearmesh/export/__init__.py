"""Triangles and file formats."""
