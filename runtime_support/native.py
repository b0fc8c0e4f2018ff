"""Loads native code, and gives its failures the frames that Python's would have."""

from __future__ import annotations

import os
import sys

from runtime_support.errors import ScriptError
from runtime_support.origins import NATIVE_FILE, ORIGIN, Origin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ast import Module
    from collections.abc import Callable
    from types import CodeType, ModuleType, TracebackType
    from typing import Any

MODULE = "_transpiled"  # what a build that is not written out is called
NO_VALUE = object()

_PROGRAMS = "__programs__"
_loaded: dict[bytes, ModuleType] = {}


def load(library: bytes) -> ModuleType:
    """The system loads only files, so the library is one for a moment."""
    if library not in _loaded:
        from _frozen_importlib import ModuleSpec
        from _frozen_importlib_external import ExtensionFileLoader

        folder = os.environ.get("TMPDIR") or "/tmp"
        path = os.path.join(folder, f"transpile-{os.urandom(12).hex()}.so")
        try:
            with open(path, "xb", opener=lambda name, flags: os.open(name, flags, 0o700)) as file:
                file.write(library)
            loader: Any = ExtensionFileLoader(MODULE, path)
            module = loader.create_module(ModuleSpec(MODULE, loader, origin=path))
        except (OSError, ImportError) as error:
            advice = "set TMPDIR to a folder whose files may be written and run"
            raise ScriptError(f"cannot load native code ({error}); {advice}") from None
        finally:
            if os.path.exists(path):
                os.unlink(path)
        loader.exec_module(module)
        sys.modules.pop(MODULE, None)
        _loaded.setdefault(library, module)
    return _loaded[library]


def entry(library: bytes, names: dict[str, Any]) -> Callable[..., Any]:
    """The library's one program, which is given the caller's globals too."""
    (program,) = load(library).programs
    program.__globals__.update({name: value for name, value in names.items() if name != ORIGIN})
    return program  # type: ignore[no-any-return]


class _Program(Origin):
    """What only a failure needs stays packed until then."""

    def __init__(self, runtime: str, entry: str, lines: range, packed: bytes) -> None:
        super().__init__(runtime, [], entry, self._unpacked_tree)
        self.lines = lines
        self.names: dict[str, Any] = {"__name__": "__script__", ORIGIN: self}
        self._packed = packed
        self._sites: dict[int, tuple[int, int, int, str]] = {}
        self._pickled_tree = b""
        self._codes: dict[int, CodeType] = {}

    def _unpacked_tree(self) -> Module:
        import io
        import pickle

        class Nodes(pickle.Unpickler):
            def find_class(self, module: str, name: str) -> Any:
                """A later Python's constructors want fields that an earlier one's pickle sets after."""
                kind = super().find_class(module, name)
                return (lambda *_: kind.__new__(kind)) if module == "ast" else kind

        return Nodes(io.BytesIO(self._pickled_tree)).load()[1]  # type: ignore[no-any-return]

    def code_at(self, native_line: int) -> CodeType | None:
        """Code that fails at once, at the script's position of this line."""
        import ast
        import binascii
        import pickle
        import zlib

        if not self._pickled_tree:
            details = pickle.loads(zlib.decompress(binascii.a2b_base64(self._packed)))
            self._sites, self._listings, self._pickled_tree = details
        if native_line in self._sites and native_line not in self._codes:
            line, start, end, name = self._sites[native_line]
            _, file, base, _ = [each for each in self._listings if each[2] < line][-1]
            at: Any = {
                "lineno": line - base,
                "end_lineno": line - base,
                "col_offset": start,
                "end_col_offset": end,
            }
            failing = ast.Raise(ast.Constant(None, **at), None, **at)
            code = compile(ast.Module([failing], []), file, "exec")
            self._codes[native_line] = code.replace(co_name=name, co_qualname=name)
        return self._codes.get(native_line)


def link(
    module: dict[str, Any],
    start: Any,
    python: str,
    runtime: str,
    entry: str,
    lines: range,
    packed: bytes,
) -> Callable[..., Any]:
    """Gives the function that runs one of the module's programs."""
    program = _Program(runtime, entry, lines, packed)
    module.setdefault(_PROGRAMS, []).append(program)
    exec(compile(python, NATIVE_FILE, "exec"), program.names)
    return start(program.names["__linked__"])  # type: ignore[no-any-return]


def run(program: Callable[[], Any]) -> None:
    from runtime_support.calls import explained

    try:
        program()
    except Exception as error:
        found = explained(error, None)
        raise found from found.__cause__


def attributes(
    module: str, language: str, program: Callable[[], Any], exports: bool
) -> dict[str, Any]:
    from runtime_support import hosting, publishing

    return publishing.attributes(module, hosting.conversion_for(language), program, exports)


def with_inputs(language: str, program: Callable[..., Any]) -> Callable[..., Any]:
    from runtime_support.hosting import entry_point

    return entry_point(language)(program)


# Native code calls the rest.


def admit(runtime: str, array_class: type) -> None:
    __import__(f"{runtime}.values", fromlist=["admit_array"]).admit_array(array_class)


def boxed(keys: list[Any], fields: list[Any]) -> Any:
    """A record of C values, as far as the report of a failure looks at it."""
    from types import SimpleNamespace

    return fields if keys[0] == 0 else SimpleNamespace(**dict(zip(keys, fields, strict=True)))


def pause() -> None:
    pass


def code_of(character: Any) -> int:
    return ord(character)


def joined_halves(high: int, low: int) -> int:
    return high << 64 | low


def refuse_unset(name: str, is_free: bool) -> None:
    words = f"variable '{name}' where it is not associated with a value"
    if is_free:
        raise NameError(f"cannot access free {words} in enclosing scope", name=name)
    raise UnboundLocalError(f"cannot access local {words}")


def keep_variables(names: tuple[str, ...], values: tuple[Any, ...]) -> None:
    traceback: Any = sys.exc_info()[2]
    variables = zip(names, values, strict=True)
    traceback.tb_frame.f_locals.update({name: v for name, v in variables if v is not NO_VALUE})


def restate(error: BaseException, traceback: TracebackType | None) -> None:
    """Cython's entries name its own source. Each of a script's calls gets a real one instead."""
    native = []
    while traceback is not None and _PROGRAMS in traceback.tb_frame.f_globals:
        native.append(traceback)
        traceback = traceback.tb_next
    while traceback is not None and traceback.tb_frame.f_globals is globals():
        traceback = traceback.tb_next
    error.__traceback__ = traceback
    for entry in reversed(native):
        programs = entry.tb_frame.f_globals[_PROGRAMS]
        program = next(each for each in programs if entry.tb_lineno in each.lines)
        if (code := program.code_at(entry.tb_lineno)) is not None:
            try:
                exec(code, program.names, dict(entry.tb_frame.f_locals))
            except TypeError as failure:
                made: Any = failure.__traceback__.tb_next  # type: ignore[union-attr]
                made.tb_next, error.__traceback__ = error.__traceback__, made
