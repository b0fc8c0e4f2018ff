"""Puts a failure of plain Python, such as `None + 1`, in the words of the script's language.

The expression that failed is evaluated again, with the language's generic functions in place of
Python's operators, and then the expressions around it, until one of those functions refuses.
Nothing that could have an effect is run.
"""

from __future__ import annotations

import ast
import builtins
import operator
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from types import FrameType, ModuleType
from typing import Any

from runtime_support.errors import RunError
from runtime_support.limits import sized, watched

Location = tuple[int, int, int]  # line, column, end column

_MOST_SAVED = 8
_READ_ONLY_BUILTINS = [
    getattr(builtins, name)
    for name in "abs bool callable chr float int isinstance len list map max min ord range sorted str sum type".split()
]
_READ_ONLY_METHODS = """
    bit_length count endswith find format get is_integer isascii join lower removeprefix
    removesuffix replace startswith upper values
""".split()
_PYTHON_COMPARISONS = {
    "Is": operator.is_,
    "IsNot": operator.is_not,
    "Eq": operator.eq,
    "NotEq": operator.ne,
    "In": lambda item, container: item in container,
    "NotIn": lambda item, container: item not in container,
}


class CannotReplay(Exception):
    pass


class Replay:
    """`failures` is the language's module of that name."""

    def __init__(self, frame: FrameType, failures: ModuleType, parsed: bool) -> None:
        self._names = {**vars(builtins), **frame.f_globals, **frame.f_locals}
        self._failures = failures
        self._parsed = parsed
        self._indexed = {type(sample) for sample in failures.SAMPLES}  # not the runtime's tables

    def refusal(self, paths: list[list[ast.AST]]) -> RunError | None:
        for path in paths:
            self._forget_loop_variables(path)
            try:
                for node in _outwards(path, self._parsed):
                    self.value(node)
            except RunError as error:
                return error
            except Exception:
                continue
        return None

    def _forget_loop_variables(self, path: list[ast.AST]) -> None:
        """From Python 3.12 on, a comprehension that fails puts back what its names held before."""
        for node in path if sys.version_info >= (3, 12) else ():
            for clause in getattr(node, "generators", ()):
                for target in ast.walk(clause.target):
                    self._names.pop(getattr(target, "id", ""), None)

    def _operate(self, name: str, *operands: Any) -> Any:
        operation = self._failures.OPERATIONS.get(name) or _PYTHON_COMPARISONS.get(name)
        if operation is None:
            raise CannotReplay
        return operation(*operands)

    def value(self, node: ast.AST) -> Any:
        found = self._value(node)
        is_native = hasattr(type(found), "__boxed__")  # a container of C values
        return found.__boxed__() if is_native else found

    def _value(self, node: ast.AST) -> Any:
        match node:
            case ast.Constant(value):
                return value
            case ast.Name(name):
                return self._names[name]
            case ast.NamedExpr(ast.Name(name), inner):
                with suppress(CannotReplay):  # then it was bound before the failure
                    self._names[name] = self.value(inner)
                return self._names[name]
            case ast.Lambda():
                return lambda *arguments: None
            case ast.List(items):
                return self._values(items)
            case ast.Tuple(items):
                return tuple(self._values(items))
            case ast.Dict(keys, items):
                return dict(zip(self._values(keys), self._values(items), strict=True))
            case ast.Slice(low, high):
                return slice(*[None if end is None else self.value(end) for end in (low, high)])
            case ast.JoinedStr(parts):
                return "".join(self._values(parts))
            case ast.FormattedValue(inner):
                return str(self.value(inner))
            case ast.BinOp(left, op, right):
                return self._operate(type(op).__name__, self.value(left), self.value(right))
            case ast.UnaryOp(ast.Not(), operand):
                return not self.value(operand)
            case ast.UnaryOp(op, operand):
                return self._operate(type(op).__name__, self.value(operand))
            case ast.IfExp(test, then, otherwise):
                try:
                    holds = self.value(test)
                except RunError:
                    if _is_guarded(node, self._parsed):
                        with suppress(KeyError):  # it may read what the test was to assign
                            self.value(otherwise)
                    raise
                return self.value(then if holds else otherwise)
            case ast.BoolOp() | ast.Compare():
                return self._chain(node)
            case ast.Subscript(container, index, ast.Load()):
                whole, key = self.value(container), self.value(index)
                if type(key) is slice or type(whole) not in self._indexed:
                    return whole[key]
                return self._operate("Subscript", whole, key)
            case ast.Subscript(container, index, ast.Store() | ast.Del()):
                return self._operate("Store", self.value(container), self.value(index))
            case ast.Attribute(owner, name):
                return self._attribute(self.value(owner), name)
            case ast.Call(function, arguments, []):
                return self._call(self.value(function), arguments)
            case ast.Call(function, arguments, [ast.keyword("default", default)]):
                return self._call(self.value(function), arguments, default=self.value(default))
            case ast.Assign([ast.Name(name)], inner):
                self._names[name] = self.value(inner)
                return None
            case (
                ast.If(inner) | ast.While(inner) | ast.Expr(inner) | ast.Return(ast.expr() as inner)
            ):
                return self.value(inner)
            case ast.Assign([target], inner):
                self.value(inner)
                return self.value(target)
            case ast.AugAssign(ast.Subscript(container, index) as target, op, inner):
                self.value(ast.BinOp(ast.Subscript(container, index, ast.Load()), op, inner))
                return self.value(target)
            case ast.AugAssign(target, op, inner):
                return self.value(ast.BinOp(target, op, inner))
        raise CannotReplay

    def _values(self, nodes: Sequence[Any]) -> list[Any]:
        found: list[Any] = []
        for node in nodes:
            found += self.value(node.value) if type(node) is ast.Starred else [self.value(node)]
        return found

    def _chain(self, node: ast.BoolOp | ast.Compare) -> Any:
        result = None
        if isinstance(node, ast.BoolOp):
            for part in node.values:
                if bool(result := self.value(part)) != isinstance(node.op, ast.And):
                    break
            return result
        left = self.value(node.left)
        for op, part in zip(node.ops, node.comparators, strict=True):
            right = self.value(part)
            if not (result := self._operate(type(op).__name__, left, right)):
                break
            left = right
        return result

    def _attribute(self, owner: Any, name: str) -> Any:
        if hasattr(owner, name):
            return getattr(owner, name)
        return self._operate("Attribute", owner, name)

    def _call(self, function: Any, arguments: list[ast.expr], **named: Any) -> Any:
        if not callable(function):
            with suppress(CannotReplay):  # a script evaluates the arguments first
                self._values(arguments)
            return self._operate("Call", function)
        # Some of Python's own functions stand in for one of the language's.
        if (stand_in := self._failures.OPERATIONS.get(function)) is not None:
            return stand_in(*self._values(arguments), **named)
        read_only = type(function) is type(len) and function.__name__ in _READ_ONLY_METHODS
        read_only = read_only or function in (*_READ_ONLY_BUILTINS, sized, watched)
        if read_only or self._failures.is_read_only(function):
            return function(*self._values(arguments), **named)
        raise CannotReplay


def _outwards(path: list[ast.AST], parsed: bool) -> Iterator[ast.AST]:
    """The node, those around it, and the statements that use what its statement saved."""
    for depth in reversed(range(1, len(path))):
        node, outer = path[depth], depth - 1 - isinstance(path[depth - 1], ast.BoolOp)
        if _is_guarded(path[outer], parsed) and path[outer + 1] is vars(path[outer])["test"]:
            continue
        yield node
        if isinstance(node, ast.stmt):
            blocks = [getattr(path[depth - 1], name, []) for name in ("body", "orelse")]
            block = next(block for block in blocks if node in block)
            saved = set()
            for following in block[block.index(node) + 1 :][:_MOST_SAVED]:
                if not isinstance(node, ast.Assign) or not isinstance(node.targets[0], ast.Name):
                    break
                saved.add(node.targets[0].id)
                yield from _arguments_using(getattr(following, "value", None), saved)
                yield (node := following)
            return


def _arguments_using(call: ast.AST | None, names: set[str]) -> Iterator[ast.AST]:
    """The call itself may have an effect, and then cannot be replayed."""
    for argument in call.args if isinstance(call, ast.Call) else ():
        if any(isinstance(part, ast.Name) and part.id in names for part in ast.walk(argument)):
            yield from _arguments_using(argument, names)
            yield argument


def _is_guarded(node: ast.AST, parsed: bool) -> bool:
    """Whether it is `plain if test else generic(a, b)`. If the test fails, the call knows why."""
    if not isinstance(node, ast.IfExp) or not isinstance(node.orelse, ast.Call):
        return False
    if not parsed:
        return _location(node) == _location(node.test)
    # In a tree that was read from an emitted file, only the shape tells.
    return not any(isinstance(part, ast.Call | ast.BinOp) for part in node.orelse.args)


def _location(node: Any) -> Location:
    return node.lineno, node.col_offset, node.end_col_offset


def paths_to(tree: ast.AST, location: Location) -> list[list[ast.AST]]:
    """The nodes at this location, each after all that it is inside; the outermost first."""
    return list(_search(tree, location))


def _search(tree: ast.AST, location: Location) -> Iterator[list[ast.AST]]:
    parents: dict[ast.AST, ast.AST] = {}
    for node in ast.walk(tree):
        parents.update(dict.fromkeys(ast.iter_child_nodes(node), node))
        if _is_at(node, location):
            path = [node]
            while path[-1] in parents:
                path.append(parents[path[-1]])
            yield path[::-1]


def _is_at(node: Any, location: Location) -> bool:
    if not hasattr(node, "lineno") or isinstance(node, ast.Name | ast.Constant):
        return False
    # Python moves the start of an attribute's or method call's location to the attribute's own line.
    if isinstance(getattr(node, "func", node), ast.Attribute) and node.lineno != node.end_lineno:
        return bool(
            node.lineno <= location[0] <= node.end_lineno and node.end_col_offset == location[2]
        )
    return _location(node) == location
