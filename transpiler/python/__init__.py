"""From the shared IR to Python: its tree, its names and its text."""
