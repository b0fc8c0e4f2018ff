"""Builds one long, working script from copies of the benchmark programs."""

from __future__ import annotations

import itertools
import re

from benchmarks.catalogue import Language, Program, programs

_TOP_LEVEL_NAME = {
    "tengo": r"^(\w+) :=",
    "hook": r"^(?:let|var|fn|struct) (\w+)",
    "ark": r"^\((?:let|mut) (\S+)",
}
# Comments, strings, fields and keys match as a whole, so that nothing in them is renamed.
_C_LIKE_TOKEN = r"""//.*|"(?:\\.|[^"\\])*"|'[^']*'|`[^`]*`|\.\w+|\w+: |\w+"""
_TOKEN = {
    "tengo": _C_LIKE_TOKEN,
    "hook": _C_LIKE_TOKEN,
    "ark": r'#.*|"(?:\\.|[^"\\])*"|[^\s()\[\]{}.&]+',
}
_IMPORT = re.compile(r"^(?:import \{ (.*) \} from (\w+);|\(import .*\))\n", re.MULTILINE)


def long_program(language: Language, lines: int) -> Program:
    """A program of at least that many lines."""
    parts: list[Program] = []
    for program in itertools.cycle(programs(language)):
        parts.append(program)
        lines -= _IMPORT.sub("", program.text).count("\n")
        if lines <= 0:
            break
    return joined(parts)


def joined(parts: list[Program]) -> Program:
    imports = dict.fromkeys(line for part in parts for line in _imports(part.text))
    bodies = [_renamed(part, f"_{number}") for number, part in enumerate(parts)]
    output = "".join(part.output for part in parts)
    return Program(parts[0].language, "long", "".join([*imports, *bodies]), output)


def _imports(text: str) -> list[str]:
    """One line for each imported name, since Hook refuses to import a name twice."""
    lines = []
    for match in _IMPORT.finditer(text):
        if match[1]:
            lines += [f"import {{ {name} }} from {match[2]};\n" for name in match[1].split(", ")]
        else:
            lines.append(match[0])
    return lines


def _renamed(program: Program, suffix: str) -> str:
    language = program.language.name
    text = _IMPORT.sub("", program.text)
    names = set(re.findall(_TOP_LEVEL_NAME[language], text, re.MULTILINE))
    return re.sub(_TOKEN[language], lambda token: token[0] + suffix * (token[0] in names), text)
