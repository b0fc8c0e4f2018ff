"""A script as the main program of its process: its streams, its depth, and how it ends."""

from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import TracebackType

RECURSION_LIMIT = 12_000

_INTERRUPTED = 130
_PIPE_CLOSED = 141


def prepare() -> None:
    sys.setrecursionlimit(max(sys.getrecursionlimit(), RECURSION_LIMIT))
    for stream in sys.stdin, sys.stdout, sys.stderr:
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="surrogateescape", newline="\n")
    # Even under `python -u`: a system call for each print would cost more than most scripts do.
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(write_through=False, line_buffering=sys.stdout.isatty())


def adopt_emitted_main() -> None:
    """Each language's runtime calls this when it is imported. A host's process is left alone."""
    if str(getattr(sys.modules.get("__main__"), "__doc__", "")).startswith("Transpiled from "):
        if sys.excepthook is not _report_and_exit:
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
        _abandon_output()
        if isinstance(unwritten, BrokenPipeError):
            return _PIPE_CLOSED
        print(f"cannot write to standard output: {unwritten.strerror}", file=sys.stderr)
        return 1
    if error is None:
        return 0
    if isinstance(error, SystemExit):
        return error.code if isinstance(error.code, int) else int(error.code is not None)
    if isinstance(error, KeyboardInterrupt):
        return _INTERRUPTED
    if isinstance(error, BrokenPipeError):
        _abandon_output()
        return _PIPE_CLOSED
    from runtime_support.reporting import script_error

    found = script_error(error)
    print(found.report() if found else f"{type(error).__name__}: {error}", file=sys.stderr)
    return 1


def _abandon_output() -> None:
    """Or Python would try to write it again as it exits, and complain."""
    import os

    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _report_and_exit(
    kind: type[BaseException], error: BaseException, traceback: TracebackType | None
) -> None:
    sys.exit(finish(error))


def _flush_at_exit() -> None:
    if status := finish():
        import os

        os._exit(status)
