"""Where each of ArkScript's builtins and library functions lives, for the compiler.

A place is `module.name`, relative to this package.
"""

from __future__ import annotations

from importlib import import_module
from keyword import iskeyword

# Operators, list forms and functions that need no import, when they are called.
BUILTINS = {
    "+": "operators.add",
    "-": "operators.subtract",
    "*": "operators.multiply",
    "/": "operators.divide",
    "mod": "operators.mod",
    "<": "comparison.less",
    "<=": "comparison.less_equal",
    ">": "comparison.greater",
    ">=": "comparison.greater_equal",
    "=": "comparison.equal",
    "!=": "comparison.not_equal",
    "not": "operators.not_",
    "len": "operators.length",
    "empty?": "operators.is_empty",
    "nil?": "operators.is_nil",
    "head": "operators.head",
    "tail": "operators.tail",
    "@": "operators.at",
    "@@": "operators.at_at",
    "toNumber": "operators.to_number",
    "toString": "display.to_string",
    "type": "operators.type_of",
    "hasField": "operators.has_field",
    "append": "operators.append",
    "concat": "operators.concat",
    "pop": "operators.pop",
    "append!": "operators.append_in_place",
    "concat!": "operators.concat_in_place",
    "pop!": "operators.pop_in_place",
    "@=": "operators.set_at",
    "@@=": "operators.set_at_at",
    "print": "builtins.print_",
    "puts": "builtins.puts",
    "input": "builtins.input_",
    "format": "formatting.format_",
    "assert": "builtins.assert_",
    "dict": "builtins.dict_",
    "random": "builtins.random",
    "time": "builtins.time",
    "disassemble": "builtins.disassemble",
    "builtin__slice": "builtins.slice_",
}

# The operators that are other functions when they are values.
AS_VALUES = {
    "+": "procedures.plus",
    "-": "procedures.minus",
    "*": "procedures.times",
    "/": "procedures.divided",
}

# The 2019 manual's names, which today's dialect has too unless the script declares them.
CLASSIC_NAMES = {
    "firstof": "operators.head",
    "headof": "classic.headof",
    "tailof": "classic.tailof",
    "isnil?": "operators.is_nil",
    "readFile": "stdlib.files.read_file",
    "writeFile": "stdlib.files.write_with_mode",
    "fileExists?": "stdlib.files.file_exists",
}

# What the 2019 dialect replaces.
CLASSIC_BUILTINS = {
    "print": "classic.print_",
    "toString": "classic.to_string",
    "toNumber": "classic.to_number",
    "@": "classic.at",
    "empty?": "classic.is_empty",
    "<": "classic.less",
    "<=": "classic.less_equal",
    ">": "classic.greater",
    ">=": "classic.greater_equal",
    "writeFile": "stdlib.files.write_classic",
}

# `std.NAME`, and the module with its functions. Macros are in transpiler/ark/std/NAME.ark.
MODULES = {
    "Benchmark": "stdlib.benchmark",
    "Cli": "stdlib.cli",
    "Dict": "stdlib.dicts",
    "Events": "stdlib.events",
    "Exceptions": "stdlib.exceptions",
    "Functional": "stdlib.functional",
    "IO": "stdlib.files",
    "Lazy": "stdlib.lazy",
    "List": "stdlib.lists",
    "Math": "stdlib.maths",
    "Random": "stdlib.randoms",
    "Range": "stdlib.ranges",
    "String": "stdlib.strings",
    "Sys": "stdlib.system",
    "Testing": "stdlib.testing",
}

# The modules that reach outside the script, which embedding closes.
UNSAFE_MODULES = ("stdlib.files", "stdlib.system")

_BEHIND_STD = {
    "List": "reverse find slice sort fill setAt",
    "String": "removeAt setAt ord chr",
    "Dict": "get add remove keys",
    "IO": "writeFile appendToFile readFile readLinesFile fileExists? listFiles dir? makeDir "
    "removeFile",
    "Sys": "exec sleep exit platform args programName",
    "Math": "exp ln ceil floor round NaN? Inf? cos sin tan arccos arcsin arctan cosh sinh tanh "
    "acosh asinh atanh pi e tau Inf NaN",
}

_IRREGULAR = {
    "NaN": "nan",
    "NaN?": "is_nan",
    "contains?": "contains",
    "containsAnyOf?": "contains_any_of",
    "startsWith?": "starts_with",
    "endsWith?": "ends_with",
    "fileExists?": "file_exists",
}


def python_name(name: str) -> str:
    """A library member's name in Python, which is snake case.

    `even?` is `is_even`, `map!` is `map_in_place` and `try` is `try_`.
    """
    if name in _IRREGULAR:
        return _IRREGULAR[name]
    snake = "".join([f"_{c.lower()}" if c.isupper() else "_" if c in "-:" else c for c in name])
    if name[:1].isupper():
        snake = snake[1:]
    if snake.endswith("?"):
        return f"is_{snake[:-1]}"
    if snake.endswith("!"):
        return f"{snake[:-1]}_in_place"
    return f"{snake}_" if iskeyword(snake) else snake


def members(library: str) -> dict[str, str]:
    """The names that `std.LIBRARY` offers to a script, with their names in its Python module."""
    module = import_module(f"{__package__}.{MODULES[library]}")
    spelled = {python: name for name, python in _IRREGULAR.items()}
    spelled |= {python_name(name): name for name in ("Inf", "Inf?", "manager:make")}
    return {spelled.get(python) or _script_name(python): python for python in module.__all__}


def _script_name(python: str) -> str:
    if python.startswith("complex_"):
        return python.replace("_", "-")
    if python.startswith("is_"):
        python = python[3:] + "?"
    first, *rest = python.replace("_in_place", "!").strip("_").split("_")
    name = first + "".join([word.capitalize() for word in rest])
    return f"_{name}" if python.startswith("_") else name


# These are the library's own functions: `procedures.procedure` makes a CProc of one.
PREFIXED_BUILTINS = {
    f"builtin__{library.lower()}:{name}": f"{MODULES[library]}.{python_name(name)}"
    for library, names in _BEHIND_STD.items()
    for name in names.split()
} | {
    "builtin__string:find": "stdlib.strings.search",
    "builtin__dict:contains": "stdlib.dicts.contains",
    "builtin__dict:size": "stdlib.dicts.size",
}
