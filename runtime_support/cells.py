"""Variables, where Python's own scoping cannot express a script's."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any


class Cell:
    """A variable that closures share, and that is new at each turn of a loop."""

    __slots__ = ("value",)

    def __init__(self, value: Any = None) -> None:
        self.value = value


def value_or_none(read: Callable[[], Any]) -> Any:
    """For a variable that may never have been given a value."""
    try:
        return read()
    except NameError:
        return None
