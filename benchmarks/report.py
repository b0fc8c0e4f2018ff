"""The progress display, and results as Markdown tables."""

from __future__ import annotations

import contextlib
import sys
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import click

from benchmarks.processes import Failure

MISSING = "-"


class Row(NamedTuple):
    """A figure beside its target."""

    what: str
    figure: float | None
    target: float
    at_least: bool
    unit: str = "×"
    note: str = ""

    @property
    def verdict(self) -> str:
        if self.figure is None:
            return "not measured"
        met = self.figure >= self.target if self.at_least else self.figure <= self.target
        return "met" if met else "MISSED"

    def cells(self) -> list[str]:
        bound = "at least" if self.at_least else "at most"
        target = f"{bound} {self.target:,g}{self.unit}"
        return [self.what, number(self.figure, self.unit), target, self.verdict, self.note]


def number(value: float | None, unit: str = "") -> str:
    if value is None:
        return MISSING
    return f"{value:,.{0 if abs(value) >= 100 else 1 if abs(value) >= 10 else 2}f}{unit}"


def table(heading: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(heading, *rows, strict=True)]
    lines = [heading, ["-" * width for width in widths], *rows]
    return "\n".join("| " + " | ".join(map(str.ljust, line, widths)) + " |" for line in lines)


def target_table(rows: Sequence[Row]) -> str:
    return table(["What", "Figure", "Target", "Result", "Note"], [row.cells() for row in rows])


class Progress:
    """Shows the current step on standard error, and keeps the failures for the end."""

    BAR_WIDTH = 24

    def __init__(self, total: int) -> None:
        self.total = total
        self.done = 0
        self.failures: list[str] = []
        self._in_place = sys.stderr.isatty()

    @contextlib.contextmanager
    def step(self, label: str) -> Iterator[None]:
        """One failure costs its own step only."""
        bar = "#" * (self.BAR_WIDTH * self.done // self.total)
        line = f"[{bar:.<{self.BAR_WIDTH}}] {self.done + 1}/{self.total} {label}"
        click.echo(line, err=True, nl=not self._in_place)
        try:
            yield
        except Failure as failure:
            self.failures.append(f"{label}: {failure}")
        finally:
            self.done += 1
            if self._in_place:
                click.echo("\r\x1b[K", err=True, nl=False)
