"""Time and peak memory of whole programs, against the original virtual machines."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from statistics import geometric_mean
from typing import NamedTuple

from benchmarks.catalogue import Language, Program, baselines
from benchmarks.processes import Job, Reading, Workbench
from benchmarks.report import Row, number, table

READABLE_TARGET = 0.7
MEMORY_FACTOR = 2
MEMORY_ALLOWANCE = 30

_FIBONACCI = """
def fib(n):
    if n < 2:
        return n
    return fib(n - 1) + fib(n - 2)
print(fib(32))
"""
YARDSTICK = Job([sys.executable, "-c", _FIBONACCI], "2178309\n")


class Result(NamedTuple):
    program: Program
    run: Reading
    readable: Reading
    original: Reading | None
    estimated: bool = False  # the original's time comes from the baseline

    def speed(self, ours: Reading) -> float | None:
        return self.original.seconds / ours.seconds if self.original else None

    @property
    def memory_share(self) -> float | None:
        """Our larger peak as a share of what the target allows."""
        theirs = self.original.megabytes if self.original else None
        if not (theirs and self.run.megabytes and self.readable.megabytes):
            return None
        allowed = MEMORY_FACTOR * theirs + MEMORY_ALLOWANCE
        return max(self.run.megabytes, self.readable.megabytes) / allowed


def measure(bench: Workbench, program: Program, original: str | None) -> Result:
    jobs = [bench.run_job(program), bench.readable_job(program)]
    bench.best(jobs, repeats=1)  # fills the caches
    multiple = baselines(program.language).get(program.name)
    if original:
        jobs.append(Job([original, bench.save(program)], program.output))
    elif multiple:
        jobs.append(YARDSTICK)
    run, readable, *others = bench.best([job._replace(weighed=True) for job in jobs])
    if multiple and not original:
        return Result(program, run, readable, Reading(others[0].seconds * multiple), True)
    return Result(program, run, readable, others[0] if others else None)


def mean_speeds(results: Sequence[Result]) -> tuple[float | None, float | None]:
    """The geometric means for `run` and for readable output, over the programs with a ratio."""
    return (
        _mean([result.speed(result.run) for result in results]),
        _mean([result.speed(result.readable) for result in results]),
    )


def _mean(values: Sequence[float | None]) -> float | None:
    known = [value for value in values if value]
    return geometric_mean(known) if known else None


def details(results: Sequence[Result]) -> str:
    heading = ["Program", "Original", "`run`", "Readable", "`run` speed", "Readable speed"]
    rows = []
    for result in results:
        readings = (result.original, result.run, result.readable)
        times = [number(reading.seconds if reading else None, " s") for reading in readings]
        if result.estimated:
            times[0] += " (baseline)"
        speeds = [number(result.speed(ours), "×") for ours in (result.run, result.readable)]
        peaks = " / ".join(number(reading.megabytes if reading else None) for reading in readings)
        rows.append([result.program.name, *times, *speeds, peaks])
    means = [number(mean, "×") for mean in mean_speeds(results)]
    rows.append(["geometric mean", "", "", "", *means, ""])
    return table([*heading, "Peak MB (original / `run` / readable)"], rows)


def targets(language: Language, results: Sequence[Result]) -> list[Row]:
    speeds = [(s, r.program.name) for r in results if (s := r.speed(r.run))]
    shares = [(s, r.program.name) for r in results if (s := r.memory_share)]
    worst, slowest = min(speeds) if speeds else (None, "")
    share, largest = max(shares) if shares else (None, "needs the original and GNU time")
    mean = mean_speeds(results)[0]
    readable = _mean([result.run.seconds / result.readable.seconds for result in results])
    basis = "the baseline" if any(result.estimated for result in results) else "the original"
    counted = f"{len(speeds)} of {len(results)} programs, against {basis}"
    memory = f"peak memory over ({MEMORY_FACTOR} × the original's + {MEMORY_ALLOWANCE} MB)"
    return [
        Row("speed of `run`, geometric mean", mean, language.mean_target, True, note=counted),
        Row("speed of `run`, slowest program", worst, language.worst_target, True, note=slowest),
        Row("speed of readable output over `run`", readable, READABLE_TARGET, True),
        Row(memory, share, 1, False, note=largest),
    ]
