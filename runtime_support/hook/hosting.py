"""Hook's values to and from Python's."""

from __future__ import annotations

from runtime_support.conversion import Conversion
from runtime_support.hook.structs import Instance, Struct, instance_of
from runtime_support.hook.values import EXACT, Value, type_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_UNCHANGED = frozenset([type(None), bool, int, str, range])


class Values(Conversion):
    language = "Hook"
    runtime = "runtime_support.hook"
    binding = "let {name} =\n{expression}\n;"

    def mapping(self, entries: Any) -> Value:
        self.begin(entries)
        return self.finish(entries, instance_of(self.fill_named({}, entries)))

    def special(self, value: Any) -> Value:
        """Any other range becomes an array."""
        if type(value) is range and value and abs(value.step) == 1:
            return value if max(abs(value[0]), abs(value[-1])) <= EXACT else None
        return None

    def module(self, members: dict[str, Any]) -> Value:
        return instance_of(members)

    def outward(self, value: Value) -> Any:
        kind = type(value)
        if kind in _UNCHANGED:
            return value
        if kind is float:
            return self.number(value)
        if kind is list:
            return self.python_list(value)
        if isinstance(value, Instance):
            if self.is_copied_again(value, len(value._fields)):
                fields = {}
                for name, item in value._asdict().items():
                    fields[name] = self.outward(item)
                self.remember(value, fields)
            return self.made[id(value)]
        if callable(value) and kind is not Struct:
            return self.script_function(value)
        return self.handle(type_name(value), value)
