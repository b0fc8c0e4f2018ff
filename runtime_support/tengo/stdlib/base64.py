"""Tengo's `base64` module. The raw forms have no padding; line breaks are ignored in decoding."""

from __future__ import annotations

from binascii import a2b_base64, b2a_base64

from runtime_support import bytestrings
from runtime_support.session import reserve
from runtime_support.tengo.arguments import bytes_argument, string_argument
from runtime_support.tengo.values import Error, Value

__all__ = [
    "encode", "decode", "raw_encode", "raw_decode", "url_encode", "url_decode", "raw_url_encode",
    "raw_url_decode",
]  # fmt: skip

_BREAKS = b"\r\n"
_ALPHANUMERIC = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789"
_FROM_URL = bytes.maketrans(b"-_", b"+/")


def _encoded(value: Value, function: str) -> str:
    data = bytes_argument(value, "first", function)
    reserve(len(data) * 4 // 3)
    return b2a_base64(data, newline=False).decode()


def _for_url(text: str) -> str:
    return text.replace("+", "-").replace("/", "_")


def _decoded(value: Value, function: str, last_digits: bytes, padded: bool) -> bytearray | Error:
    data = bytestrings.encode(string_argument(value, "first", function))
    end = len(data) - len(data.lstrip(_ALPHANUMERIC + last_digits + _BREAKS))
    digits = data[:end].translate(_FROM_URL, _BREAKS)
    fault = _fault_in_ending(data, end, len(digits) % 4, padded)
    if fault is not None:
        return Error(f"illegal base64 data at input byte {fault}")
    return bytearray(a2b_base64(digits + b"=" * (-len(digits) % 4)))


def _fault_in_ending(data: bytes, end: int, spare: int, padded: bool) -> int | None:
    """The offset that Go blames, when the digits stop at `end` with `spare` in the last group."""
    if end == len(data):
        return end - spare if spare == 1 or (spare and padded) else None
    if not padded or spare < 2 or not data.startswith(b"=", end):
        return end
    rest = data[end + 1 :].lstrip(_BREAKS)
    if spare == 2:
        if not rest.startswith(b"="):
            return len(data) - len(rest) - 1 if rest else len(data)
        rest = rest[1:].lstrip(_BREAKS)
    return len(data) - len(rest) if rest else None


def encode(data: Value) -> str:
    return _encoded(data, "encode")


def decode(text: Value) -> bytearray | Error:
    return _decoded(text, "decode", b"+/", padded=True)


def raw_encode(data: Value) -> str:
    return _encoded(data, "raw_encode").rstrip("=")


def raw_decode(text: Value) -> bytearray | Error:
    return _decoded(text, "raw_decode", b"+/", padded=False)


def url_encode(data: Value) -> str:
    return _for_url(_encoded(data, "url_encode"))


def url_decode(text: Value) -> bytearray | Error:
    return _decoded(text, "url_decode", b"-_", padded=True)


def raw_url_encode(data: Value) -> str:
    return _for_url(_encoded(data, "raw_url_encode")).rstrip("=")


def raw_url_decode(text: Value) -> bytearray | Error:
    return _decoded(text, "raw_url_decode", b"-_", padded=False)
