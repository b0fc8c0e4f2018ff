"""The table's entries that make containers, and that read and write their items."""

from __future__ import annotations

from runtime_support.tengo.convert import as_int
from transpiler.ir.facts import Facts
from transpiler.ir.heap import WRITTEN
from transpiler.ir.nodes import READS, WRITES, Call
from transpiler.ir.ops import STRICT, Op
from transpiler.ir.types import (
    ANY,
    ASCII,
    CHAR,
    INT,
    LIST,
    MAP,
    NEVER,
    NIL,
    NONE,
    RAW,
    STRING,
    Type,
    integer,
    of,
)
from transpiler.languages.tengo.primitives import kinds
from transpiler.languages.tengo.primitives.kinds import (
    ANY_MAP,
    AS_NUMBER,
    AS_TEXT,
    BYTES,
    ERROR,
    HAS_TEXT,
    IMMUTABLE_ARRAY,
    IMMUTABLE_MAP,
    MATCHED,
    MUTABLE_ARRAY,
    OBJECT,
    PACKED,
    defined,
    generic_call,
    rejects_undefined,
    require_defined,
    text_form,
)

BYTE = integer(0, 255)


def chars_of(text: Type) -> Type:
    return Type(CHAR, 0, 127 if text.restrict(STRING).only(ASCII) else 0x10FFFF)


def new_array(facts: Facts, items: Type, tag: object = None) -> Type:
    return facts.new(LIST, items, family=kinds.ARRAY, tag=tag)


def _array_result(facts: Facts) -> Type:
    items = NEVER
    for value in facts.types:
        items |= value
    facts.cannot_fail()
    return new_array(facts, items).sized(len(facts.types), len(facts.types))


def _map_result(facts: Facts) -> Type:
    fields: dict[str, Type] = {}
    for index in range(0, len(facts.types), 2):
        fields[facts.constant(index)] = facts.types[index + 1]
    facts.cannot_fail()
    return facts.new(MAP, fields=fields, family=ANY_MAP)


def _error_result(facts: Facts) -> Type:
    facts.cannot_fail()
    return facts.new(ERROR, facts.types[0])


def _immutable_result(facts: Facts) -> Type:
    (value,) = facts.types
    views = IMMUTABLE_ARRAY * value.may(MUTABLE_ARRAY) | IMMUTABLE_MAP * value.may(MAP)
    facts.cannot_fail()
    return value._replace(kinds=value.kinds & ~(MUTABLE_ARRAY | MAP) | views)


# Reading. The `detail` of a read by a name may be IN_PATH, or in the readable style the call that
# it is the callee of. That read fails at once on undefined, where the call would have failed.

IN_PATH = "in path"  # its value is read from at once


def field_name(facts: Facts, index: int) -> str | None:
    key = facts.constant(index)
    return key if type(key) is str else None


def item_of(facts: Facts, container: int, index: int) -> Type:
    whole, key = facts.types[container], facts.types[index]
    if whole.may(OBJECT):
        return ANY
    found = NONE if whole.may(NIL) else NEVER
    if whole.may(ANY_MAP) and key.may(~NIL):
        maps, name = whole.restrict(ANY_MAP), field_name(facts, index)
        found |= facts.items(maps) if name is None else facts.field(maps, name)
        if name is None or not facts.has_field(maps, name):
            found |= NONE
    if whole.may(kinds.ARRAY | STRING | BYTES) and key.may(INT):
        found |= facts.items(whole.restrict(kinds.ARRAY))
        found |= chars_of(whole) if whole.may(STRING) else NEVER
        found |= BYTE if whole.may(BYTES) else NEVER
        if not _in_bounds(facts, container, index):
            found |= NONE
    return found | facts.items(whole.restrict(ERROR)) if whole.may(ERROR) else found


def _in_bounds(facts: Facts, container: int, index: int) -> bool:
    # The length of a string counts bytes, and its index counts characters.
    return not facts.types[container].may(STRING & ~ASCII) and facts.in_bounds(container, index)


def _is_callee(facts: Facts) -> bool:
    return type(facts.prim.detail) is Call and facts.types[0].may(ANY_MAP)


def _get_test(facts: Facts, outcome: bool) -> None:
    if outcome:
        require_defined(facts, 0)


def _get_result(facts: Facts) -> Type:
    whole, key = facts.types
    sequence = whole.only(kinds.ARRAY | STRING | BYTES) and key.only(INT)
    if sequence or whole.only(ANY_MAP) and key.only(STRING | INT):
        facts.cannot_fail()
    if _is_callee(facts):
        require_defined(facts, 0)
    found = item_of(facts, 0, 1)
    facts.note(HAS_TEXT * (whole.only(ASCII) and key.only(INT) and found.only(CHAR)))
    return found


def _key(facts: Facts) -> str | None:
    key = facts.types[1]
    if key.only(CHAR):
        return text_form(facts, 1)
    return "b" if key.only(STRING) else "str(b)" if key.only(STRING | INT | CHAR) else None


def _get_form(facts: Facts) -> str | None:
    whole, key = facts.types
    if facts.context & AS_TEXT:
        return "a[b]"
    if facts.context & MATCHED:
        return "a[b : b + 1]"
    strict, called = bool(facts.context & STRICT), _is_callee(facts)
    # A missing member must not keep the arguments from having their effects.
    strict |= called and all([value.effect <= READS for value in facts.prim.detail.arguments])
    known = defined(whole) if strict or called else whole
    if strict or called:
        rejects_undefined(facts, 0)
    if defined(whole).only(PACKED):
        return "None if a is None else a[b]" if known.may(NIL) else "a[b]"
    if known.only(ANY_MAP) and (text := _key(facts)):
        return f"a[{text}]" if strict else _entry(facts, text)
    if strict and known.only(ANY_MAP) and defined(key).only(STRING):
        rejects_undefined(facts, 1)
        return "a[b]"
    if facts.fast and defined(whole).only(ANY_MAP) and key.only(STRING):
        return f"None if a is None else {_entry(facts, 'b')}"
    if known.only(kinds.ARRAY | BYTES) and defined(key).only(INT):
        return _element(facts, "a[b]", strict)
    if whole.only(STRING) and key.only(INT):
        number = facts.context & AS_NUMBER and not whole.may(RAW) and not facts.prim.type.may(NIL)
        return _element(facts, "ord(a[b])" if number else "CHARS[a[b]]", False)
    if whole.only(ERROR) and facts.constant(1) == "value":
        return "a.value"
    in_path = facts.prim.detail == IN_PATH  # then one `get_path` reads best
    # By a string, Python reads from the same values as Tengo does, apart from undefined.
    if whole.may(ANY_MAP) and key.only(STRING):
        if strict:
            return "a[b]"
        if not known.may(NIL) and (facts.fast or not in_path):
            return "a.get(b)"
    if facts.fast:
        return _guarded_get(facts)
    return generic_call(facts, 1) if whole.only(ANY_MAP | kinds.ARRAY) and not in_path else None


def _entry(facts: Facts, key: str) -> str:
    name = field_name(facts, 1)
    present = name is not None and facts.has_field(facts.types[0].restrict(ANY_MAP), name)
    return f"a[{key}]" if present else f"a.get({key})"


def _element(facts: Facts, plain: str, strict: bool) -> str | None:
    whole, key = facts.types
    if not whole.may(NIL):
        rejects_undefined(facts, 1)
    if _in_bounds(facts, 0, 1) or strict and key.low >= 0:
        return plain
    if not facts.fast:
        return None
    if strict:
        return f"{plain} if b >= 0 else get_item(a, b)"
    guard = "len(a) > b" if key.low >= 0 else "len(a) > b >= 0"
    return f"{plain} if {guard} else {'get_item(a, b)' if key.may(NIL) else 'None'}"


def _guarded_get(facts: Facts) -> str | None:
    whole, key = facts.types
    if whole.may(MAP) and key.only(STRING):
        return "a.get(b) if type(a) is dict else get_item(a, b)"
    if defined(whole).only(kinds.ARRAY) and key.only(INT) and key.low >= 0:
        return "a[b] if a is not None and len(a) > b else None"
    if whole.may(LIST) and key.only(INT):
        guard = "len(a) > b" if key.low >= 0 else "len(a) > b >= 0"
        return f"a[b] if type(a) is list and {guard} else get_item(a, b)"
    if whole.only(kinds.ARRAY) and key.may(INT):
        return "a[b] if type(b) is int and len(a) > b >= 0 else get_item(a, b)"
    if whole.only(ANY_MAP) and key.may(STRING):
        return "a.get(b) if type(b) is str else get_item(a, b)"
    if whole.may(MAP) and key.may(STRING) and facts.simple(0):
        return "a.get(b) if type(b) is str and type(a) is dict else get_item(a, b)"
    return None


# Writing


def write_item(facts: Facts, container: int, index: int, value: Type) -> None:
    whole, key = facts.types[container], facts.types[index]
    facts.store(whole.restrict(MUTABLE_ARRAY | OBJECT), value)
    if whole.may(MAP):
        maps = whole.restrict(MAP)
        facts.add(maps, value, field_name(facts, index))
        facts.mark(maps, WRITTEN)
        facts.add_keys(maps, key if key.only(STRING) else of(ASCII if key.only(INT) else STRING))
    require_defined(facts, container)


def _set_result(facts: Facts) -> Type:
    write_item(facts, 2, 1, facts.types[0])
    return NONE if facts.types[2].may(MUTABLE_ARRAY | MAP | OBJECT) else NEVER


def _set_form(facts: Facts) -> str | None:
    """The operands are in Tengo's order of evaluation: value, index, container."""
    key, whole = facts.types[1], defined(facts.types[2])
    reading = all([operand.effect <= READS for operand in facts.operands[1:]])
    if whole.only(PACKED):
        facts.allow(STRICT * reading, 2)
        return "c[b] = a"
    # An array would take a key such as "1" for an index.
    name = field_name(facts, 1)
    named = whole.may(MAP) and name is not None and as_int(name) is None
    if (named or whole.only(MAP)) and (text := _key(facts)):
        facts.allow(STRICT * reading, 2)
        return f"c[{text}] = a"
    if whole.only(MUTABLE_ARRAY) and key.only(INT | NIL):
        if key.low >= 0:
            facts.allow(STRICT * reading, 2)
            return "c[b] = a"
        if facts.fast and key.only(INT):
            return "if b >= 0: c[b] = a\nelse: set_item(c, b, a)"
    if facts.fast and whole.may(MAP) and key.only(STRING):
        return "if type(c) is dict: c[b] = a\nelse: set_item(c, b, a)"
    if facts.fast and facts.types[2].only(MAP) and key.may(STRING):
        return "if type(b) is str: c[b] = a\nelse: set_item(c, b, a)"
    return generic_call(facts, 2) if whole.may(OBJECT) else generic_call(facts, 1, 2)


ARRAY = Op("[*rest]", _array_result, fresh=True)
MAP_OF = Op("{**rest}", _map_result)
ERROR_VALUE = Op("Error", _error_result)
IMMUTABLE = Op("immutable", _immutable_result)
GET_ITEM = Op(
    "get_item",
    _get_result,
    _get_form,
    READS,
    keeps=(),
    test=_get_test,
    role="index",
    chain="get_path",
)
SET_ITEM = Op("set_item(c, b, a)", _set_result, _set_form, WRITES, keeps=(0,), grows="last")
