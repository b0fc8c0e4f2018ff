"""What Python made from ArkScript imports."""

from runtime_support.ark.builtins import assert_, dict_, print_, puts
from runtime_support.ark.closures import closure_class, field, method, own_field
from runtime_support.ark.comparison import (
    equal,
    greater,
    greater_equal,
    less,
    less_equal,
    not_equal,
)
from runtime_support.ark.display import to_string
from runtime_support.ark.operators import (
    add,
    append,
    append_in_place,
    at,
    at_at,
    concat,
    concat_in_place,
    divide,
    has_field,
    head,
    is_empty,
    length,
    mod,
    multiply,
    pop,
    pop_in_place,
    set_at,
    set_at_at,
    subtract,
    tail,
    to_number,
    type_of,
)
from runtime_support.ark.values import Closure, Dict
from runtime_support.process import adopt_emitted_main

__all__ = [
    "Closure", "Dict", "add", "append", "append_in_place", "assert_", "at", "at_at",
    "closure_class", "concat", "concat_in_place", "dict_", "divide", "equal", "field", "greater",
    "greater_equal", "has_field", "head", "is_empty", "length", "less", "less_equal", "method",
    "mod", "multiply", "not_equal", "own_field", "pop", "pop_in_place", "print_", "puts",
    "set_at", "set_at_at", "subtract", "tail", "to_number", "to_string", "type_of",
]  # fmt: skip

adopt_emitted_main()
