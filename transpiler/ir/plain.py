"""Primitives that the shared passes and every front end may use: they are Python's own."""

from __future__ import annotations

from transpiler.ir.ops import Op
from transpiler.ir.types import BOOLEAN

LIST_OF = Op("[*rest]", fresh=True)
TUPLE_OF = Op("(*rest,)")
LIST_FROM = Op("list(a)", fresh=True)
IS = Op("a is b", BOOLEAN, keeps=())
PLUS = Op("a + b", keeps=())
MINUS = Op("a - b", keeps=())
NEGATIVE = Op("-a", keeps=())
RANGE = Op("range(*rest)", keeps=())
# For the role "file": whether Python imported the emitted file, and did not run it.
IMPORTED = Op("__name__ != '__main__'", BOOLEAN)
