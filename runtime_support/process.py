"""A script as the main program of its process: its streams, its depth, and how it ends."""

from __future__ import annotations

import gc
import sys

from runtime_support import is_emitted_main

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from types import TracebackType
    from typing import NoReturn, TextIO

RECURSION_LIMIT = 12_000

_BUFFER = 16_384
_INTERRUPTED = 130
_PIPE_CLOSED = 141

is_ours = False  # the command or an emitted file is the main program; otherwise we are a guest


def run_main(program: Callable[[], object]) -> NoReturn:
    """Runs it as all that this process does."""
    prepare()
    try:
        program()
    except BaseException as error:
        sys.exit(finish(error))
    sys.exit(finish())


def prepare() -> None:
    global is_ours
    is_ours = True
    sys.setrecursionlimit(max(sys.getrecursionlimit(), RECURSION_LIMIT))
    # Scripts make many small containers and few cycles. A higher first threshold would let the
    # cycles of recursive closures pile up.
    gc.set_threshold(2000, 100, 10)
    for name, mode in ("stdin", "r"), ("stdout", "w"), ("stderr", "w"):
        if getattr(sys, name) is None:  # it was closed before the program started
            import os

            setattr(sys, name, open(os.devnull, mode))
        stream = getattr(sys, name)
        if hasattr(stream, "reconfigure"):
            try:
                stream.reconfigure(encoding="utf-8", errors="surrogateescape", newline="\n")
            except OSError:  # a debugger has begun to read it
                pass
    # A debugger writes to the stream that it found, and the two must stay in order.
    if sys.stdout is sys.__stdout__ and "bdb" not in sys.modules:
        _buffer_output()


def collect_seldom() -> None:
    """For a script that was proven to make few cycles. The runtime may still make some."""
    if is_ours:
        gc.set_threshold(100_000, 10, 10)


def _buffer_output() -> None:
    """Even under `python -u`: a system call for each print would cost more than most scripts do.

    Python ignores an error in its own last flush, so the buffer must be able to keep all of that.
    """
    sys.stdout.flush()
    stream = open(sys.stdout.fileno(), "w", _BUFFER, "utf-8", "surrogateescape", "\n", False)
    stream.reconfigure(line_buffering=stream.isatty())
    sys.stdout = stream


def adopt_emitted_main() -> None:
    """Each language's runtime calls this when it is imported. A host's process is left alone."""
    if is_emitted_main() and sys.excepthook is not _report_and_exit:
        import atexit

        prepare()
        sys.excepthook = _report_and_exit
        atexit.register(_flush_at_exit)


def finish(error: BaseException | None = None) -> int:
    """Writes what is left of the output, reports the error if any, and gives the exit status."""
    try:
        if sys.stdout is not None:
            sys.stdout.flush()
    except OSError as unwritten:
        _abandon_output(sys.stdout)
        if isinstance(unwritten, BrokenPipeError):
            return _PIPE_CLOSED
        print(f"Error: cannot write to standard output: {unwritten.strerror}", file=sys.stderr)
        return 1
    if error is None:
        return 0
    if isinstance(error, SystemExit):
        return error.code if isinstance(error.code, int) else int(error.code is not None)
    if isinstance(error, KeyboardInterrupt):
        return _INTERRUPTED
    if isinstance(error, BrokenPipeError):
        _abandon_output(sys.stdout)
        return _PIPE_CLOSED
    from runtime_support.reporting import script_error

    found = script_error(error)
    if sys.flags.dev_mode:
        sys.__excepthook__(type(error), error, error.__traceback__)
    try:
        print(found.report() if found else unexpected(error), file=sys.stderr, flush=True)
    except OSError:
        _abandon_output(sys.stderr)
    return 1


def unexpected(error: BaseException) -> str:
    """The report of a failure that is not the script's."""
    if isinstance(error, OSError) and error.strerror:
        return f"Error: {error.filename or 'cannot go on'}: {error.strerror}"
    if isinstance(error, MemoryError):
        return "Error: out of memory"
    if isinstance(error, ImportError):
        return f"Error: {error}"
    return f"Internal Error: {type(error).__name__}: {error}"


def _abandon_output(stream: TextIO) -> None:
    """Or Python would try to write it again as it exits, and complain."""
    import os

    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _report_and_exit(
    kind: type[BaseException], error: BaseException, traceback: TracebackType | None
) -> None:
    sys.exit(finish(error))


def _flush_at_exit() -> None:
    if status := finish():
        import os

        os._exit(status)
