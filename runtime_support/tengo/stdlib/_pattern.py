"""Go's regular expressions on RE2, which has the same syntax. Offsets count bytes."""

from __future__ import annotations

# The binding itself gives plain byte spans, several times faster than its wrapper in re2.
from re2 import _re2

from runtime_support.bytestrings import decode, encode
from runtime_support.errors import RunError
from runtime_support.session import reserve
from runtime_support.tengo.stdlib._runes import is_valid, repaired
from runtime_support.tengo.values import ImmutableMap, Value

Spans = list[tuple[int, int]]  # of a match and its groups; (-1, -1) for a group that took no part

_ANYWHERE = _re2.RE2.Anchor.UNANCHORED
_MEMORY_BUDGET = 64 << 20
_GO_WORDING = {
    "missing )": "missing closing )",
    "missing ]": "missing closing ]",
    "no argument for repetition operator": "missing argument to repetition operator",
    "bad repetition operator": "invalid nested repetition operator",
    "invalid repetition size": "invalid repeat count",
    "invalid perl operator": "invalid or unsupported Perl syntax",
    "invalid named capture group": "invalid named capture",
    "trailing \\": "trailing backslash at end of expression",
    "pattern too large - compile failed": "expression too large",
}


def _refusal(reason: str, fragment: str) -> RunError:
    return RunError(f"error parsing regexp: {_GO_WORDING.get(reason, reason)}: `{fragment}`")


def _has_any_byte_escape(source: str) -> bool:
    """Whether it holds `\\C`, which RE2 accepts and Go does not."""
    at = source.find("\\")
    while at >= 0 and not source.startswith("C", at + 1):
        if source.startswith("Q", at + 1) and (at := source.find("\\E", at)) < 0:
            return False
        at = source.find("\\", at + 2)
    return at >= 0


class Pattern:
    def __init__(self, source: str) -> None:
        if not is_valid(source):
            start = next(at for at, character in enumerate(source) if not is_valid(character))
            raise _refusal("invalid UTF-8", source[start:])
        options = _re2.RE2.Options()
        options.log_errors = False
        options.max_mem = _MEMORY_BUDGET
        regexp = _re2.RE2(source.encode(), options)
        if not regexp.ok():
            reason, _, fragment = decode(regexp.error()).partition(": ")
            raise _refusal(reason, fragment)
        if _has_any_byte_escape(source):
            raise _refusal("invalid escape sequence", "\\C")
        self._is_empty = not source
        self._search = regexp.Match
        self._group_count = regexp.NumberOfCapturingGroups()
        self._names = {decode(name): number for name, number in regexp.NamedCapturingGroups()}

    def matches(self, text: str) -> bool:
        if text.isascii():
            start: int = self._search(_ANYWHERE, text.encode(), 0, len(text))[0][0]
            return start >= 0
        return bool(self._spans(text, 1))

    def find(self, text: str, limit: int) -> list[Value] | None:
        data = encode(text)
        plain = text.isascii()
        return [
            [
                ImmutableMap(
                    {
                        "text": text[begin:end] if plain else decode(data[begin:end]),
                        "begin": begin,
                        "end": end,
                    }
                )
                for begin, end in spans
                if begin >= 0
            ]
            for spans in self._spans(text, limit)
        ] or None

    def replace(self, text: str, template: str) -> str:
        data, pieces = encode(text), self._template_pieces(template)
        result = bytearray()
        done = 0
        for spans in self._spans(text, -1):
            result += data[done : spans[0][0]]
            done = spans[0][1]
            for piece in pieces:
                result += data[slice(*spans[piece])] if isinstance(piece, int) else piece
                if len(result) > 1024:
                    reserve(len(result))
        return decode(result + data[done:])

    def split(self, text: str, limit: int) -> list[str]:
        if limit == 0:
            return []
        if not text:
            return [] if self._is_empty else [""]
        data = encode(text)
        parts: list[str] = []
        done = begin = 0
        for spans in self._spans(text, limit):
            if len(parts) == limit - 1:
                break
            begin, end = spans[0]
            if end:
                parts.append(decode(data[done:begin]))
            done = end
        return parts if begin == len(data) else [*parts, decode(data[done:])]

    def _spans(self, text: str, limit: int) -> list[Spans]:
        """The first `limit` matches, or all if it is negative."""
        readable = repaired(text)
        found = self._scan(encode(readable), limit)
        if readable is text or not found:
            return found
        # Each invalid byte was searched as the three bytes of U+FFFD.
        offsets = {-1: -1, 0: 0}
        searched = actual = 0
        for seen, character in zip(readable, text, strict=True):
            searched += len(encode(seen))
            actual += len(encode(character))
            offsets[searched] = actual
        return [[(offsets[begin], offsets[end]) for begin, end in spans] for spans in found]

    def _scan(self, data: bytes, limit: int) -> list[Spans]:
        search, size = self._search, len(data)
        found: list[Spans] = []
        position, previous_end = 0, -1
        while position <= size and len(found) != limit:
            spans = search(_ANYWHERE, data, position, size)
            begin, end = spans[0]
            if begin < 0:
                break
            position = end
            if begin == end:
                position += 1
                # An empty match counts neither just after a match nor inside a character.
                if end == previous_end or (end < size and 0x80 <= data[end] < 0xC0):
                    continue
            found.append(spans)
            previous_end = end
        return found

    def _template_pieces(self, template: str) -> list[bytes | int]:
        """Literal bytes, and the numbers of the groups that `$1` and `${name}` stand for."""
        pieces: list[bytes | int] = []
        done = 0
        while (dollar := template.find("$", done)) >= 0:
            pieces.append(encode(template[done:dollar]))
            name, done = _reference(template, dollar + 1)
            if not name:
                pieces.append(b"$")
            elif name.isascii() and name.isdigit() and len(name) < 10 and name == str(int(name)):
                if int(name) <= self._group_count:
                    pieces.append(int(name))
            elif name in self._names:
                pieces.append(self._names[name])
        pieces.append(encode(template[done:]))
        return [piece for piece in pieces if piece != b""]


def _reference(template: str, start: int) -> tuple[str, int]:
    """The name after a `$`, or "" if that stands for itself, and where the template goes on."""
    if template.startswith("$", start):
        return "", start + 1
    braced = template.startswith("{", start)
    end = first = start + braced
    while (c := template[end : end + 1]).isalpha() or c.isdecimal() or c == "_":
        end += 1
    if end == first or (braced and c != "}"):
        return "", start
    return template[first:end], end + braced
