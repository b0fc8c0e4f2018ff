"""Arrays that are windows on another array's elements.

They support what a list does, so emitted code need not know which of the two it has.
"""

from __future__ import annotations

from _weakref import ref

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any


class Store:
    """The elements behind some windows.

    At first they are the parent list itself. When `splice` changes that list's length the windows
    must keep theirs, so the store then takes a copy.
    """

    __slots__ = ("items", "parent", "older", "__weakref__")

    def __init__(self, parent: list[Any], older: Store | None) -> None:
        self.items = self.parent = parent
        self.older = older  # a store of the same parent that has taken its copy

    def __del__(self) -> None:
        entry = stores.get(id(self.parent))
        if entry is not None and entry() in (self, None):
            if self.older is None:
                del stores[id(self.parent)]
            else:
                stores[id(self.parent)] = ref(self.older)


stores: dict[int, ref[Store]] = {}  # by the id of the parent


def existing_store(parent: list[Any]) -> Store | None:
    entry = stores.get(id(parent))
    return None if entry is None else entry()


def store_of(parent: list[Any]) -> Store:
    store = existing_store(parent)
    if store is None or store.items is not parent:
        store = Store(parent, store)
        stores[id(parent)] = ref(store)
    return store


class Window:
    """`size` elements from `start`. Appending overwrites the parent's elements up to `limit`."""

    __slots__ = ("store", "start", "size", "limit")

    def __init__(self, store: Store, start: int, size: int, limit: int) -> None:
        self.store = store
        self.start = start
        self.size = size
        self.limit = limit

    def __len__(self) -> int:
        return self.size

    def __getitem__(self, index: Any) -> Any:
        if type(index) is slice:
            start, stop, _ = index.indices(self.size)
            return self.store.items[self.start + start : self.start + stop]
        if 0 <= index < self.size:
            return self.store.items[self.start + index]
        if -self.size <= index < 0:
            return self.store.items[self.start + self.size + index]
        raise IndexError("array index out of range")

    def __iter__(self) -> Iterator[Any]:
        store = self.store
        for index in range(self.start, self.start + self.size):
            yield store.items[index]

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self[:]!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return window, (type(self), self[:])


class ImmutableArray(Window):
    __slots__ = ()


class Slice(Window):
    """The methods that change its length are for a caller that alone holds its elements."""

    __slots__ = ()

    def __setitem__(self, index: int, value: Any) -> None:
        if not 0 <= index < self.size:
            raise IndexError("array index out of range")
        self.store.items[self.start + index] = value

    def append(self, value: Any) -> None:
        items, end = self.store.items, self.start + self.size
        if end < len(items):
            del items[end:]
        items.append(value)
        self.size += 1
        self.limit = end + 1

    def extend(self, values: Iterable[Any]) -> None:
        for value in list(values):
            self.append(value)


def window(kind: type[Window], array: Any) -> Any:
    """A window of the given class on a whole array."""
    if type(array) is list:
        return kind(store_of(array), 0, len(array), len(array))
    return kind(array.store, array.start, array.size, array.limit)
