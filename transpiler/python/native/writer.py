"""The lines of one C function, with its temporaries and the conversions between representations."""

from __future__ import annotations

import ast
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple, TypeVar

from transpiler.ir.semantics import Semantics
from transpiler.python.native.links import Links
from transpiler.python.native.values import (
    BOOL,
    CLASS,
    INT,
    NUMBER,
    OBJECT,
    OPTIONAL,
    REAL,
    WIDE,
    Value,
    boolean,
)

T = TypeVar("T")

_PREFIXES = {
    OBJECT: "o", INT: "i", WIDE: "w", REAL: "d", NUMBER: "n", OPTIONAL: "m", BOOL: "b", CLASS: "c",
}  # fmt: skip
_WORDS = {INT: "int", WIDE: "wide", REAL: "real", NUMBER: "number", OPTIONAL: "optional"}
BOXES = {held: f"box_{word}" for held, word in _WORDS.items()} | {BOOL: "box_bool"}
_UNBOXES = {held: f"{word}_of" for held, word in _WORDS.items()} | {BOOL: "truth"}
_CASTS = {
    (INT, WIDE): "(<int128>{})",
    (INT, REAL): "(<double>{})",
    (INT, NUMBER): "number(<double>{}, True)",
    (INT, OPTIONAL): "optional({}, True)",
    (OPTIONAL, INT): "{}.value",
    (WIDE, INT): "(<int64>{})",
    (WIDE, REAL): "(<double>{})",
    (WIDE, NUMBER): "number(<double>{}, True)",
    (REAL, NUMBER): "number({}, False)",
    (NUMBER, INT): "whole_part({})",
    (NUMBER, WIDE): "(<int128>whole_part({}))",
    (NUMBER, REAL): "{}.value",
}


class Line(NamedTuple):
    """Whatever can fail has a line of its own, by which a failure finds its node."""

    depth: int
    text: str
    node: ast.AST | None = None


class Writer:
    def __init__(self, links: Links, semantics: Semantics) -> None:
        self.links = links
        self.semantics = semantics
        self.lines: list[Line] = []
        self.declared: dict[str, str] = {}  # the representation of each temporary
        self.may_replay = False  # a failure may need the variables, to be put in the script's words
        self._depth = 0
        self._live = 0

    def line(self, text: str, node: ast.AST | None = None) -> None:
        self.lines.append(Line(self._depth, text, node))

    @contextmanager
    def block(self, head: str, node: ast.AST | None = None) -> Iterator[None]:
        self.line(f"{head}:", node)
        self._depth, start = self._depth + 1, len(self.lines)
        yield
        if len(self.lines) == start:
            self.line("pass")
        self._depth -= 1

    def apart(self, write: Callable[[], T]) -> tuple[list[Line], T]:
        """What it writes is held back, for `put`."""
        saved, self.lines, self._depth = (self.lines, self._depth), [], 0
        result, lines = write(), self.lines
        self.lines, self._depth = saved
        return lines, result

    def put(self, lines: list[Line]) -> None:
        self.lines += [Line(depth + self._depth, text, node) for depth, text, node in lines]

    # Temporaries

    @contextmanager
    def statement(self) -> Iterator[None]:
        """The temporaries that are made in it are free again after it."""
        live = self._live
        yield
        self._live = live

    def temporary(self, held: str) -> str:
        self._live += 1
        name = f"{_PREFIXES[held]}{self._live}"
        self.declared[name] = held
        return name

    def release(self, *values: Value) -> None:
        if owned := [value.code for value in values if value.owned]:
            self.line(f"del {', '.join(owned)}")

    def computed(self, result: Value, node: ast.AST | None, *used: Value) -> Value:
        """Evaluates code that may fail or have an effect, and releases its operands."""
        name = self.temporary(result.held)
        self.may_replay |= node is not None
        self.line(f"{name} = {result.code}", node)
        self.release(*used)
        return result._replace(code=name, owned=result.held == OBJECT)

    def performed(self, code: str, node: ast.AST, *used: Value) -> None:
        self.may_replay = True
        self.line(code, node)
        self.release(*used)

    def derived(self, result: Value, *used: Value) -> Value:
        """For code that only reads its operands."""
        return self.computed(result, None, *used) if any(v.owned for v in used) else result

    def simple(self, value: Value) -> Value:
        """So that its code can be repeated."""
        repeatable = value.held == OBJECT or value.code.isidentifier() or value.low == value.high
        return value if repeatable else self.computed(value, None)

    def assign(self, target: str, value: Value, held: str) -> None:
        value = self.converted(value, held)
        made = f"{value.code} = "
        # What was just made for this alone goes straight to its target.
        for back in (1, 2) if value.owned else ():
            if len(self.lines) >= back and (line := self.lines[-back]).depth == self._depth:
                if line.text.startswith(made):
                    self.lines[-back] = line._replace(text=f"{target} = {line.text[len(made):]}")
                    return
                if line.text.startswith("del "):
                    continue
            break
        self.line(f"{target} = {value.code}")
        self.release(value)

    # Conversions

    def boxed(self, value: Value) -> Value:
        if value.held == OBJECT:
            return value
        if value.held in (INT, WIDE) and value.low == value.high:
            return value._replace(code=self.links.constant(value.low), held=OBJECT)
        return self.computed(
            value._replace(code=f"{BOXES[value.held]}({value.code})", held=OBJECT), None
        )

    def converted(self, value: Value, held: str) -> Value:
        """From an object it is checked: a wrong fact is an error, and reads no wrong memory."""
        if value.held == held:
            return value
        if (cast := _CASTS.get((value.held, held))) is not None:
            return value._replace(code=cast.format(value.code), held=held)
        value = self.boxed(value)
        if held == OBJECT:
            return value
        function = _UNBOXES[held]
        return self.computed(
            value._replace(code=f"{function}({value.code})", held=held), None, value
        )

    def truth(self, value: Value) -> str:
        if value.held == BOOL:
            return value.code
        if value.held == OBJECT:
            return self.computed(boolean(f"truth({value.code})"), None, value).code
        return f"({value.code}{'.value' * (value.held in (NUMBER, OPTIONAL))} != 0)"
