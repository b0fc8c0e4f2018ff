"""Source to Python: runs a front end, the shared passes and the back end."""

from __future__ import annotations

import ast
import gc
import sys
from _thread import allocate_lock
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from transpiler.compiled import Compiled
from transpiler.diagnostics import MAX_NESTING, CompileError
from transpiler.importer import Importer
from transpiler.ir import counting, metering, nesting, ownership, tail_calls, twins
from transpiler.ir.exposure import expose
from transpiler.ir.inference import infer
from transpiler.ir.scopes import Scopes
from transpiler.ir.writes import Writes
from transpiler.language import load_language
from transpiler.options import Options
from transpiler.python.expressions import Style
from transpiler.python.module import Module, add_entry_point, write_module
from transpiler.python.positions import Positions, file_name
from transpiler.source import Source

_RECURSION_LIMIT = 20 * MAX_NESTING


class Translation(NamedTuple):
    module: Module
    exports: bool
    files: dict[str, Source | None]


class _Room:
    """While any thread compiles, Python may recurse as deep as a script may nest. The collector
    rests too: it would walk the growing trees again and again, and find no garbage."""

    def __init__(self) -> None:
        self._lock = allocate_lock()
        self._users = 0
        self._before = 0, False

    @contextmanager
    def __call__(self, source: Source) -> Iterator[None]:
        with self._lock:
            self._users += 1
            if self._users == 1:
                self._before = sys.getrecursionlimit(), gc.isenabled()
                sys.setrecursionlimit(max(self._before[0], _RECURSION_LIMIT))
                gc.disable()
        try:
            yield
        except RecursionError:
            raise CompileError("the script is nested too deeply", source.position(0)) from None
        finally:
            with self._lock:
                self._users -= 1
                if not self._users:
                    sys.setrecursionlimit(self._before[0])
                    if self._before[1]:
                        gc.enable()


_room = _Room()


def translate(source: Source, lang: str, options: Options, annotated: bool = False) -> Translation:
    with _room(source):
        language = load_language(lang)
        importer = Importer(source, lang, options)
        source.comments.clear()
        program = language.lower(source, importer)
        exports = expose(program, options.role)
        scopes = Scopes(program)
        if nesting.too_deep_for_python(scopes):
            nesting.flatten(program)
            scopes = Scopes(program)
        elif options.fast and options.role in ("module", "embedded"):
            scopes = Scopes(program) if twins.separate(program, language) else scopes
        heap = None
        if options.analyse:
            heap = infer(program, language, scopes, all_callable=not options.fast)
        if scopes.has_tail_calls and tail_calls.eliminate(scopes, fast=options.fast):
            scopes = Scopes(program)
        if heap is not None:
            writes = Writes(scopes.functions)
            for function in scopes.functions:
                counting.use_ranges(function, writes)
            if scopes.has_updates:
                ownership.prove(scopes.functions, writes, heap)
            if language.refine is not None:
                language.refine(scopes, heap)
        if options.metered:
            metering.meter(program)
        style = Style(language, heap, options.fast, annotated, options.metered)
        module = write_module(program, scopes, style, options, exports)
        for function in scopes.functions:
            function.body = []  # frees the nodes at once; the collector would take twice as long
        return Translation(module, exports, importer.files)


def compile_source(source: Source, lang: str, options: Options) -> Compiled:
    with _room(source):
        compiled = _compiled(translate(source, lang, options), source)
    compiled.rebuild = lambda: python_tree(source, lang, options)
    return compiled


def _compiled(translation: Translation, source: Source) -> Compiled:
    module, exports, files = translation
    code = compile(module.tree(), file_name(source), "exec", dont_inherit=True)
    code, listings = module.positions.relocate(code), _listings(module.positions)
    texts = {path: None if found is None else found.text for path, found in files.items()}
    return Compiled(code, module.runtime, module.entry, exports, listings, texts)


def python_tree(source: Source, lang: str, options: Options) -> ast.Module:
    return translate(source, lang, options).module.tree()


def python_text(source: Source, lang: str, options: Options) -> str:
    from transpiler.python.render import render

    module, exports, _ = translate(source, lang, options, annotated=True)
    add_entry_point(module, lang, options, exports)
    with _room(source):
        return render(module, source)


def _listings(positions: Positions) -> list[tuple[str, str, int, str]]:
    return [(s.name, file_name(s), base, s.text) for s, base in positions.bases.items()]
