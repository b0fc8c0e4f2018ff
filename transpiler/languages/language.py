"""What a front end gives the driver."""

from __future__ import annotations

from collections.abc import Callable, Container, Mapping
from typing import Any, NamedTuple

from transpiler.frontend.importer import Importer
from transpiler.frontend.prompt import PromptSyntax
from transpiler.frontend.source import Source
from transpiler.ir.analysis.layouts import Survey
from transpiler.ir.analysis.scopes import Scopes
from transpiler.ir.heap import Heap
from transpiler.ir.nodes import Expr, Program
from transpiler.ir.ops import Op
from transpiler.ir.semantics import Semantics


class Language(NamedTuple):
    lower: Callable[[Source, Importer], Program]
    semantics: Semantics
    prompt: PromptSyntax
    refine: Callable[[Scopes, Heap], None] | None = None  # a last pass over the typed nodes
    standard_modules: tuple[str, ...] = ()  # as a script imports them
    records: type[Survey] | None = None  # packs them, in the fast style


class Checks(NamedTuple):
    """What warnings and editors need. A language may offer it as `CHECKS` in a module `checks`."""

    name: str = r"\w+"  # a pattern for one name
    keywords: tuple[str, ...] = ()
    # Patterns for text that could not be parsed: the group of one holds names that it may assign.
    assigning: str = "(?!)"
    returning: str = "(?!)"
    # New values, each with the kinds that it stands for. Few functions should refuse them.
    samples: Callable[[], list[tuple[int, Any]]] = list
    type_name: Callable[[Any], str] = repr
    mistyped: str = "(?!)"  # a pattern for the runtime's messages that blame a type or a count
    writes: Container[Op] = ()  # the entries that change nothing but their operands
    member_reads: Container[Op] = ()  # the entries that take a module and a member's name
    lenient_reads: Container[Op] = ()  # those of them that give nil for a missing member
    tests: Container[Op] = ()  # the entries that may ask whether a member exists
    views: Container[Op] = ()  # the entries that give their one operand, or a view of it
    standard_members: Callable[[str], Mapping[str, Any]] = lambda module: {}
    # For what a script module gives: the literal's members, or None if it is no literal.
    exported: Callable[[Expr], Mapping[str, Expr] | None] = lambda value: None
