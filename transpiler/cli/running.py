"""Runs a script as the program of this process. A cached script loads none of the compiler."""

from __future__ import annotations

import os
import sys

from transpiler import cache
from transpiler.cli.settings import Settings, source_at

TYPE_CHECKING = False
if TYPE_CHECKING:
    from transpiler.compiled import Compiled


def run_script(path: str, arguments: list[str], settings: Settings) -> None:
    compiled = _compiled(path, settings)
    sys.argv = [path, *arguments]
    compiled.define({"__name__": "__main__"})()


def _compiled(path: str, settings: Settings) -> Compiled:
    lang = settings.language(path)
    if path != "-" and os.path.isfile(path):
        return cache.compiled(path, lang, fast=True, **settings.fields(lang))
    from transpiler.pipeline import compile_source

    return compile_source(source_at(path), lang, settings.options(lang, fast=True))
