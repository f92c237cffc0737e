"""What the user states: the model, its file and its limits."""
