"""Tengo's `hex` module."""

from __future__ import annotations

from runtime_support import bytestrings
from runtime_support.session import reserve
from runtime_support.tengo.arguments import bytes_argument, string_argument
from runtime_support.tengo.values import Error, Value

__all__ = ["encode", "decode"]


def encode(data: Value) -> str:
    data = bytes_argument(data, "first", "encode")
    reserve(2 * len(data))
    return bytearray.hex(data)


def decode(text: Value) -> bytearray | Error:
    digits = string_argument(text, "first", "decode")
    if rest := digits.lstrip("0123456789abcdefABCDEF"):
        byte = bytestrings.encode(rest[0])[0]
        shown = f" '{chr(byte)}'" if chr(byte).isprintable() else ""
        return Error(f"encoding/hex: invalid byte: U+{byte:04X}{shown}")
    if len(digits) % 2:
        return Error("encoding/hex: odd length hex string")
    return bytearray.fromhex(digits)
