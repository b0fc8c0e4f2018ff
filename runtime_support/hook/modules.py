"""Importing a script, and returning from one."""

from __future__ import annotations

from runtime_support.errors import RunError
from runtime_support.hook.values import Value, is_int, run_state

_LOADING = object()


class _Imports(dict[object, object]):
    """What each module of this run gave, by its function and the spelling of its name."""


def imported(load: Value, spelling: str) -> Value:
    """Runs a module, unless that was done for an import that is spelled the same."""
    known, key = run_state(_Imports), (load, spelling)
    if key not in known:
        known[key] = _LOADING
        try:
            result = load()
        finally:
            del known[key]
        # A module that is translated separately, and returns nothing, gives its variables.
        known[key] = None if type(result) is dict else result
    if known[key] is _LOADING:
        raise RunError(f"cyclic import of module `{spelling}`")
    return known[key]


def missing_module(spelling: str) -> None:
    raise RunError(f"cannot find module `{spelling}`")


def exit_status(result: Value) -> int:
    """The status of a program whose top level returned this."""
    return int(result) & 0xFF if is_int(result) else 0


def returned(result: Value, module_name: str) -> Value:
    """What an emitted file returns: its exit status if Python runs it, else what it exports."""
    if module_name == "__main__":
        raise SystemExit(exit_status(result))
    return result
