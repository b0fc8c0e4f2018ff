"""Generated programs behave alike with the analyses off, in readable style and in fast style."""

import pytest

from tests.generators import LANGUAGES, generate
from tests.generators.comparison import find_difference
from tests.running import STYLES, outcome

QUICK_SHARE = 40


@pytest.mark.parametrize("number", range(QUICK_SHARE))
@pytest.mark.parametrize("lang", LANGUAGES)
def test_styles_agree(lang, number):
    difference = find_difference(generate(lang, number), lang)
    command = f"python -m tests.generators {lang} --start {number} --count 1 --shrink"
    assert difference is None, f"{difference.kind}\n{difference.detail}\nSee: {command}"


@pytest.mark.parametrize("lang", LANGUAGES)
def test_most_programs_run_to_their_end(lang):
    results = [outcome(generate(lang, n, portable=True), lang, STYLES[0]) for n in range(20)]
    assert all(result.stdout for result in results)
    assert sum(result.error is None for result in results) > len(results) / 2
