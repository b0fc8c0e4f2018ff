"""Tengo's standard modules. Each lists its members in `__all__`, under their Tengo names."""
