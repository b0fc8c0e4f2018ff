"""Measures the transpiler against its targets. Run `python -m benchmarks --help`."""
