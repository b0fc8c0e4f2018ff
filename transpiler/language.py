"""What a front end gives the shared pipeline, and the list of front ends."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from transpiler.importer import Importer
    from transpiler.ir.heap import Heap
    from transpiler.ir.nodes import Program
    from transpiler.ir.ops import Op
    from transpiler.ir.scopes import Scopes
    from transpiler.source import Source


class Language(NamedTuple):
    runtime: str  # the package that emitted code imports from
    lower: Callable[[Source, Importer], Program]
    truth: Op  # its form is "a" for a value whose truth is Python's
    falsy: int  # the kinds that have a false value; nil must be false
    value_semantics: bool = False  # lists and records change only through `Mutate`
    doubles: bool = False  # an INT stands for the equal double
    equal_by_code: bool = False  # functions are equal if one place in the source made them
    annotations: Mapping[int, str] = {}  # templates for kinds, beside or in place of Python's own
    refine: Callable[[Scopes, Heap], None] | None = None  # a last pass over the typed nodes


# Where each `Language` is defined, so that a front end loads only when it is used.
LANGUAGES = {
    "tengo": "transpiler.tengo:LANGUAGE",
    "hook": "transpiler.hook:LANGUAGE",
    "ark": "transpiler.ark:LANGUAGE",
    "ark-classic": "transpiler.ark:CLASSIC",
}


def load_language(name: str) -> Language:
    if name not in LANGUAGES:
        raise ValueError(f"unknown language {name!r}; choose from {', '.join(LANGUAGES)}")
    module, _, attribute = LANGUAGES[name].partition(":")
    language: Language = getattr(import_module(module), attribute)
    return language
