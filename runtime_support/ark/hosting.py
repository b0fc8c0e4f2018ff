"""ArkScript's values to and from Python's."""

from __future__ import annotations

from runtime_support import calls
from runtime_support.ark import closures
from runtime_support.ark.values import Closure, Dict, Value, builtin, stored_key, type_name
from runtime_support.conversion import Conversion, Refusal
from runtime_support.spelling import python_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from runtime_support.session import Session

_UNCHANGED = frozenset([type(None), bool, int, str])


class Values(Conversion):
    """Lists are values. Dicts are shared, as in Python, so a copy keeps their cycles."""

    language = "ArkScript"
    runtime = "runtime_support.ark"
    binding = "(let {name}\n{expression}\n)"

    def mapping(self, entries: Any) -> Value:
        made = self.remember(entries, Dict())
        # A list that is met again inside this dict is not inside itself.
        unfinished = self.unfinished
        self.unfinished = set()
        for key, item in entries.items():
            try:
                made[stored_key(self.inward(key))] = self.inward(item)
            except Refusal as refusal:
                refusal.path.append(key)
                raise
        self.unfinished = unfinished
        return made

    def special(self, value: Any) -> Value:
        return value._closure if type(value) is ScriptClosure and value._run is self.run else None

    def host_function(self, function: Any) -> Value:
        return builtin(super().host_function(function))

    def module(self, members: dict[str, Any]) -> Value:
        return Dict(members)

    def outward(self, value: Value) -> Any:
        kind = type(value)
        if kind in _UNCHANGED:
            return value
        if kind is float:
            return self.number(value)
        if kind is list:
            return self.python_list(value)
        if kind is Dict:
            return self.made[id(value)] if id(value) in self.made else self._python_dict(value)
        if isinstance(value, Closure):
            self.note_function()
            return ScriptClosure(value, self.run)
        if callable(value):
            return self.script_function(value)
        return self.handle(type_name(value), value)

    def _python_dict(self, value: Dict) -> dict[Any, Any]:
        entries: dict[Any, Any] = self.remember(value, {})
        for key, item in value.script_items():
            key = self._python_key(key)
            if key in entries:
                raise Refusal(f"Python would take two of its keys for {key!r}")
            entries[key] = self.outward(item)
        return entries

    def _python_key(self, key: Value) -> Any:
        if type(key) is Dict:
            raise Refusal("one of its keys is a Dict")
        return tuple([self._python_key(p) for p in key]) if type(key) is list else self.outward(key)


class ScriptClosure:
    """Calling it calls the closure. Its attributes are the closure's fields as they are now."""

    __slots__ = ("_closure", "_run")

    def __init__(self, closure: Closure, run: Session | None) -> None:
        self._closure = closure
        self._run = run

    def __call__(self, *arguments: Any) -> Any:
        return calls.for_python(self._closure, Values, self._run)(*arguments)

    def _attributes(self) -> dict[str, str]:
        fields = self._closure._fields
        return {python_name(name): fields[name] for name in reversed(fields)} | fields

    def __getattr__(self, name: str) -> Any:
        attribute = None if name in self.__slots__ else self._attributes().get(name)
        if attribute is None:
            raise AttributeError(f"the closure has no field {name!r}")
        value = getattr(self._closure, attribute)
        if callable(value) and not isinstance(value, Closure):
            value = closures.method(self._closure, attribute)
        return Values(self._run).to_python(value, f"the field {name}")

    def __dir__(self) -> list[str]:
        return [name for name in self._attributes() if name.isidentifier()]

    def __repr__(self) -> str:
        return f"<ArkScript closure with {', '.join(self._closure._fields)}>"
