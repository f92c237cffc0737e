"""The window. It shows results and computes none."""
