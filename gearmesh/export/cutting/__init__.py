"""Tool paths as files: `plan` chooses the tools, `programs` writes them, and `setup` draws the sheet."""
