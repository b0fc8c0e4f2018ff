"""The logarithm and the circular functions, to the same last digit as Go on x86-64.

Go uses the approximations published in fdlibm (the logarithm) and Cephes (the rest), and the C
library rounds differently. Scripts can see that, as in `tan(pi / 4)` or `log(243) / log(3)`. The
order of the operations below decides the rounding, so it must not be simplified.
"""

from __future__ import annotations

from math import copysign, frexp, pi, sqrt

# Beyond this angle, three parts of pi are too few to find the quadrant.
LARGEST_ANGLE = 2.0**29

_RIGHT_ANGLE = pi / 2
_RIGHT_ANGLE_ERROR = 6.123233995736766e-17


def logarithm(x: float) -> float:
    """Of a positive finite number, from the series of 2 atanh(s) = log((1 + s) / (1 - s))."""
    mantissa, twos = frexp(x)
    if mantissa <= 0.7071067811865476:
        mantissa, twos = mantissa * 2.0, twos - 1
    excess = mantissa - 1.0
    s = excess / (excess + 2.0)
    square = s * s
    w = square * square
    odd = ((0.14798198605116586 * w + 0.1818357216161805) * w + 0.2857142874366239) * w
    even = ((0.15313837699209373 * w + 0.22222198432149784) * w + 0.3999999999940942) * w
    series = (odd + 0.6666666666666735) * square + even
    half = 0.5 * excess * excess
    small_terms = s * (half + series) + twos * 1.9082149292705877e-10
    return twos * 0.6931471803691238 - (half - small_terms - excess)


def circular(angle: float, lead: int | None) -> float:
    """For 0 <= angle < LARGEST_ANGLE: the sine `lead` right angles on, or the tangent for None."""
    octants = int(angle * 1.2732395447351628) + 1 & -2
    n = octants * 1.0
    r = angle - n * 0.7853981256484985 - n * 3.774894707930798e-08 - n * 2.6951514290790595e-15
    w = r * r
    if lead is None:
        if w > 1e-14:
            top = (-13093.693918138379 * w + 1153516.6483858742) * w - 17956525.197648488
            bottom = ((w + 13681.296347069296) * w - 1320892.3444021097) * w + 25008380.18233579
            r += r * (w * top / (bottom * w - 53869575.592945464))
        return -1.0 / r if octants & 2 else r
    octants += lead + lead
    if octants & 2:
        p = (-1.1358536521387682e-11 * w + 2.087570084197473e-09) * w - 2.755731417929674e-07
        p = ((p * w + 2.4801587288851704e-05) * w - 0.0013888888888873056) * w
        result = 1.0 - 0.5 * w + w * w * (p + 0.041666666666666595)
    else:
        p = (1.5896230157654656e-10 * w - 2.5050747762857807e-08) * w + 2.7557313621385722e-06
        p = ((p * w - 0.0001984126982958954) * w + 0.008333333333322118) * w
        result = r + r * w * (p - 0.1666666666666663)
    return -result if octants & 4 else result


def arctangent(x: float) -> float:
    size = abs(x)
    # Measure from whichever of 0, 45 and 90 degrees is near.
    if size <= 0.66:
        share, t = 0.0, size
    elif size <= 2.414213562373095:
        share, t = 0.5, (size - 1.0) / (size + 1.0)
    else:
        share, t = 1.0, -1.0 / size
    w = t * t
    top = (-0.8750608600031904 * w - 16.157537187333652) * w - 75.00855792314705
    top = (top * w - 122.88666844901361) * w - 64.85021904942025
    bottom = ((w + 24.858464901423062) * w + 165.02700983169885) * w + 432.88106049129027
    bottom = (bottom * w + 485.3903996359137) * w + 194.5506571482614
    angle = t * (w * top / bottom) + t
    return copysign(share * _RIGHT_ANGLE + angle + share * _RIGHT_ANGLE_ERROR, x)


def arcsine(x: float) -> float:
    """For -1 <= x <= 1."""
    cosine = sqrt(1.0 - x * x)
    if abs(x) <= 0.7:
        return arctangent(x / cosine)
    return copysign(_RIGHT_ANGLE - arctangent(cosine / abs(x)), x)
