"""Functions that cross between Python and a script, and the errors that come back through them."""

from __future__ import annotations

from runtime_support.errors import LimitError, RunError, ScriptError, UsageError
from runtime_support.session import current

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from runtime_support.conversion import Conversion
    from runtime_support.session import Session

# The attributes by which a wrapper that crosses back is replaced with what it wraps. They are
# not identifiers, so no script can name them as a field.
SCRIPT_FUNCTION = "script function"
HOST_FUNCTION = "host function"


def wrapped_by(function: Any, attribute: str) -> Any:
    """`functools.wraps` copies attributes, so a wrapper is known by its code."""
    if type(function) is type(wrapped_by) and function.__globals__ is globals():
        return vars(function).get(attribute)
    return None


def for_python(function: Any, kind: type[Conversion], run: Session | None) -> Callable[..., Any]:
    """A script's function, such that it takes and gives Python's values."""
    name, plain = getattr(function, "__name__", "closure"), kind.plain

    def call_script(*arguments: Any, **named: Any) -> Any:
        values, inward = [], None
        for value in arguments:
            if type(value) is int and -(2**53) <= value <= 2**53 or type(value) in plain:
                values.append(value)
            else:
                inward = inward or kind(run)
                values.append(inward.to_script(value, f"argument {len(values) + 1} of {name}"))
        for key, value in named.items():
            inward = inward or kind(run)
            named[key] = inward.to_script(value, f"argument {key!r} of {name}")
        token = None if run is None else current.set(run.for_call())
        try:
            result = function(*values, **named)
        except (Exception, SystemExit) as error:
            if type(error) is TypeError and error.__traceback__.tb_next is None:  # type: ignore[union-attr]
                raise _wrong_arguments(function, kind, len(values), named, error) from None
            found = explained(error, run)
            raise found from found.__cause__
        finally:
            if token is not None:
                current.reset(token)
        if type(result) in plain or type(result) is int or type(result) is str:
            return result
        return kind(run).to_python(result, f"the result of {name}")

    call_script.__name__ = call_script.__qualname__ = name
    vars(call_script).update({SCRIPT_FUNCTION: ((kind, run), function), "__wrapped__": function})
    return call_script


def _wrong_arguments(
    function: Any, kind: type[Conversion], given: int, named: dict[str, Any], error: Exception
) -> UsageError:
    if named or type(function) is not type(wrapped_by):
        return UsageError(str(error))
    failures = __import__(f"{kind.runtime}.failures", fromlist=["wrong_arity"])
    return UsageError(f"{function.__name__}: {failures.wrong_arity(function, given)}")


def for_script(function: Any, kind: type[Conversion], run: Session | None) -> Callable[..., Any]:
    """A host's function, such that it takes and gives the script's values."""
    name = getattr(function, "__name__", type(function).__name__)

    def call_host(*values: Any) -> Any:
        session, outward = current.get(), kind(run)
        arguments = [outward.to_python(value, f"an argument of {name}") for value in values]
        try:
            result = session.call_host(function, arguments)
        except (RunError, RecursionError):
            raise  # from a script's function that the host called in turn
        except Exception as error:
            detail = f": {error}" if str(error) else ""
            raise RunError(f"{name} raised {type(error).__name__}{detail}") from error
        session.check_time()
        return kind(run).to_script(result, f"the result of {name}")

    call_host.__name__ = call_host.__qualname__ = name
    vars(call_host)[HOST_FUNCTION] = function
    return call_host


def explained(error: BaseException, run: Session | None) -> BaseException:
    """What the host gets in place of whatever stopped a script. It keeps the traceback."""
    from runtime_support.reporting import script_error

    if isinstance(error, SystemExit):
        if run is None or _is_from_host(error):
            return error
        ended = RunError(f"the script exited with status {error.code or 0}")
        error = ended.with_traceback(error.__traceback__)
    elif isinstance(error, RecursionError):
        too_deep = LimitError("stack overflow")
        too_deep.hint = "a script may recurse as deep as sys.setrecursionlimit() allows"
        error = too_deep.with_traceback(error.__traceback__)
    elif isinstance(error, BrokenPipeError) and run is None:
        return error
    inner = []
    if isinstance(error, ScriptError):
        inner, error.stack = error.stack, []  # the traceback now has the calls that led to these
    found = script_error(error) or RunError(f"{type(error).__name__}: {error}")
    found.stack[: len(inner)] = inner
    if found is not error and isinstance(error, OSError):
        found.__cause__ = error
    return found.with_traceback(error.__traceback__)


def _is_from_host(error: BaseException) -> bool:
    entry = error.__traceback__
    while entry is not None and entry.tb_frame.f_code.co_name != "call_host":
        entry = entry.tb_next
    return entry is not None
