"""Holds a run to `max_memory`, by measuring what its variables and frames can reach.

That takes time, so it is done only when the process has grown, or when it is cheap beside the time
since the last measure. Garbage does not grow the process for long, and is never counted.
"""

from __future__ import annotations

import _thread
import gc
import os
import sys
from contextlib import suppress
from functools import cache
from itertools import chain
from time import monotonic, process_time, thread_time
from types import CellType, FunctionType, GeneratorType, MappingProxyType, MethodType

from runtime_support.bytestrings import forget_encodings
from runtime_support.cells import Cell
from runtime_support.errors import LimitError
from runtime_support.origins import ORIGIN

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator
    from types import FrameType
    from typing import Any

_FASTEST = 4e9  # bytes that a process can gain in a second
_SHORTEST, _LONGEST = 0.001, 0.01  # seconds between two looks
_PATIENCE = 10  # it measures without cause after this many times as long as the last measure took
_SLACK = 4 << 20  # the allocator takes memory in steps
_OBJECTS_PER_CHECK = 4096
_BYTES_PER_BLOCK = 128
_BYTES_PER_ENTRY = 24
_OPTIMIZED = 1  # inspect.CO_OPTIMIZED

_FLAT = frozenset([type(None), bool, int, float, str, bytes, bytearray, range])
_FOLLOWED = frozenset(
    [list, dict, tuple, set, Cell, CellType, GeneratorType, MappingProxyType, MethodType]
)


class Memory:
    """For one run, or one later call. `base` is the frame that the script's frames lie above."""

    def __init__(self, limit: int, base: FrameType, check: Callable[[], None]) -> None:
        self.limit = limit
        self.interval = min(max(limit / _FASTEST, _SHORTEST), _LONGEST)
        self.held = 0  # at the last measure
        self.stored = 0  # what it has added to its host's containers
        self.host_seconds = 0.0  # since the last look
        self._base = id(base)
        self._check = check
        self._measured = monotonic()
        self.next_look = self._measured + self.interval
        self._next_measure = 0.0
        self._size: int | None = None  # of the process, at the last look
        self._lowest = float("inf")  # since the last measure
        self._expected = 0  # bytes that were announced since the last look
        self._own_growth = 0.0
        self._others_seconds = 0.0
        self._modules = 0

    def findings(self) -> tuple[Any, ...]:
        return self.held, self._lowest, self._measured, self._next_measure

    def resume(self, findings: tuple[Any, ...]) -> None:
        """Many short calls may add up, so each begins with a look."""
        self.held, self._lowest, self._measured, self._next_measure = findings
        self.next_look = 0.0

    def exceeded(self) -> LimitError:
        return LimitError(f"memory limit of {self.limit} bytes exceeded")

    def count_stored(self, added: list[Any], removed: list[Any]) -> None:
        for sign, values in (1, added), (-1, removed):
            size = size_of(values, self.limit, self._check) + _BYTES_PER_ENTRY * len(values)
            self.stored = max(0, self.stored + sign * size)

    def expect(self, size: int) -> None:
        """Large values can grow the process faster than the clock allows for."""
        self._expected += size
        if self._expected > self.limit / 4:
            self.next_look = 0.0

    def look(self, roots: Iterable[Any]) -> None:
        self._expected = 0
        size = self._follow_process()
        if size - self._lowest > self.limit / 4 or monotonic() >= self._next_measure:
            self.measure(roots)
            self._lowest = size
        # What only Python's own stack holds, such as a list that is half built, cannot be reached.
        most = self.limit + max(self.limit, _SLACK)
        if self._own_growth > most:
            _release_garbage()
            self._follow_process()
            if self._own_growth > 0.9 * most:
                raise self.exceeded()
        self.next_look = monotonic() + self.interval

    def _follow_process(self) -> int:
        """Its growth counts against the run only as far as no other code can have caused it."""
        others, size = process_time() - thread_time(), _process_size()
        if self._size is None:
            self._lowest = min(self._lowest, size)
        elif (growth := size - self._size) < 0:
            self._lowest = min(self._lowest, size)
            self._own_growth = max(0, self._own_growth + growth)
        elif self._modules == len(sys.modules) and (_CLOCK_IS_FINE or not _thread._count()):
            elsewhere = max(0, others - self._others_seconds) + self.host_seconds
            self._own_growth += max(0, growth - 2 * _FASTEST * elsewhere)
        self._size, self._others_seconds, self.host_seconds = size, others, 0.0
        self._modules = len(sys.modules)
        return size

    def measure(self, roots: Iterable[Any]) -> None:
        start, before = monotonic(), self.held
        everything = [*roots, *self._in_frames()]
        self.held = self.stored + size_of(everything, self.limit - self.stored, self._check)
        if self.held > self.limit:
            raise self.exceeded()
        now = monotonic()
        wait = _PATIENCE * (now - start)
        if self.held > before:  # it may be filling memory that the process had to spare
            rate = (self.held - before) / max(start - self._measured, _SHORTEST)
            wait = min(wait, (1.25 * self.limit - self.held) / rate)
        self._measured, self._next_measure = now, now + wait

    def _in_frames(self) -> Iterator[Any]:
        frame: FrameType | None = sys._getframe(1)
        while frame is not None and id(frame) != self._base:
            home = str(frame.f_globals.get("__name__"))
            is_own = ORIGIN in frame.f_globals or _is_a_languages(home)
            if (
                is_own or home == "runtime_support.conversion"
            ) and frame.f_code.co_flags & _OPTIMIZED:
                variables = frame.f_locals
                # A conversion's other variables hold the host's data.
                yield from list(variables.values()) if is_own else [variables.get("made")]
                if type(variables) is dict:  # before 3.13 the frame keeps this copy
                    variables.clear()
            frame = frame.f_back


@cache
def _is_a_languages(module: str | None) -> bool:
    parts = str(module).split(".")
    return parts[0] == "runtime_support" and len(parts) > 2 and parts[2] != "hosting"


def size_of(values: list[Any], most: float, check: Callable[[], None]) -> int:
    """The bytes of a script's values and all that they hold, counted until they pass `most`."""
    total = count = 0
    seen: set[int] = set()  # only of what has several holders, as a set takes room too
    pending: list[Any] = []  # containers whose items are still to be counted
    items: Iterable[Any] = values
    size, references, alone = sys.getsizeof, _references, 0
    while total <= most:
        for item in items:
            if not (count := count + 1) % _OBJECTS_PER_CHECK:
                check()
                if total > most:
                    break
            if references(item) > alone:
                if id(item) in seen:
                    continue
                seen.add(id(item))
            if type(item) not in _FLAT:
                if not _is_scripts(item):
                    continue
                pending.append(item)
            total += size(item) + 15 & -16
        if not pending:
            break
        items, alone = _parts(pending.pop())
    return total


def _is_scripts(value: Any) -> bool:
    kind = type(value)
    if kind in _FOLLOWED or issubclass(kind, (list, dict)):
        return True
    if kind is FunctionType:
        return ORIGIN in value.__globals__ or _is_a_languages(value.__module__)
    home = kind.__module__
    return (home == "__script__" or _is_a_languages(home)) and not issubclass(kind, type)


def _parts(value: Any) -> tuple[Iterable[Any], int]:
    """What it holds, and the references that an item has if it alone does."""
    if isinstance(value, list | tuple | set):
        return value, _ALONE
    if isinstance(value, dict):
        return chain(value, value.values()), _ALONE
    if type(value) is FunctionType:
        return [value.__closure__, value.__defaults__, value.__kwdefaults__], _ALONE + 1
    return gc.get_referents(value), _ALONE + 1


def _release_garbage() -> None:
    """A few cycles may hold much, and glibc keeps what is freed unless it is asked."""
    forget_encodings()
    gc.collect()
    if sys.platform == "linux":
        with suppress(ImportError, AttributeError, OSError):
            from ctypes import CDLL

            CDLL(None).malloc_trim(0)


def _process_size() -> int:
    try:
        file = os.open("/proc/self/statm", os.O_RDONLY)
        try:
            resident, of_files = map(int, os.read(file, 128).split()[1:3])
            return (resident - of_files) * os.sysconf("SC_PAGE_SIZE")
        finally:
            os.close(file)
    except OSError:
        return sys.getallocatedblocks() * _BYTES_PER_BLOCK


_references: Callable[[object], int] = getattr(sys, "getrefcount", lambda _: sys.maxsize)
_ALONE = next(_references(item) for item in [object()]) if hasattr(sys, "getrefcount") else 0
_CLOCK_IS_FINE = len({thread_time() for _ in range(8)}) > 2
