"""Copies values between Python and a script. Each language's `hosting` module has a subclass."""

from __future__ import annotations

from runtime_support import calls
from runtime_support.bytestrings import normal
from runtime_support.errors import UsageError
from runtime_support.session import current

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

    from runtime_support.session import Session

_EXACT = 2**53
_MOST_REPEATED = 1_000_000
_STEPS_SHOWN = 8


class Refusal(Exception):
    """A value has no conversion. `path` gathers the keys that lead to it, innermost first."""

    def __init__(self, reason: str) -> None:
        self.reason = reason
        self.path: list[object] = []

    def about(self, name: str) -> UsageError:
        steps = [f"[{key!r}]" for key in reversed(self.path)]
        if len(steps) > _STEPS_SHOWN:
            steps[_STEPS_SHOWN:] = ["..."]
        return UsageError(f"cannot convert {name}{''.join(steps)}: {self.reason}")


class Handle:
    """A script's value that Python has no match for. It can only be passed back."""

    __slots__ = ("_kind", "_value", "_home")

    def __init__(self, kind: str, value: Any, home: tuple[type, Session | None]) -> None:
        self._kind = kind
        self._value = value
        self._home = home

    def __repr__(self) -> str:
        return f"<{self._kind}>"


class Conversion:
    """One crossing. It remembers the containers that it has met, so use each for one direction."""

    language = ""  # as in messages
    runtime = ""
    binding = ""  # the statement that gives a variable {name} the value of an {expression}
    # The classes whose values cross as they are, in either direction.
    plain: frozenset[type] = frozenset([type(None), bool])

    def __init__(self, run: Session | None = None) -> None:
        self.run = run  # the embedded run that the script's functions belong to
        self.data_only = True  # no function or handle has gone to Python
        self.made: dict[int, Any] = {}
        self._originals: list[Any] = []  # kept, so that no other object takes one's id
        self.unfinished: set[int] = set()
        self._repeated = 0

    def to_script(self, value: Any, name: str) -> Any:
        try:
            return self.inward(value)
        except Refusal as refusal:
            raise refusal.about(name) from None
        except RecursionError:
            raise Refusal("it is nested too deeply").about(name) from None

    def to_python(self, value: Any, name: str) -> Any:
        try:
            return self.outward(value)
        except Refusal as refusal:
            raise refusal.about(name) from None
        except RecursionError:
            raise Refusal("it is nested too deeply").about(name) from None

    def remember(self, original: Any, made: Any) -> Any:
        self._originals.append(original)
        self.made[id(original)] = made
        return made

    # From Python to the script

    def inward(self, value: Any) -> Any:
        kind = type(value)
        if kind is str:
            return value if value.isascii() else _script_string(value)
        if kind is int:
            return self.integer(value)
        if kind is float or kind is bool or value is None:
            return value
        if id(value) in self.made:
            return self.made[id(value)]
        if kind is list or kind is tuple:
            return self.array(value)
        return self.mapping(value) if kind is dict else self._uncommon(value)

    def _uncommon(self, value: Any) -> Any:
        if type(value) is Handle:
            if value._home != (type(self), self.run):
                raise Refusal(f"this {value._kind} belongs to another run")
            return value._value
        if type(value) is type(_script_string) or type(value) is type(len):
            return self.function(value)
        if isinstance(value, str):
            return self.inward(str.__str__(value))
        if isinstance(value, float):
            return float(value)
        if isinstance(value, bytes | bytearray | memoryview):
            return self.binary(bytes(value))
        if (found := self.special(value)) is not None:
            return found
        from collections.abc import Mapping, Sequence
        from numbers import Integral

        if isinstance(value, Integral):
            return self.integer(int(value))
        if isinstance(value, Mapping):
            return self.mapping(value)
        if isinstance(value, Sequence):
            return self.array(value)
        if callable(value):
            return self.function(value)
        raise self.no_match(value)

    def no_match(self, value: Any) -> Refusal:
        kind = type(value)
        home = "" if kind.__module__ in ("builtins", "__main__") else f"{kind.__module__}."
        return Refusal(f"{self.language} has no value for a Python {home}{kind.__qualname__}")

    def integer(self, number: int) -> Any:
        """For a language whose numbers are doubles."""
        if -_EXACT <= number <= _EXACT:
            return number
        if (bits := number.bit_length()) <= 1024 and number == int(
            double := float(number >> 1)
        ) * 2:
            return double * 2
        raise Refusal(f"{self.language} has no number that equals this int of {bits} bits")

    def binary(self, data: bytes) -> Any:
        return data.decode("utf-8", "surrogateescape")

    def array(self, items: Any) -> Any:
        """For a language whose arrays are values, and so cannot hold themselves."""
        self.begin(items)
        return self.finish(items, self.fill([], items))

    def begin(self, container: Any) -> None:
        if id(container) in self.unfinished:
            raise Refusal(f"it contains itself, which {self.language} does not allow")
        self.unfinished.add(id(container))

    def finish(self, container: Any, made: Any) -> Any:
        self.unfinished.remove(id(container))
        return self.remember(container, made)

    def fill(self, made: list[Any], items: Iterable[Any]) -> list[Any]:
        try:
            for item in items:
                made.append(self.inward(item))
        except Refusal as refusal:
            refusal.path.append(len(made))
            raise
        return made

    def fill_named(self, made: dict[str, Any], entries: Any) -> dict[str, Any]:
        for key, item in entries.items():
            if not isinstance(key, str):
                raise Refusal(f"its key {key!r} is not a string")
            try:
                made[self.inward(key)] = self.inward(item)
            except Refusal as refusal:
                refusal.path.append(key)
                raise
        return made

    def mapping(self, entries: Any) -> Any:
        raise NotImplementedError

    def special(self, value: Any) -> Any:
        """For any other class that the language has a value for; else None."""
        return None

    def function(self, function: Any) -> Any:
        home, own = calls.wrapped_by(function, calls.SCRIPT_FUNCTION) or (None, None)
        if home == (type(self), self.run):
            return own
        return self.remember(function, self.host_function(function))

    def host_function(self, function: Any) -> Any:
        return calls.for_script(function, type(self), self.run)

    def module(self, members: dict[str, Any]) -> Any:
        """What an import gives, from members that are already converted."""
        raise NotImplementedError

    # From the script to Python

    def outward(self, value: Any) -> Any:
        raise NotImplementedError

    def number(self, number: float) -> float:
        """A double that is whole is an int, however the compiler chose to hold it."""
        whole = number.is_integer() and -_EXACT <= number <= _EXACT
        return int(number) if whole and (number or str(number) == "0.0") else number

    def is_copied_again(self, value: Any, size: int) -> bool:
        """Equal values may share storage in a script, which Python would see. Each gets a copy
        of its own, within a bound: a few shared arrays can stand for billions of elements."""
        if id(value) not in self.made:
            return True
        self._repeated += size + 1
        current.get().check_time()
        return self._repeated < _MOST_REPEATED

    def python_list(self, items: list[Any]) -> Any:
        """For a language whose arrays are values."""
        if not self.is_copied_again(items, len(items)):
            return self.made[id(items)]
        made = []
        for item in items:
            made.append(self.outward(item))
        return self.remember(items, made)

    def note_function(self) -> None:
        self.data_only = False
        if self.run is not None:
            self.run.gave_function = True

    def script_function(self, function: Any) -> Any:
        self.note_function()
        if (own := calls.wrapped_by(function, calls.HOST_FUNCTION)) is not None:
            return own
        if id(function) not in self.made:
            self.remember(function, calls.for_python(function, type(self), self.run))
        return self.made[id(function)]

    def handle(self, kind: str, value: Any) -> Handle:
        self.data_only = False
        return Handle(f"{self.language} {kind}", value, (type(self), self.run))


def _script_string(text: str) -> str:
    try:
        return normal(text)
    except UnicodeEncodeError:
        raise Refusal("the string holds half of a surrogate pair") from None
