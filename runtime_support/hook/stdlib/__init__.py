"""Hook's core modules. Each lists its fields, in order, in `__all__`."""
