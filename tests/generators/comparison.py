"""Runs one program in every style, and on an original, and says how the results differ."""

import itertools
import subprocess
import tempfile
import traceback
from pathlib import Path
from typing import NamedTuple

from tests.generators.grammar import LANGUAGES
from tests.running import STYLES, outcome

ORACLE_SECONDS = 10


class Difference(NamedTuple):
    kind: str  # stays the same while a program is shrunk
    detail: str


def find_difference(text: str, lang: str, oracle: str | None = None) -> Difference | None:
    results = {}
    for style in STYLES:
        try:
            results[style] = outcome(text, lang, style)
        except Exception as error:
            place = traceback.extract_tb(error.__traceback__)[-1].name
            kind = f"{style} raises {type(error).__name__} in {place}"
            return Difference(kind, traceback.format_exc(limit=-4))

    reference, *others = STYLES
    expected = results[reference]
    for style in others:
        if results[style] != expected:
            detail = _contrast(expected, results[style])
            return Difference(f"{reference} and {style} differ", detail)
    if oracle and (difference := _ask_oracle(text, lang, oracle, expected)):
        return difference
    if not expected.stdout:
        # Every program prints before it takes a risk, so the styles agree on a fault.
        return Difference(f"nothing printed: {expected.error}", f"line {expected.line}")
    return None


def _ask_oracle(text: str, lang: str, oracle: str, ours) -> Difference | None:
    """Compares output and exit status. The wording of errors is left to the conformance cases."""
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "main" + LANGUAGES[lang].extension)
        script.write_text(text, "utf-8")
        try:
            run = subprocess.run(
                [oracle, script],
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=ORACLE_SECONDS,
            )
        except subprocess.TimeoutExpired:
            return Difference("the original does not end", "")
    # The sign of a NaN depends on the processor.
    printed = run.stdout.decode("utf-8", "surrogateescape").replace("-nan", "nan")
    complaint = run.stderr.decode("utf-8", "replace")[:200].strip()
    if printed != (stdout := ours.stdout.replace("-nan", "nan")):
        detail = f"{_first_change(printed, stdout)}\nerrors: {complaint!r} against {ours.error!r}"
        return Difference("the original's output and ours differ", detail)
    # Go ends a division by zero with status 2.
    same = (
        run.returncode > 0 and complaint
        if ours.error is not None
        else run.returncode == ours.status
    )
    if not same:
        detail = f"{run.returncode} {complaint!r} against {ours.status} {ours.error!r}"
        return Difference("the original's ending and ours differ", detail)
    return None


def _contrast(first, second) -> str:
    return "\n".join(
        _first_change(left, right) if name == "stdout" else f"{name}: {left!r} against {right!r}"
        for name, left, right in zip(first._fields, first, second, strict=True)
        if left != right
    )


def _first_change(first: str, second: str) -> str:
    pairs = enumerate(itertools.zip_longest(first.split("\n"), second.split("\n")), 1)
    number, (left, right) = next(pair for pair in pairs if pair[1][0] != pair[1][1])
    return f"output line {number}: {left!r} against {right!r}"
