"""The benchmark runner's checks and arithmetic. Nothing here depends on how long a run takes."""

import sys
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

from benchmarks import chart, scaling, speed
from benchmarks.__main__ import main, make_plan
from benchmarks.catalogue import LANGUAGES, Program, baselines, idioms, programs
from benchmarks.long_source import joined, long_program
from benchmarks.processes import Failure, Job, Reading, TooSlow, Workbench
from benchmarks.report import Progress, Row

TENGO = LANGUAGES["tengo"]
each_language = pytest.mark.parametrize("language", LANGUAGES.values(), ids=list(LANGUAGES))


def python(code, output=None, **options):
    return Job([sys.executable, "-S", "-c", code], output, **options)


def result(name, run, readable, original):
    theirs = Reading(original, 10) if original else None
    return speed.Result(
        Program(TENGO, name, "", ""), Reading(run, 25), Reading(readable, 60), theirs
    )


RESULTS = [result("a<b", 1, 2, 8), result("slow", 2, 4, 1), result("unrated", 1, 2, None)]


@each_language
def test_every_baseline_belongs_to_a_program(language):
    names = {program.name for program in programs(language) if program.output}
    assert set() < set(baselines(language)) <= names


@each_language
def test_idioms_take_their_size(language):
    for idiom in idioms(language, 12300):
        assert "12300" in idiom.text and idiom.output == "123\n"


@each_language
def test_a_long_program_has_about_the_lines_asked_for(language):
    assert 2000 <= long_program(language, 2000).text.count("\n") < 2150


def test_joining_renames_variables_but_not_fields_or_strings():
    part = Program(TENGO, "part", 'n := {n: "n"}.n // n\n', "")
    assert joined([part, part]).text == 'n_0 := {n: "n"}.n // n\nn_1 := {n: "n"}.n // n\n'


def test_wrong_output_and_failure_are_refused(tmp_path):
    bench = Workbench(tmp_path)
    assert bench.measure(python("print(1)", "1\n")).output == "1\n"
    with pytest.raises(Failure, match="wrong output"):
        bench.measure(python("print(2)", "1\n"))
    with pytest.raises(Failure, match="exit status 1: broken"):
        bench.measure(python("raise SystemExit('broken')"))
    with pytest.raises(Failure, match="cannot start"):
        bench.measure(Job([str(tmp_path / "absent")], None))


def test_a_script_that_times_itself_is_still_checked(tmp_path):
    bench = Workbench(tmp_path)
    assert scaling.own_seconds(bench, python("print(40); print(0.25)", "40\n")) == 0.25
    with pytest.raises(Failure, match="wrong output"):
        scaling.own_seconds(bench, python("print(41); print(0.25)", "40\n"))


def test_an_endless_run_is_stopped(tmp_path):
    with pytest.raises(TooSlow):
        Workbench(tmp_path).measure(python("while True: pass", limit=0.05))


def test_children_have_a_cache_of_their_own(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    job = python("import sys; print(sys.dont_write_bytecode, sys.pycache_prefix)")
    assert Workbench(tmp_path).measure(job).output == f"False {tmp_path / 'cache'}\n"


def test_jobs_take_turns(tmp_path):
    jobs = [python(f"open('log', 'a').write('{letter}')") for letter in "ab"]
    Workbench(tmp_path, repeats=2).best(jobs)
    assert (tmp_path / "log").read_text() == "abab"


def test_peak_memory_is_the_childs_own(tmp_path):
    bench = Workbench(tmp_path)
    if not bench.gnu_time:
        pytest.skip("needs GNU time")
    small, large = (
        bench.measure(python(f"b'x' * ({size} << 20)", weighed=True)).megabytes for size in (0, 50)
    )
    assert 45 < large - small < 55


def test_targets_leave_out_programs_without_an_original():
    mean, worst, readable, memory = speed.targets(TENGO, RESULTS)
    assert (mean.figure, mean.verdict) == (pytest.approx(2), "met")
    assert (worst.figure, worst.note, worst.verdict) == (0.5, "slow", "MISSED")
    assert (readable.figure, readable.verdict) == (pytest.approx(0.5), "MISSED")
    assert (memory.figure, memory.verdict) == (60 / 50, "MISSED")


def test_a_row_shows_its_target_beside_its_figure():
    assert Row("x", 12.34, 13, False).cells()[1:4] == ["12.3×", "at most 13×", "met"]
    assert Row("x", None, 1.5, True).cells()[1:4] == ["-", "at least 1.5×", "not measured"]


def test_a_failure_costs_only_its_step():
    progress = Progress(2)
    with progress.step("first"):
        raise Failure("wrong output")
    assert (progress.done, progress.failures) == (1, ["first: wrong output"])


def test_the_chart_has_a_label_for_each_ratio():
    picture = ElementTree.fromstring(chart.draw({TENGO: RESULTS}))
    labels = [element.text for element in picture.iter("{http://www.w3.org/2000/svg}text")]
    rows = labels[labels.index("Tengo") + 1 :]
    assert rows == [
        "a<b",
        "8.00×",
        "4.00×",
        "slow",
        "0.50×",
        "0.25×",
        "geometric mean",
        "2.00×",
        "1.00×",
    ]


def test_options_pick_programs_and_idioms():
    plan = make_plan(TENGO, None, ["programs", "data"], ["fib", "que*"])
    assert [program.name for program in plan.programs] == ["fib"]
    assert list(plan.probes) == ["queue"]


def test_an_unknown_program_is_a_usage_error():
    run = CliRunner().invoke(main, ["-p", "absent"])
    assert run.exit_code == 2 and "no program or idiom" in run.output
