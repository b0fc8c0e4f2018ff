"""Turns Tengo, Hook and ArkScript into Python."""

from __future__ import annotations

__version__ = "0.1.0"

TYPE_CHECKING = False
if TYPE_CHECKING:
    from runtime_support.errors import ErrorValue, LimitError, RunError, ScriptError
    from transpiler.diagnostics import CompileError
    from transpiler.embedding import Script, evaluate
    from transpiler.import_hook import install, uninstall
    from transpiler.results import Result

__all__ = [
    "CompileError",
    "ErrorValue",
    "LimitError",
    "Result",
    "RunError",
    "Script",
    "ScriptError",
    "evaluate",
    "install",
    "transpile",
    "uninstall",
]

# Each loads on first use, so that running a cached script does not wait for the compiler.
_HOMES = {
    "CompileError": "transpiler.diagnostics",
    "ErrorValue": "runtime_support.errors",
    "LimitError": "runtime_support.errors",
    "Result": "transpiler.results",
    "RunError": "runtime_support.errors",
    "Script": "transpiler.embedding",
    "ScriptError": "runtime_support.errors",
    "evaluate": "transpiler.embedding",
    "install": "transpiler.import_hook",
    "uninstall": "transpiler.import_hook",
}


def transpile(
    source: str | bytes, lang: str = "tengo", *, fast: bool = False, name: str = "<script>"
) -> str:
    """The text of a Python file that does what the script does. `fast` is the command's `-O`."""
    from transpiler.options import Options
    from transpiler.pipeline import python_text
    from transpiler.reading import make_source

    return python_text(make_source(source, name), lang, Options(role="file", fast=fast))


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = found = getattr(__import__(_HOMES[name], fromlist=[name]), name)
        return found


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
