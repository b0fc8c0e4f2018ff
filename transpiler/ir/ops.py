"""An entry in a language's table of primitives.

An entry gives Python as *templates*: source text in which

- `a` to `h` are the operands, and `*rest` those after the last one named (or all of them);
- `{**rest}` is a dict of those operands, taken as key, value, key, value;
- `t` and `u` are new temporaries;
- `std.text.split` is `split` in the runtime's standard module `text`;
- `py.math.sqrt` is `sqrt` imported from any Python module, here `math`;
- any other name is Python's builtin if there is one, and else comes from the runtime's package.

Operands are evaluated once and in order, whatever the template does with them: the back end adds
temporaries where it must. A template may start with statements. If it ends in one, it gives nil.
It may assign to an operand that is a plain variable.
"""

from __future__ import annotations

from collections.abc import Callable, Container
from dataclasses import dataclass
from typing import Any

from transpiler.ir.types import ANY, Type

Form = Callable[[Any], "str | None"]

# What the user of a value allows its form, as bits of `Facts.context`. See `Facts.allow`.
UNUSED = 1  # the value is thrown away
TESTED = 2  # only Python's truth of the value matters
STRICT = 4  # nil would make the user fail, so the form may raise IndexError or KeyError instead
UNWRAPPED = 8  # an int may be off by a multiple of 2**64
ITERATED = 16  # the value is only looped over
OWN_CONTEXT = 256  # this bit and those above are the language's

# Bits of `Prim.note` that the shared passes read.
INEXACT = 1  # arithmetic on ints that may wrap, or become a float
STABLE = 2  # a length that stays the same for as long as its variable does
OWN_NOTE = 256


@dataclass(eq=False, repr=False)
class Op:
    """Each of its functions is given the `Facts` of one use."""

    # The definition: the name of a runtime function to call with the operands, or a template.
    generic: str
    # The result's type. With a plain Type, the operands in `keeps` escape, and all of them do if
    # the Type has unknown contents. A function must itself say where the operands go.
    result: Type | Callable[[Any], Type] = ANY
    # A plainer or faster template for these operands, or None for the generic one.
    form: Form | None = None
    effect: int = 0  # a level from `nodes`; PURE unless given
    # The operands that it may store, or give back as they are; None for all.
    keeps: Container[int] | None = None
    # The result is a container that nothing else holds. See also `Facts.fresh`.
    fresh: bool = False
    # Statements for `x = op(x, ...)`, where `a` is x. See `Facts.owned`.
    update: Form | None = None
    # Says with `Facts.narrow` what follows about the operands when the result is true, or false.
    test: Callable[[Any, bool], None] | None = None
    # What it is on ints, for ranges and counted loops: + - * < <= > >= or len.
    # Or "record": a call whose arguments fill a new record's fields, which its `detail` names.
    role: str = ""
    # For an op of two operands: a runtime function such that `chain(a, b, c)` is `op(op(a, b), c)`.
    chain: str = ""
    # For size limits, what may end up larger: the "result", the first "operand", or the "last" if
    # that is a map. For an op that gives nil: a template that does the op and gives what grew.
    grows: str = ""
    # It calls a function of one of the language's standard modules.
    standard: bool = False
    # It does nothing with its last operand but call it.
    callback: bool = False
