"""Start-up of a one-line script, against `python -c pass`."""

from __future__ import annotations

import sys

from benchmarks.catalogue import Language, Program
from benchmarks.processes import Job, Workbench
from benchmarks.report import Row

TARGETS = {"emitted file": 2, "`run`, cached": 6, "`run`, uncached": 10}
ROUNDS_PER_REPEAT = 5  # these runs are short, and so noisy


def measure(bench: Workbench, language: Language) -> list[Row]:
    program = Program(language, "one line", language.one_liner, "42\n")
    warm = [
        Job([sys.executable, "-c", "pass"], ""),
        bench.readable_job(program),
        bench.run_job(program),
    ]
    bench.best(warm, repeats=1)
    rounds = [
        [bench.measure(job).seconds for job in (*warm, bench.run_job(program))]
        for _ in range(ROUNDS_PER_REPEAT * bench.repeats)
    ]
    bare, *ours = map(min, zip(*rounds, strict=True))
    return [
        Row(
            f"start-up, {what}",
            seconds / bare,
            target,
            False,
            note=f"{seconds * 1000:.0f} ms over {bare * 1000:.0f} ms",
        )
        for (what, target), seconds in zip(TARGETS.items(), ours, strict=True)
    ]
