"""The native style: builds a script as an extension module, or writes that module's source."""

from __future__ import annotations

from types import CodeType

from runtime_support import MARK
from transpiler.driver import toolchain
from transpiler.driver.compiled import Compiled
from transpiler.driver.isolation import isolated
from transpiler.driver.pipeline import Translation, compile_source, listings_of, texts_of, translate
from transpiler.driver.registry import load_language
from transpiler.frontend.diagnostics import CompileError
from transpiler.frontend.options import Options
from transpiler.frontend.source import Source
from transpiler.python.native.claims import Claims
from transpiler.python.native.program import Unit, module_source, write_unit
from transpiler.python.native.values import Unsupported


def native_unit(
    source: Source, lang: str, options: Options, number: int = 0
) -> tuple[Unit, Translation]:
    """`number` tells apart the programs of one build."""
    semantics = load_language(lang).semantics
    claims = Claims(semantics)
    translation = translate(source, lang, options._replace(fast=True, native=True), probe=claims)
    module = translation.module
    claims.reported = set(module.variables.values()) if options.role == "embedded" else set()
    unit = write_unit(
        module.tree(), module.entry, claims, semantics, listings_of(module.positions), number
    )
    return unit, translation


def compile_natively(source: Source, lang: str, options: Options) -> Compiled:
    """A run with limits, and a script that is nested too deeply for Cython, get the fast style."""
    toolchain.c_compiler()
    written = None if options.metered else _written(source, lang, options)
    if written is None:
        return compile_source(source, lang, options._replace(fast=True, native=False))
    text, compiled = written
    compiled.code = _loading(toolchain.library(text, source.name), compiled.entry)
    return compiled


@isolated
def _written(source: Source, lang: str, options: Options) -> tuple[str, Compiled] | None:
    try:
        unit, (module, exports, files) = native_unit(source, lang, options)
    except Unsupported:
        return None
    texts = texts_of(files)
    compiled = Compiled(
        _loading(b"", "entry"),
        module.runtime,
        module.entry,
        exports,
        unit.listings,
        texts,
        module.variables,
    )
    return module_source([unit]), compiled


def _loading(library: bytes, entry: str) -> CodeType:
    """The library is a constant of the code, and so is cached wherever and however that is."""
    text = f"from runtime_support import native\n{entry} = native.entry(b'library', globals())"
    code = compile(text, "<loader>", "exec", dont_inherit=True)
    return code.replace(
        co_consts=tuple([library if type(c) is bytes else c for c in code.co_consts])
    )


@isolated
def native_text(source: Source, lang: str, options: Options) -> str:
    """A Cython file that offers what the emitted Python file would."""
    if (
        options.role == "file"
        and not translate(source, lang, options._replace(fast=True)).module.entry
    ):
        options = options._replace(role="module")
    try:
        unit, translation = native_unit(source, lang, options)
    except Unsupported as reason:
        raise CompileError(f"the native style cannot hold {reason}", source.position(0)) from None
    unit = unit._replace(
        listings=[(name, name, base, text) for name, _, base, text in unit.listings]
    )
    if options.role == "embedded":
        start = f"run = native.with_inputs({lang!r}, programs[0])"
    elif options.role == "module" or translation.exports:
        start = f"globals().update(native.attributes(__name__, {lang!r}, programs[0], {translation.exports}))"
    else:
        start = "native.run(programs[0])"
    return f'{module_source([unit])}{start}\n{MARK} = "{lang.partition("-")[0]}"\n'
