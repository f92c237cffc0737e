"""The tables of a design file. Each key has its label, its help and its range."""
