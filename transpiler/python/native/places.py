"""Where containers and functions may go, found by unification (Steensgaard's analysis).

A place stands for all the values that may meet in one variable, item, parameter or result.
"""

from __future__ import annotations

import ast
from collections.abc import Hashable

ITEMS = ("items",)  # the key of whatever is not taken by a constant index or a name
RESULT = ("result",)

# Flags
EXPOSED = 1  # generic code may get hold of it
FOREIGN = 2  # generic code may have made it
SEQUENCE = 4  # it is measured, looped over, resized or indexed by a variable
CLASSED = 8  # its class matters, though what it holds stays hidden
_GENERIC = EXPOSED | FOREIGN


def argument(position: int) -> Hashable:
    return "argument", position


class Place:
    def __init__(self, flags: int = 0, maker: ast.AST | None = None) -> None:
        self.flags = flags
        self.makers = [maker] if maker else []
        self.parts: dict[Hashable, Place] = {}  # by index, attribute, or one of the keys above
        self._leader = self

    def leader(self) -> Place:
        place = self
        while place._leader is not place:
            place._leader = place._leader._leader
            place = place._leader
        return place

    @property
    def is_generic(self) -> bool:
        return bool(self.leader().flags & _GENERIC)

    def part(self, key: Hashable) -> Place:
        parts = self.leader().parts
        if key not in parts:
            parts[key] = Place()
        return parts[key]


def marked(place: Place | None, flags: int) -> Place | None:
    if place is not None:
        place.leader().flags |= flags
    return place


def unified(first: Place | None, second: Place | None) -> Place | None:
    """None stands for a value that is neither a container nor a function."""
    if first is None or second is None:
        return first or second
    waiting = [(first, second)]
    while waiting:
        a, b = (place.leader() for place in waiting.pop())
        if a is not b:
            if len(a.makers) + len(a.parts) < len(b.makers) + len(b.parts):
                a, b = b, a
            b._leader = a
            a.flags |= b.flags
            a.makers += b.makers
            waiting += [(a.parts.setdefault(key, part), part) for key, part in b.parts.items()]
    return first


def merge_items(places: list[Place]) -> None:
    """A sequence's constant indexes tell nothing apart."""
    changed = True
    while changed:
        changed = False
        for place in _reachable(places):
            if not place.flags & SEQUENCE:
                continue
            for key in [key for key in place.parts if type(key) is int]:
                if part := place.leader().parts.pop(key, None):
                    changed = bool(unified(place.part(ITEMS), part))


def spread_exposure(places: list[Place]) -> None:
    """Generic code can reach, and replace, all that a generic value holds."""
    generic = [place for place in _reachable(places) if place.is_generic]
    for part in _reachable([part for place in generic for part in place.parts.values()]):
        part.flags |= _GENERIC


def _reachable(places: list[Place]) -> list[Place]:
    found: dict[Place, None] = {}
    waiting = list(places)
    while waiting:
        if (place := waiting.pop().leader()) not in found:
            found[place] = None
            waiting += place.parts.values()
    return list(found)
