"""Questions asked of a design, and their answers."""
