"""What the passes and the back end must know of a language."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import NamedTuple

from transpiler.ir.ops import Op
from transpiler.ir.types import BOOL, FLOAT


class Semantics(NamedTuple):
    runtime: str  # the package that emitted code imports from
    truth: Op  # for the kinds that are not in `plain_truth`
    falsy: int  # the kinds that have a false value; nil must be false
    value_semantics: bool = False  # lists and records change only through `Mutate`
    doubles: bool = False  # an INT stands for the equal double
    equal_by_code: bool = False  # functions are equal if one point of the source made them
    annotations: Mapping[int, str] = {}  # templates for kinds, beside or instead of Python's own
    plain_truth: int = BOOL  # the kinds whose truth is Python's
    floats: int = FLOAT  # the kinds that are floats in Python
    char_contexts: int = 0  # its own contexts in which only a char may have a stand-in
    wrap: str = ""  # the runtime's function that cuts an int to 64 bits with a sign
    char_table: str = ""  # its mapping from a character, or its number, to the one char for that
    kind_names: Mapping[int, str] = {}  # for printing the IR: the names of its own kinds
    attribute: Callable[[str], str] = str  # the attribute that holds a record's field
    # Functions of the runtime, `f(array, number)` and `f(array, number, new)`, that only read or write
    # that item. They must take any list whose class was given to its `values.admit_array`.
    accessors: tuple[str, ...] = ()
