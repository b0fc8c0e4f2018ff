"""Tengo's standard modules, as the compiler sees them."""

from __future__ import annotations

from functools import cache
from importlib import import_module
from keyword import iskeyword
from typing import Any

from transpiler.ir.nodes import CALLS, Expr, External, Prim
from transpiler.ir.ops import Op
from transpiler.ir.types import FUNCTION, of, of_constant
from transpiler.source import Span
from transpiler.tengo.kinds import IMMUTABLE_MAP

PACKAGE = "runtime_support.tengo.stdlib"
MODULES = ("base64", "enum", "fmt", "hex", "json", "math", "os", "rand", "text", "times")

_MEMBERS = Op("members", of(IMMUTABLE_MAP))


@cache
def _members(module: str) -> dict[str, Any]:
    found = import_module(f"{PACKAGE}.{module}")
    return {name: getattr(found, name) for name in found.__all__}


def python_member(module: str, key: object) -> str | None:
    if type(key) is not str or key.endswith("_"):
        return None
    name = key + "_" if iskeyword(key) else key
    return name if name in _members(module) else None


def module_value(module: str, span: Span) -> Expr:
    return Prim(span, _MEMBERS, [External(span, PACKAGE, module)])


def member_value(module: str, member: str, span: Span) -> Expr:
    value = _members(module)[member]
    return External(
        span, PACKAGE, module, member, of(FUNCTION) if callable(value) else of_constant(value)
    )


@cache
def call_op(module: str, member: str, count: int) -> Op | None:
    """For a direct call with this many arguments; None makes it an ordinary call."""
    if not callable(_members(module)[member]):
        return None
    return Op(f"std.{module}.{member}", effect=CALLS)
