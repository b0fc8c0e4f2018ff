"""Writes files so that a reader sees the old content or the new, and never a part."""

from __future__ import annotations

import os
import secrets
import stat
from contextlib import suppress

from runtime_support.errors import ScriptError


def content_of(path: str) -> bytes | None:
    if not os.path.isfile(path):
        return None
    with open(path, "rb") as file:
        return file.read()


def write_file(path: str, data: bytes) -> bool:
    """Gives whether the file changed. One that already holds the data is not touched."""
    try:
        if _is_stream(path):
            with open(path, "ab") as file:
                file.write(data)
        elif content_of(path) == data:
            return False
        else:
            _replace(os.path.realpath(path), data)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise ScriptError(f"cannot write {path}: {error.strerror}") from None
    return True


def _is_stream(path: str) -> bool:
    """/dev/stdout is one even where it leads to a file, which the shell may be appending to."""
    is_descriptor = path.startswith(("/dev/std", "/dev/fd/", "/proc/self/fd/"))
    return os.path.exists(path) and (is_descriptor or not os.path.isfile(path))


def _replace(path: str, data: bytes) -> None:
    folder = os.path.dirname(path)
    with suppress(FileExistsError):
        os.makedirs(folder)
    temporary = os.path.join(folder, f".transpile-{secrets.token_hex(6)}.tmp")
    try:
        with open(temporary, "xb") as file:
            with suppress(FileNotFoundError):
                os.chmod(temporary, stat.S_IMODE(os.stat(path).st_mode))
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(temporary, path)
    finally:
        with suppress(OSError):
            os.unlink(temporary)
