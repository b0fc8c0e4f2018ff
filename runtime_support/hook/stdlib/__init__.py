"""Hook's core modules. Each loads only when a script uses it."""

_ACTING = ("ini", "io", "numbers", "os", "selectors", "socket")


def acts(module: str) -> bool:
    """Whether calling one of its functions may change the world, or depend on it."""
    return module in _ACTING
