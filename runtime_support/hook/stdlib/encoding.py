"""`encoding`"""

from __future__ import annotations

import base64
import re
from collections.abc import Callable

from runtime_support.bytestrings import decode, encode
from runtime_support.errors import RunError
from runtime_support.hook.arguments import string_argument
from runtime_support.hook.values import Value
from runtime_support.session import reserve

__all__ = [
    "base32_encode", "base32_decode", "base58_encode", "base58_decode", "base64_encode",
    "base64_decode", "ascii85_encode", "ascii85_decode",
]  # fmt: skip

_BASE58 = b"123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz"


def _on_strings(name: str, convert: Callable[[bytes], bytes]) -> Callable[..., str]:
    def function(text: Value = None, *_: Value) -> str:
        try:
            result = convert(encode(string_argument(text)))
        except ValueError:
            raise RunError(f"argument #1 is not valid {name.partition('_')[0]}") from None
        reserve(len(result))
        return decode(result)

    function.__name__ = function.__qualname__ = name
    return function


def _from_base32(data: bytes) -> bytes:
    """Decoding ends quietly at the first byte outside the alphabet."""
    digits = re.split(rb"[^A-Z2-7]", data, maxsplit=1)[0]
    return base64.b32decode(digits + b"A" * (-len(digits) % 8))[: len(digits) * 5 // 8]


def _to_base58(data: bytes) -> bytes:
    number = int.from_bytes(data)
    digits = bytearray()
    while number:
        number, digit = divmod(number, 58)
        digits.append(_BASE58[digit])
    return b"1" * (len(data) - len(data.lstrip(b"\0"))) + digits[::-1]


def _from_base58(data: bytes) -> bytes:
    number = 0
    for byte in data:
        number = number * 58 + _BASE58.index(byte)
    zeros = len(data) - len(data.lstrip(b"1"))
    return number.to_bytes(zeros + (number.bit_length() + 7) // 8)


def _from_base64(data: bytes) -> bytes:
    return base64.b64decode(data, validate=True)


base32_encode = _on_strings("base32_encode", base64.b32encode)
base32_decode = _on_strings("base32_decode", _from_base32)
base58_encode = _on_strings("base58_encode", _to_base58)
base58_decode = _on_strings("base58_decode", _from_base58)
base64_encode = _on_strings("base64_encode", base64.b64encode)
base64_decode = _on_strings("base64_decode", _from_base64)
ascii85_encode = _on_strings("ascii85_encode", base64.a85encode)
ascii85_decode = _on_strings("ascii85_decode", base64.a85decode)
