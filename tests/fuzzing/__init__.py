"""Seeded damage to scripts. `python -m tests.fuzzing --help` runs it in bulk. No script is run."""
