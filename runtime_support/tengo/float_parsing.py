"""Go's syntax for floats in text: decimal, hexadecimal, infinities and NaN."""

from __future__ import annotations

_DECIMAL = "0123456789+-.eE_"
_HEXADECIMAL = "0123456789abcdef"
_INFINITY = float("inf")
_NAMED = {
    "nan": float("nan"),
    **{sign + word: float(sign + word) for sign in ("", "+", "-") for word in ("inf", "infinity")},
}


def float_or_none(text: str) -> float | None:
    """None for what is not a number, or is too large."""
    try:
        return read_float(text)
    except (ValueError, OverflowError):
        return None


def read_float(text: str) -> float:
    """Raises ValueError for wrong syntax, and OverflowError for a number that is too large."""
    # Python's own syntax is the same once spaces, other digits and words are ruled out.
    if not text.strip(_DECIMAL):
        number = float(text)
        if abs(number) == _INFINITY:
            raise OverflowError(text)
        return number
    lowered = text.lower()
    if lowered in _NAMED:
        return _NAMED[lowered]
    unsigned = lowered[1:] if lowered[0] in "+-" else lowered
    mantissa, _, exponent = unsigned[2:].partition("p")
    if (
        not unsigned.startswith("0x")
        or not exponent
        or mantissa.strip(_HEXADECIMAL + "._")
        or exponent.strip("0123456789+-_")
        or not underscores_separate_digits("0" + unsigned[2:], _HEXADECIMAL)
    ):
        raise ValueError(text)
    return float.fromhex(lowered.replace("_", ""))


def underscores_separate_digits(text: str, digits: str) -> bool:
    pieces = text.split("_")
    return all(
        before and after and before[-1] in digits and after[0] in digits
        for before, after in zip(pieces, pieces[1:], strict=False)
    )
