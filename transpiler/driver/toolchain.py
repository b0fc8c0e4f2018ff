"""Builds Cython source with the system's C compiler, and remembers the result."""

from __future__ import annotations

import hashlib
import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib.util import find_spec
from pathlib import Path

from runtime_support import native, process
from runtime_support.errors import ScriptError
from transpiler.driver import user_cache
from transpiler.python.native.program import FLAGS

_MOST_OPTIMISED = 400_000  # characters of source; past it, optimising fully takes minutes


def c_compiler() -> list[str]:
    if find_spec("Cython") is None:
        raise ScriptError("the native style needs Cython: pip install 'script-transpiler[native]'")
    if os.name != "posix" or sys.maxsize < 2**32 or sysconfig.get_config_var("Py_GIL_DISABLED"):
        raise ScriptError("the native style needs a 64-bit POSIX system, and a Python with the GIL")
    named = shlex.split(os.environ.get("CC", ""))
    for command in [named] if named else [["cc"], ["gcc"], ["clang"]]:
        if found := shutil.which(command[0]):
            break
    else:
        raise ScriptError("the native style needs a C compiler: install gcc or clang, or set CC")
    if not os.path.isfile(os.path.join(sysconfig.get_path("include"), "Python.h")):
        raise ScriptError("the native style needs Python's headers: install python3-dev")
    return [found, *command[1:]]


def library(source: str, name: str) -> bytes:
    """`name` is what to call the script while it is built."""
    compiler = c_compiler()
    flags = [
        "-O2" if len(source) < _MOST_OPTIMISED else "-O1",
        *shlex.split(os.environ.get("CFLAGS", "")),
    ]
    tools = [os.path.realpath(compiler[0]), str(find_spec("Cython").origin)]  # type: ignore[union-attr]
    stamps = [(tool, os.stat(tool).st_mtime_ns) for tool in tools]
    key = ascii((sys.version, sysconfig.get_platform(), stamps, compiler, flags, source))
    file = Path(user_cache.folder(), hashlib.sha256(key.encode()).hexdigest()[:32] + ".native")
    with suppress(OSError):
        data = file.read_bytes()
        if data[:32] == hashlib.sha256(data[32:]).digest():
            return data[32:]
    with _announced(name):
        built = build(source, flags)
    if not sys.dont_write_bytecode:
        with suppress(OSError):
            _store(file, hashlib.sha256(built).digest() + built)
    return built


def build(source: str, flags: Sequence[str]) -> bytes:
    with tempfile.TemporaryDirectory(prefix="transpile-") as folder:
        Path(folder, f"{native.MODULE}.pyx").write_text(source, "utf-8")
        cython = [sys.executable, "-m", "cython", f"{native.MODULE}.pyx"]
        linking = ["-undefined", "dynamic_lookup"] if sys.platform == "darwin" else []
        c = [
            *c_compiler(),
            "-shared",
            "-fPIC",
            "-Werror=implicit-function-declaration",
            "-DNDEBUG",
            "-DCYTHON_COMPRESS_STRINGS=0",
            *FLAGS,
            *flags,
            *linking,
        ]
        c += [f"-I{sysconfig.get_path('include')}", f"{native.MODULE}.c", "-o", "built", "-lm"]
        for command in cython, c:
            ran = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True)
            if ran.returncode:
                failure = ScriptError("the native build failed; the script runs without --native")
                said = ran.stderr.decode(errors="replace").splitlines()
                failure.hint = "\n  ".join([s for s in said if not s.startswith("warning")][-12:])
                raise failure
        return Path(folder, "built").read_bytes()


@contextmanager
def _announced(name: str) -> Iterator[None]:
    """A host's standard error is not ours to write to, and a script's may be compared."""
    shown = process.is_ours and sys.stderr.isatty()
    if shown:
        print(f"Building {name}, once...", end="", file=sys.stderr, flush=True)
    try:
        yield
    finally:
        if shown:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)


def _store(file: Path, data: bytes) -> None:
    """Under another name first, so that a reader sees a whole entry or none."""
    file.parent.mkdir(0o700, parents=True, exist_ok=True)
    with tempfile.NamedTemporaryFile(dir=file.parent, suffix=".native", delete=False) as partial:
        partial.write(data)
    os.replace(partial.name, file)
    user_cache.forget_old(".native")
