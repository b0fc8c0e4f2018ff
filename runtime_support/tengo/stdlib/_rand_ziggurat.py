"""Normal and exponential variates by Marsaglia and Tsang's ziggurat method.

The area under the density is cut into layers of equal size. Go holds their measures in single
precision, which decides the digits of every result.
"""

from __future__ import annotations

from math import exp, inf, log, sqrt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from runtime_support.tengo.stdlib._rand_generator import Generator

_NORMAL_TAIL = 3.442619855899
_EXPONENTIAL_TAIL = 7.69711747013104972


def _single(x: float) -> float:
    """Round to 24 bits, by Veltkamp's splitting."""
    scaled = x * (2.0**29 + 1.0)
    return scaled - (scaled - x)


class _Ziggurat:
    """Layer 0 is the base with the tail; the others run from the peak downwards."""

    def __init__(
        self,
        density: Callable[[float], float],
        inverse: Callable[[float], float],
        *,
        layers: int,
        area: float,
        tail: float,
        scale: int,
    ) -> None:
        edges = [tail]
        while len(edges) < layers - 1:
            edges.append(inverse(area / edges[-1] + density(edges[-1])))
        edges.reverse()
        outer = [area / density(tail), *edges]
        inner = [tail, 0.0, *edges[:-1]]
        self.density = density
        # A draw below its layer's limit is under the curve at any height.
        self.limits = [int(a / b * scale) for a, b in zip(inner, outer, strict=True)]
        self.steps = [_single(edge / scale) for edge in outer]
        self.heights = [1.0] + [_single(density(edge)) for edge in edges]

    def is_under_curve(self, layer: int, x: float, fraction: float) -> bool:
        bottom, top = self.heights[layer], self.heights[layer - 1]
        height = _single(bottom + _single(_single(fraction) * _single(top - bottom)))
        return height < _single(self.density(x))


_NORMAL = _Ziggurat(
    lambda x: exp(-0.5 * x * x),
    lambda y: sqrt(-2.0 * log(y)),
    layers=128,
    area=9.91256303526217e-3,
    tail=_NORMAL_TAIL,
    scale=2**31,
)
_EXPONENTIAL = _Ziggurat(
    lambda x: exp(-x),
    lambda y: -log(y),
    layers=256,
    area=3.949659822581572e-3,
    tail=_EXPONENTIAL_TAIL,
    scale=2**32,
)


def _by_inversion(generator: Generator) -> float:
    fraction = generator.fraction()
    return -log(fraction) if fraction else inf


def _normal_tail(generator: Generator) -> float:
    while True:
        excess = _by_inversion(generator) * (1.0 / _NORMAL_TAIL)
        if 2.0 * _by_inversion(generator) >= excess * excess:
            return _NORMAL_TAIL + excess


def normal(generator: Generator) -> float:
    while True:
        draw = (generator.integer() >> 31 ^ 2**31) - 2**31
        layer = draw & 127
        x = draw * _NORMAL.steps[layer]
        if abs(draw) < _NORMAL.limits[layer]:
            return x
        if layer == 0:
            return _normal_tail(generator) * (1.0 if draw > 0 else -1.0)
        if _NORMAL.is_under_curve(layer, x, generator.fraction()):
            return x


def exponential(generator: Generator) -> float:
    while True:
        draw = generator.integer() >> 31
        layer = draw & 255
        x = draw * _EXPONENTIAL.steps[layer]
        if draw < _EXPONENTIAL.limits[layer]:
            return x
        if layer == 0:
            return _EXPONENTIAL_TAIL + _by_inversion(generator)
        if _EXPONENTIAL.is_under_curve(layer, x, generator.fraction()):
            return x
