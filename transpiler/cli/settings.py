"""What the options that all commands share mean for the compiler. Quick to import."""

from __future__ import annotations

import os
import sys

from transpiler.language import EXTENSIONS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

    from transpiler.options import Options
    from transpiler.source import Source

STANDARD_INPUT = "-"


def language_of(path: str) -> str | None:
    return EXTENSIONS.get(os.path.splitext(path)[1].lower())


class Settings:
    def __init__(
        self, lang: str | None = None, resolve: bool = False, libraries: Iterable[str] = ()
    ) -> None:
        self.lang = lang
        self.resolve = resolve
        self.libraries = tuple(libraries)

    def language(self, path: str) -> str:
        return self.lang or language_of(path) or "tengo"

    def in_folder(self, path: str) -> Settings:
        """There the extension decides, and `--lang` can only choose a dialect of that language."""
        own = language_of(path)
        lang = self.lang if (self.lang or "").partition("-")[0] == own else own
        return Settings(None if lang == own else lang, self.resolve, self.libraries)

    def flags(self, lang: str) -> list[str]:
        """The same settings, for a command that runs in another folder."""
        flags = [f"--lib={folder}" for folder in self.fields(lang)["libraries"]]
        return flags + ["--resolve"] * self.resolve + [f"--lang={lang}"] * bool(self.lang)

    def fields(self, lang: str) -> dict[str, Any]:
        """Those of `Options`, in the plain form that the cache can key on."""
        libraries = list(self.libraries)
        if lang.startswith("ark"):
            libraries += (
                os.environ.get("ARKSCRIPT_PATH", "").replace(";", os.pathsep).split(os.pathsep)
            )
        folders = tuple([os.path.abspath(folder) for folder in libraries if folder])
        return {"resolve": self.resolve, "libraries": folders}

    def options(self, lang: str, **more: Any) -> Options:
        from transpiler.options import Options

        return Options(**{**self.fields(lang), **more})

    def python_text(self, path: str, **more: Any) -> str:
        from transpiler.pipeline import python_text

        lang = self.language(path)
        return python_text(source_at(path), lang, self.options(lang, **{"role": "file", **more}))


def source_at(path: str) -> Source:
    from transpiler.reading import MAX_SOURCE_SIZE, make_source, read_source

    if path == STANDARD_INPUT:
        return make_source(sys.stdin.buffer.read(MAX_SOURCE_SIZE + 1), "<stdin>")
    return read_source(path)
