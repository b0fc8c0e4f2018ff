"""Draws each program's speed, relative to the original's, as an SVG bar chart."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from html import escape

from benchmarks.catalogue import Language
from benchmarks.speed import Result, mean_speeds

WIDTH = 760
LEFT = 150
PLOT_WIDTH = 560
TOP = 64
ROW_HEIGHT = 24
BAR_HEIGHT = 9
STYLES = (("transpile run", "#1f6fb2"), ("readable output", "#e0a030"))

Speeds = tuple[float | None, float | None]


def draw(results: Mapping[Language, Sequence[Result]]) -> str:
    groups = {_title(language, found): _bars(found) for language, found in results.items()}
    speeds = [speed or 0 for bars in groups.values() for _, pair in bars for speed in pair]
    highest = math.ceil(max([2, *speeds]))
    scale = PLOT_WIDTH / highest

    shapes = []
    y = TOP
    for title, bars in groups.items():
        if not bars:
            continue
        shapes.append(_text(12, y + 16, title, 'font-weight="bold"'))
        top = y = y + ROW_HEIGHT
        for name, pair in bars:
            shapes += _row(name, pair, y, scale)
            y += ROW_HEIGHT
        x = LEFT + scale
        shapes.append(f'<path d="M{x:.1f} {top}V{y}" stroke="#222" stroke-dasharray="3 3"/>')
        y += ROW_HEIGHT // 2

    caption = "Speed relative to the original virtual machine (dashed line); longer is faster"
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{y}"'
            f' viewBox="0 0 {WIDTH} {y}" font-family="sans-serif" font-size="13" role="img">',
            f"<title>{caption}</title>",
            f'<rect width="{WIDTH}" height="{y}" fill="#fff"/>',
            _text(12, 24, caption, 'font-size="15"'),
            *_legend(),
            *shapes,
            "</svg>\n",
        ]
    )


def _title(language: Language, results: Sequence[Result]) -> str:
    estimated = any(result.estimated for result in results)
    return language.title + (" (the original's times are estimated)" if estimated else "")


def _bars(results: Sequence[Result]) -> list[tuple[str, Speeds]]:
    bars = [(r.program.name, (r.speed(r.run), r.speed(r.readable))) for r in results if r.original]
    return [*bars, ("geometric mean", mean_speeds(results))] if bars else []


def _row(name: str, speeds: Speeds, top: int, scale: float) -> list[str]:
    shapes = [_text(LEFT - 8, top + 15, name, 'text-anchor="end"')]
    for index, (speed, (_, colour)) in enumerate(zip(speeds, STYLES, strict=True)):
        y = top + 1 + index * (BAR_HEIGHT + 1)
        width = (speed or 0) * scale
        shapes.append(_box(LEFT, y, width, colour))
        shapes.append(_text(LEFT + width + 4, y + 8, f"{speed:.2f}×", 'font-size="10"'))
    return shapes


def _legend() -> list[str]:
    shapes = []
    for index, (label, colour) in enumerate(STYLES):
        x = LEFT + 150 * index
        shapes += [_box(x, 42, 18, colour), _text(x + 24, 51, label)]
    return shapes


def _box(x: float, y: float, width: float, colour: str) -> str:
    return f'<rect x="{x}" y="{y}" width="{width:.1f}" height="{BAR_HEIGHT}" fill="{colour}"/>'


def _text(x: float, y: float, content: str, attributes: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y}" fill="#222" {attributes}>{escape(content)}</text>'
