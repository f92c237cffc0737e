"""Racks, layouts, flanks and wheel bodies. Lengths in mm, angles in radians."""
