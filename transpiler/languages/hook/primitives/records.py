"""The table's entries for structs and instances. A field's name is an operand."""

from __future__ import annotations

from functools import lru_cache

from runtime_support.hook.structs import attribute
from transpiler.frontend.source import Span
from transpiler.ir.facts import Facts
from transpiler.ir.heap import Heap
from transpiler.ir.nodes import READS, Const, Expr, Prim
from transpiler.ir.ops import Op
from transpiler.ir.types import ANY, FUNCTION, NEVER, NIL, NONE, RECORD, UNKNOWN, Type, of
from transpiler.languages.hook.primitives.kinds import STRUCT

Fields = tuple[str, ...]

_OPERAND_NAMES = "abcdefgh"
# A field of one of these names must not be read from a value that is no instance.
_PYTHON_ATTRIBUTES = frozenset(
    name for kind in (bool, float, str, list, range, type) for name in dir(kind)
) | {"is_integer"}


def _instance(facts: Facts, fields: Fields, values: list[Type], tag: object = None) -> Type:
    values = values + [NONE] * len(fields)
    return facts.new(RECORD, fields=dict(zip(fields, values, strict=False)), tag=tag)


def _struct_result(facts: Facts) -> Type:
    """Inference knows a struct as a container with the struct's fields, and nothing in them."""
    return facts.new(STRUCT, fields=dict.fromkeys(facts.prim.detail, NEVER))


def _shapes(facts: Facts) -> list[Fields] | None:
    struct = facts.types[0].restrict(STRUCT)
    if struct.refs & UNKNOWN:
        return None
    return [tuple(site.fields) for site in facts.heap.sites(struct)]


def _construct_result(facts: Facts) -> Type:
    shapes, values = _shapes(facts), facts.types[1:]
    if shapes is None:
        facts.escape(*values)
        return of(RECORD)
    found = NEVER
    for fields in shapes:
        found |= _instance(facts, fields, values, fields)
    return found


def _construct_form(facts: Facts) -> str | None:
    shapes = _shapes(facts) if facts.types[0].only(STRUCT) else None
    fits = shapes and all([len(fields) >= len(facts.types) - 1 for fields in shapes])
    return "a(*rest)" if fits else None


def _known_result(facts: Facts) -> Type:
    facts.cannot_fail()
    return _instance(facts, facts.prim.detail, facts.types[1:])


def _literal_result(facts: Facts) -> Type:
    facts.cannot_fail()
    return _instance(facts, facts.prim.detail, facts.types)


def _entries_result(facts: Facts) -> Type:
    facts.cannot_fail()
    return _instance(facts, facts.prim.detail, facts.types[1::2])


@lru_cache(maxsize=1024)
def _keywords(fields: Fields) -> Op:
    pairs = ", ".join([f"{f}={name}" for f, name in zip(fields, _OPERAND_NAMES, strict=False)])
    return Op(f"record({pairs})", _literal_result, fresh=True, role="record")


def nameless_struct(span: Span, fields: Fields) -> Expr:
    return Prim(span, _STRUCT, [Const(span, name) for name in fields], fields)


def instance_literal(span: Span, fields: Fields, values: list[Expr]) -> Expr:
    if len(set(fields)) < len(fields):
        return Prim(span, _REFUSED, [*values, nameless_struct(span, fields)])
    if len(fields) <= len(_OPERAND_NAMES) and all([attribute(name) == name for name in fields]):
        return Prim(span, _keywords(fields), values, fields)
    entries: list[Expr] = []
    for name, value in zip(fields, values, strict=True):
        entries += Const(value.span, name), value
    return Prim(span, _ENTRIES, entries, fields)


def field_values(prim: Prim) -> list[Expr]:
    """The operands that become fields, of an entry that makes an instance of known fields."""
    if prim.op is _ENTRIES:
        return prim.operands[1::2]
    return prim.operands[1:] if prim.op is CONSTRUCT_KNOWN else prim.operands


# Fields


def field_type(facts: Facts, instance: int, name: str) -> Type:
    return facts.field(facts.types[instance].restrict(RECORD), name)


def is_field_of(value: Type, name: object, heap: Heap) -> bool:
    return value.only(RECORD) and all([name in site.required for site in heap.sites(value)])


def has_field(facts: Facts, instance: int, name: str) -> bool:
    return is_field_of(facts.types[instance], name, facts.heap)


def reads_plainly(value: Type, field: str) -> bool:
    """Whether Python's own attribute fails on all that has no such field."""
    return value.only(RECORD | NIL) or attribute(field) not in _PYTHON_ATTRIBUTES


def _field_result(facts: Facts) -> Type:
    if has_field(facts, 0, facts.constant(1)):
        facts.cannot_fail()
    facts.require(0, RECORD)
    return field_type(facts, 0, facts.constant(1))


def _field_form(facts: Facts) -> str | None:
    value, name = facts.types[0], attribute(facts.constant(1))
    if reads_plainly(value, facts.constant(1)) and facts.constant(0) is ...:
        return f"a.{name}"
    return f"a.{name} if isinstance(a, Instance) else field(a, b)" if facts.fast else None


def _optional_result(facts: Facts) -> Type:
    name, instance = facts.constant(1), facts.types[0].restrict(RECORD)
    if facts.types[0].only(RECORD):
        facts.cannot_fail()
    facts.require(0, RECORD)
    absent = any([name not in site.required for site in facts.heap.sites(instance)])
    return field_type(facts, 0, name) | (NONE if absent else NEVER)


def _optional_form(facts: Facts) -> str | None:
    name = facts.constant(1)
    if has_field(facts, 0, name):
        return f"a.{attribute(name)}"
    is_own = facts.types[0].only(RECORD) and not facts.types[0].refs & UNKNOWN
    return f"getattr(a, {attribute(name)!r}, None)" if is_own else None


@lru_cache(maxsize=1024)
def packed_field(read: Op, position: int) -> Op:
    """In place of `read`, for an instance that is a tuple. Only nil can fail."""
    plain = f"a[{position}]"
    guarded = f"{plain} if a is not None else {read.generic}(None, b)"
    return Op(guarded, ANY, lambda f: None if f.types[0].may(NIL) else plain, READS, keeps=())


def _callee_result(facts: Facts) -> Type:
    """A struct is replaced with a function that fails."""
    (value,) = facts.types
    return value.without(STRUCT) | of(FUNCTION) if value.may(STRUCT) else value


CONSTRUCT = Op("construct", _construct_result, _construct_form, fresh=True)
# These have the fields as their `detail`.
CONSTRUCT_KNOWN = Op("a(*rest)", _known_result, fresh=True, role="record")
STRUCT_VALUE = Op("a", _struct_result)
_STRUCT = Op("struct", _struct_result)
_ENTRIES = Op("instance_of({**rest})", _entries_result, fresh=True)
_REFUSED = Op("[*rest]", ANY)  # its last operand fails
CONSTRUCTING = (CONSTRUCT, CONSTRUCT_KNOWN)
STRUCT_VALUES = (STRUCT_VALUE, _STRUCT)

FIELD = Op("field", _field_result, _field_form, READS, keeps=())
OPTIONAL_FIELD = Op("optional_field", _optional_result, _optional_form, READS, keeps=())
# What is about to be called. Python would call a struct, and Hook does not.
CALLEE = Op("callee", _callee_result, lambda f: None if f.types[0].may(STRUCT) else "a")
