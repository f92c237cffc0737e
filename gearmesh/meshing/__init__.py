"""System (11), contact paths, indicators, clearance and the roller search."""
