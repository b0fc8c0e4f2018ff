"""The runtime that emitted Tengo code imports."""
