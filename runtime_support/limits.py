"""An embedded run, and the checks that metered code makes.

Metered code takes a step with `if due: next(running().steps)`. A run is in `due` while its steps
must be counted, or once it must stop. So one that has only a timeout pays for a test of a set.
"""

from __future__ import annotations

import sys
from itertools import chain, islice, repeat, starmap, takewhile
from os import urandom
from time import monotonic

from runtime_support import watchdog
from runtime_support.bytestrings import byte_length
from runtime_support.errors import LimitError, UsageError
from runtime_support.exposed import Exposed
from runtime_support.origins import ORIGIN
from runtime_support.session import Session, current, reserve
from runtime_support.views import View

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from types import FrameType
    from typing import Any, NoReturn

    from runtime_support.memory import Memory

# Up to this size a value is too quick to make for the clock to be worth reading.
_SMALL = 4096
_WORK_PER_STEP = 100
_MOST = 2**62
_BRIEF = 2 * watchdog.TICK  # the watchdog would be late for a timeout below this
_SECONDS = (float, int)
_UNSIZED = frozenset([type(None), bool, int, float, range])
_FREE: Iterator[object] = repeat(None)
_CLOCK: Iterator[Any] = starmap(monotonic, repeat(()))

CANCELLED = "the run was cancelled"

running: Any = current.get
due: set[Session] = set()


class Run(Session):
    embedded = confined = True
    argv = ["script"]
    seed: int | None = None

    def random_seed(self) -> int:
        if self.seed is None:
            return int.from_bytes(urandom(8), signed=True)
        return (self.seed + 2**63) % 2**64 - 2**63


class LimitedRun(Run):
    """The limits hold afresh for each call that the host makes later. So every such call has a
    session of its own, which shares the run's `__dict__` and keeps its budget in slots."""

    __slots__ = (
        *("steps", "calls", "deadline", "memory", "watched", "in_host", "_heeds_cancel"),
        *("_first", "_entered", "_stopped", "_work", "_printed", "_depth", "_outer_depth"),
    )

    limited = True
    timeout: float | None = None
    max_steps: int | None = None
    max_memory: int | None = None
    max_depth: int | None = None
    cancel: Any = None  # a `threading.Event`
    unchecked_size = _SMALL
    _findings: tuple[Any, ...] | None = None  # of the latest call, about memory
    _counts = False  # the watchdog alone cannot hold it to its limits
    variables: Any = None  # the top-level ones, once the script has ended

    def __init__(self, first: LimitedRun | None = None) -> None:
        self._first = first
        self._stopped = ""
        self._heeds_cancel = True
        self.steps = self.calls = _FREE
        self.deadline: float | None = None
        self.memory: Memory | None = None
        self.watched: list[Any] = []
        self.in_host = self._entered = self._work = self._printed = self._depth = 0

    def limit(self, name: str, value: Any) -> LimitedRun:
        """Sets one of `timeout`, `cancel` and the `max_` limits."""
        if name == "timeout" and type(value) in _SECONDS and _BRIEF <= value < _MOST:
            self.timeout = value
            return self
        if name == "cancel":
            if not callable(getattr(value, "is_set", None)):
                raise UsageError(f"cancel must be None or a threading.Event, not {value!r}")
        else:
            kinds, wanted = (
                (_SECONDS, "a number of seconds") if name == "timeout" else (int, "an int")
            )
            if type(value) is bool or not isinstance(value, kinds) or not value >= 0:
                raise UsageError(f"{name} must be None or {wanted} from 0 up, not {value!r}")
            value = min(value, _MOST)
            self._counts = self._counts or name != "max_output"
        setattr(self, name, value)
        if name == "max_size" or name == "max_memory":  # a character is up to four bytes
            self.unchecked_size = min(self.unchecked_size, value // 4)
        return self

    def begin(self) -> None:
        """Starts the clock. The caller's frame must last until `end`."""
        self._entered += 1
        if self._entered == 1:
            if self.timeout is not None:
                self.deadline = monotonic() + self.timeout
            if self._counts or not watchdog.watch(self):
                self._count_steps(sys._getframe(1))
            if self._stopped or self.cancel is not None:
                self.poll()

    def _count_steps(self, base: FrameType) -> None:
        """With Python's own iterators, so that a step runs no Python code until it fails."""
        steps = _FREE
        if self.max_memory is not None:
            from runtime_support.memory import Memory

            self.memory = Memory(self.max_memory, base, self._check_clock)
            if self._findings is not None:
                self.memory.resume(self._findings)
        if self.memory or self.timeout is not None or self.cancel is not None:
            is_brief = self.timeout is not None and self.timeout < _BRIEF
            if self.memory or is_brief or not watchdog.watch(self):
                steps = chain.from_iterable(starmap(self._until_next_check, repeat(())))
        if self.max_steps is not None:
            failure = f"step limit of {self.max_steps} exceeded"
            steps = chain(islice(steps, self.max_steps), map(self._fail, [failure]))
        self.steps = self.calls = steps
        due.add(self)
        if self.max_depth is not None:
            self._outer_depth = _depth(base) + (self._first is None)
            self.calls = starmap(self._enter_function, repeat(()))

    def end(self) -> None:
        self._entered -= 1
        if not self._entered:
            watchdog.watched.discard(self)
            if due:
                due.discard(self)
                self.steps = self.calls = _FREE  # they refer to the run
                if self.memory is not None:
                    self._findings, self.memory = self.memory.findings(), None

    def poll(self) -> None:
        """Stops it if it is time to. Any thread may call this."""
        if self._stopped:
            self.stop(self._stopped)
        elif self.deadline is not None and monotonic() >= self.deadline:
            self.stop("time limit exceeded")
        elif self.cancel is not None and self._heeds_cancel and self.cancel.is_set():
            self.stop(CANCELLED)

    def stop(self, reason: str) -> None:
        """Every step fails from now on, even if the host's code catches the first failure."""
        self._stopped = self._stopped or reason
        self.steps = self.calls = map(_raise, repeat(self._stopped))
        due.add(self)
        if not self._entered:
            due.discard(self)

    def _fail(self, reason: str) -> NoReturn:
        self.stop(reason)
        _raise(self._stopped)

    def _check_clock(self) -> None:
        self.poll()
        if self._stopped:
            _raise(self._stopped)

    def check_time(self) -> None:
        self._check_clock()
        if self.memory is not None and monotonic() >= self.memory.next_look:
            self._with_memory(self.memory.look)

    def measure(self) -> None:
        if self.memory is not None:
            self._with_memory(self.memory.measure)

    def _with_memory(self, check: Any) -> None:
        try:
            check(chain([self.variables], self.ledger.lent_containers() if self.ledger else ()))
        except LimitError as error:
            self._fail(error.message)

    def _until_next_check(self) -> Iterator[object]:
        self.check_time()
        moment = monotonic() + watchdog.TICK if self.memory is None else self.memory.next_look
        moment = moment if self.deadline is None else min(moment, self.deadline)
        in_time: Iterator[Any] = takewhile(moment.__gt__, _CLOCK)
        return chain([None], in_time)

    def _enter_function(self) -> None:
        """Returns are not counted, so the stack is looked at whenever it could be too deep."""
        next(self.steps)
        self._depth += 1
        if self.max_depth is not None and self._depth > self.max_depth:
            self._depth = _depth(sys._getframe(1)) - self._outer_depth
            if self._depth > self.max_depth:
                self._fail(f"depth limit of {self.max_depth} calls exceeded")

    @property
    def first(self) -> Session:
        return self._first or self

    def for_call(self, reading: bool = False) -> Session:
        outer = running()
        if outer.first is self and outer.in_host and outer._entered:
            return outer  # type: ignore[no-any-return]  # a callback spends its caller's budget
        call = type(self)(self)
        call.__dict__ = self.__dict__
        # What a run left can still be read after its event was set.
        call._heeds_cancel = not (reading and self.cancel is not None and self.cancel.is_set())
        return call

    def call_host(self, function: Any, arguments: list[Any]) -> Any:
        if self._stopped:
            _raise(self._stopped)
        memory = self.memory
        start = 0.0 if memory is None else monotonic()
        self.in_host += 1
        try:
            return function(*arguments)
        finally:
            self.in_host -= 1
            if memory is not None:
                memory.host_seconds += monotonic() - start

    def charge(self, work: int) -> None:
        self._work += work
        if self._work >= _WORK_PER_STEP:
            steps, self._work = divmod(self._work, _WORK_PER_STEP)
            if steps > 1 and self.max_steps is not None:
                next(islice(self.steps, min(steps - 1, self.max_steps), None))
            else:
                next(self.steps)

    def reserve(self, size: int, item_bytes: int) -> None:
        if self.max_size is not None and size > self.max_size:
            self._fail(f"size limit of {self.max_size} exceeded")
        if self.memory is not None:
            if size * item_bytes > self.memory.limit:
                self._fail(self.memory.exceeded().message)
            self.memory.expect(size * item_bytes)
        if self._stopped or size * item_bytes > _SMALL:
            self.check_time()

    def count_output(self, text: str) -> None:
        self._printed += byte_length(text)
        if self.max_output is not None and self._printed > self.max_output:
            self._fail(f"output limit of {self.max_output} bytes exceeded")

    def count_stored(self, added: list[Any], removed: list[Any]) -> None:
        if self.memory is not None:
            self.memory.count_stored(added, removed)

    def step(self) -> None:
        next(self.steps)

    def counted(self, turns: Iterable[Any]) -> Iterable[Any]:
        for turn in turns:
            next(self.steps)
            yield turn


def _raise(reason: str) -> NoReturn:
    raise LimitError(reason)


def _depth(frame: FrameType | None) -> int:
    depth = 0
    while frame is not None:
        depth += ORIGIN in frame.f_globals and frame.f_code.co_name[0] != "<"
        frame = frame.f_back
    return depth


def sized(value: Any) -> Any:
    """The value, unless it is a string or collection past the size limit."""
    kind = type(value)
    if kind is str:
        if len(value) > running().unchecked_size:
            reserve(len(value) if running().max_size is None else byte_length(value))
    elif kind is list or kind not in _UNSIZED and hasattr(kind, "__len__"):
        is_hosts = kind is not list and issubclass(kind, (View, Exposed))
        if not is_hosts and len(value) > running().unchecked_size:
            reserve(len(value), 1 if kind is bytearray else 8)
    return value


def watched(container: Any) -> Any:
    """Marks what an operation is about to change, for `after_growth`."""
    running().watched.append(container)
    return container


def after_growth(result: Any) -> Any:
    sized(running().watched.pop())
    return result
