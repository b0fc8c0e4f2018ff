"""Tengo's values to and from Python's."""

from __future__ import annotations

import sys

from runtime_support.conversion import Conversion, Refusal
from runtime_support.errors import ErrorValue
from runtime_support.tengo.values import (
    ARRAYS,
    MAPS,
    MAX_INT,
    MIN_INT,
    Char,
    Error,
    ImmutableMap,
    Time,
    Value,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from datetime import datetime
    from typing import Any

_UNCHANGED = frozenset([type(None), bool, int, float, str])


class Values(Conversion):
    """Arrays and maps are shared in Tengo as in Python, so a copy keeps sharing and cycles."""

    language = "Tengo"
    runtime = "runtime_support.tengo"
    binding = "{name} :=\n{expression}"
    plain = frozenset([type(None), bool, float])

    def integer(self, number: int) -> Value:
        if not MIN_INT <= number <= MAX_INT:
            raise Refusal("this int does not fit in Tengo's 64 bits")
        return number

    def binary(self, data: bytes) -> Value:
        return bytearray(data)

    def array(self, items: Any) -> Value:
        return self.fill(self.remember(items, []), items)

    def mapping(self, entries: Any) -> Value:
        return self.fill_named(self.remember(entries, {}), entries)

    def special(self, value: Any) -> Value:
        if type(value) is ErrorValue:
            error = self.remember(value, Error(None))
            error.value = self.inward(value.value)
            return error
        if isinstance(value, Exception):
            return Error(self.inward(str(value)))
        if "datetime" in sys.modules and isinstance(value, sys.modules["datetime"].datetime):
            return _time(value)
        return None

    def module(self, members: dict[str, Any]) -> Value:
        return ImmutableMap(members)

    def outward(self, value: Value) -> Any:
        kind = type(value)
        if kind in _UNCHANGED:
            return value
        if kind is Char:
            return value.text
        if id(value) in self.made:
            return self.made[id(value)]
        if kind in ARRAYS:
            items = self.remember(value, [])
            for item in value:
                items.append(item if type(item) in _UNCHANGED else self.outward(item))
            return items
        if kind in MAPS:
            entries = self.remember(value, {})
            for key, item in value.items():
                entries[key] = item if type(item) in _UNCHANGED else self.outward(item)
            return entries
        if kind is bytearray:
            return self.remember(value, bytes(value))
        if kind is Error:
            error = self.remember(value, ErrorValue())
            error.value = self.outward(value.value)
            return error
        if kind is Time:
            return _datetime(value) or self.handle("time", value)
        return self.script_function(value)


def _time(moment: datetime) -> Time:
    from datetime import UTC, datetime, timedelta

    from runtime_support.tengo.stdlib._time_zones import Zone, _DatabaseZone

    zone: Zone | None = None
    if (offset := moment.utcoffset()) is None:
        try:
            moment = moment.astimezone()
        except (OverflowError, ValueError):
            raise Refusal("this datetime is out of the local zone's range") from None
    elif name := getattr(moment.tzinfo, "key", None):
        zone = _DatabaseZone(name)
    else:
        name = moment.tzname() or ""
        zone = Zone("" if name[:4] in ("UTC+", "UTC-") else name, int(offset.total_seconds()))
    elapsed = moment - datetime(1970, 1, 1, tzinfo=UTC)
    return Time(elapsed // timedelta(microseconds=1) * 1000, zone)


def _datetime(time: Time) -> datetime | None:
    """None outside Python's years."""
    from datetime import UTC, datetime, timedelta

    try:
        moment = datetime(1970, 1, 1, tzinfo=UTC) + timedelta(microseconds=time.nanoseconds // 1000)
    except OverflowError:
        return None
    try:
        return moment.astimezone(None if time.zone is None else time.zone.python_zone())
    except (OverflowError, ValueError):
        return moment
