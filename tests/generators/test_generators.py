import subprocess
import sys
from pathlib import Path

import pytest

from tests.generators import LANGUAGES, generate
from tests.generators.shrinking import shrink


@pytest.mark.parametrize("portable", [False, True])
@pytest.mark.parametrize("lang", LANGUAGES)
def test_programs_are_distinct_small_and_complete(lang, portable):
    texts = {generate(lang, number, portable) for number in range(15)}
    assert len(texts) == 15
    for text in texts:
        assert 15 < text.count("\n") < 500
        assert "`" not in text and "\0" not in text


def test_a_number_gives_the_same_program_in_another_process():
    code = "from tests.generators import generate; print(ascii(generate('hook', 3, True)))"
    root = Path(__file__).parents[2]
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=root, text=True)
    assert printed == ascii(generate("hook", 3, True)) + "\n"


def test_shrinking_drops_statements_blocks_and_operands():
    text = "a := 1\nif a {\n  b := 2\n  show((a + (b * fault)), [3, 4])\n} else {\n  a++\n}\n"
    assert shrink(text, lambda source: "show(" in source and "fault" in source) == "show(fault)\n"


def test_shrinking_keeps_what_ends_a_loop():
    text = "for i < 3 {\n  other()\n  fault()\n  i++ // keep\n}\n"
    smallest = shrink(text, lambda source: "for" in source and "fault" in source)
    assert smallest == "for i < 3 {\n  fault()\n  i++ // keep\n}\n"
