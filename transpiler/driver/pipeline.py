"""Source to Python: runs a front end, the shared passes and the back end."""

from __future__ import annotations

import ast
from contextlib import suppress
from typing import NamedTuple

from transpiler.driver.compiled import Compiled
from transpiler.driver.isolation import compiling, isolated
from transpiler.driver.registry import load_language
from transpiler.frontend.diagnostics import CompileError
from transpiler.frontend.importer import Importer
from transpiler.frontend.options import Options
from transpiler.frontend.source import Source
from transpiler.ir.analysis.scopes import Scopes
from transpiler.ir.heap import Heap
from transpiler.ir.nodes import Load, Program, assigned, walk
from transpiler.ir.passes import run_passes
from transpiler.ir.probe import Probe
from transpiler.ir.transforms.exposure import expose_variables, surface_of
from transpiler.python.frame import Style
from transpiler.python.module import Module, add_entry_point, write_module
from transpiler.python.positions import Positions, file_name


class Translation(NamedTuple):
    module: Module
    exports: bool
    files: dict[str, Source | None]


class Analysis(NamedTuple):
    """A script's typed IR, after every pass."""

    program: Program
    scopes: Scopes
    heap: Heap | None  # None if the types were not inferred
    importer: Importer
    exports: bool


def lower(source: Source, lang: str, options: Options) -> tuple[Program, Importer]:
    importer = Importer(source, lang, options)
    source.comments.clear()
    program = load_language(lang).lower(source, importer)
    if options.package is not None and options.role == "module" and not surface_of(program):
        expose_variables(program)
    return program, importer


def analyse(source: Source, lang: str, options: Options, probe: Probe | None = None) -> Analysis:
    with compiling(source):
        language = load_language(lang)
        program, importer = lower(source, lang, options)
        scopes, heap, exports = run_passes(
            program, language.semantics, options, language.refine, language.records, probe
        )
        return Analysis(program, scopes, heap, importer, exports)


def translate(
    source: Source, lang: str, options: Options, annotated: bool = False, probe: Probe | None = None
) -> Translation:
    with compiling(source):
        analysis = analyse(source, lang, options, probe)
        module = _written(analysis, annotated, probe)
        return Translation(module, analysis.exports, analysis.importer.files)


def _written(analysis: Analysis, annotated: bool, probe: Probe | None = None) -> Module:
    program, scopes, heap, importer, exports = analysis
    options, semantics = importer.options, load_language(importer.language).semantics
    style = Style(semantics, heap, options.fast, annotated, options.metered, probe, options.native)
    module = write_module(program, scopes, style, options, exports)
    for function in scopes.functions:
        function.body = []  # frees the nodes at once; the collector would take twice as long
    return module


def compile_source(
    source: Source, lang: str, options: Options, probe: Probe | None = None
) -> Compiled:
    compiled = _compiled(source, lang, options, probe)
    compiled.rebuild = lambda: python_tree(source, lang, options)
    return compiled


@isolated
def _compiled(source: Source, lang: str, options: Options, probe: Probe | None) -> Compiled:
    module, exports, files = translate(source, lang, options, probe=probe)
    tree = module.tree()
    if probe is not None:
        probe.before_compile(tree)
    code = compile(tree, file_name(source), "exec", dont_inherit=True)
    code, listings = module.positions.relocate(code), listings_of(module.positions)
    texts = texts_of(files)
    return Compiled(code, module.runtime, module.entry, exports, listings, texts, module.variables)


@isolated
def python_tree(source: Source, lang: str, options: Options) -> ast.Module:
    return translate(source, lang, options).module.tree()


@isolated
def python_text(source: Source, lang: str, options: Options) -> str:
    return rendered(analyse(source, lang, options))


def rendered(analysis: Analysis) -> str:
    """The text of the Python file. This uses up the analysis."""
    from transpiler.python.render import render

    importer, module = analysis.importer, _written(analysis, annotated=True)
    add_entry_point(module, importer.language, importer.options, analysis.exports)
    return render(module, importer.main, bare=importer.options.role == "session")


@isolated
def needs_inputs(source: Source, lang: str, options: Options) -> bool:
    """False if it never mentions them, or compiles only without them as it has such variables."""
    with suppress(CompileError):
        main = lower(source, lang, options)[0].main
        for node in walk(main, into_functions=True):
            used = [node.variable] if type(node) is Load else assigned(node)
            if any(variable in main.parameters for variable in used):
                return True
    try:
        lower(source, lang, options._replace(role="file", inputs=()))
    except CompileError:
        return True
    return False


def texts_of(files: dict[str, Source | None]) -> dict[str, str | None]:
    return {path: None if found is None else found.text for path, found in files.items()}


def listings_of(positions: Positions) -> list[tuple[str, str, int, str]]:
    return [(s.name, file_name(s), base, s.text) for s, base in positions.bases.items()]
