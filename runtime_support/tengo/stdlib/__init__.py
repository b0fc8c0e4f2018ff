"""Tengo's standard modules. Each lists its members in `__all__`, under their Tengo names."""

_ACTING = {
    "fmt": ("print", "printf", "println"),
    "times": ("now", "since", "sleep", "until"),
    "enum": ("all", "any", "each", "filter", "find", "find_key", "map"),
}


def acts(module: str, function: str) -> bool:
    """Whether a call may do more than compute its result from its arguments."""
    return module in ("os", "rand") or function in _ACTING.get(module, ())
