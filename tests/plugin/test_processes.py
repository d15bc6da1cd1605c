"""Several processes on one model give what one gives."""

import os
import signal
import sys
import time

import pytest

from purlin_engine.checks.findings import Aim
from purlin_engine.checks.renaming import names_of, renamed
from purlin_engine.checks.run import check_line
from purlin_engine.remedies import find_remedies
from purlin_engine.results import LineResult
from purlincheck.outputs.publish import publish
from purlincheck.pipeline import run_check
from purlincheck.workers import shared_out
from samples import hall

forks = pytest.mark.skipif(sys.platform != "linux", reason="only Linux shares out one model")
PROJECT = {
    "loads": {"roofing_kn_m2": 0.15},
    "site": {"ground_snow_kn_m2": 2.0, "altitude_m": 300, "wind_speed_m_s": 25, "terrain": "III"},
    "sheeting": {"fastening": "every-trough"},
}


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    path = tmp_path_factory.mktemp("processes") / "hall.ifc"
    hall.build(hall.Hall(bays=(5000.0, 6500.0), rows=3, walls=False)).write(path)
    return path


@pytest.fixture(scope="module")
def alone(model):
    return run_check(model, PROJECT)


def test_the_outputs_do_not_depend_on_the_number_of_processes(model, alone, tmp_path):
    def written(run):
        paths = {kind: tmp_path / f"{run.jobs}.{kind}" for kind in ("json", "html", "csv")}
        publish(run, paths)
        return [path.read_bytes() for path in paths.values()]

    assert alone.result.proposals
    assert written(run_check(model, PROJECT, jobs=3)) == written(alone)


def test_lines_that_share_a_result_get_that_of_their_own_check(alone):
    solutions = [line.solution for line in alone.lines]
    assert len({each.task for each in solutions}) < len(set(solutions))
    for each in solutions:
        assert each.result == check_line(each.purlin, each.loading, each.options)


def test_lines_that_verify_remedies_together_get_those_of_their_own_search(tmp_path):
    path = tmp_path / "hall.ifc"
    hall.build(hall.Hall(bays=(5500.0, 6500.0), rows=6, slopes=1, walls=False)).write(path)
    run = run_check(path, PROJECT)
    together = [line for line in run.lines if line.solution.peers]
    assert len({line.solution for line in together}) > 1
    for line in together:
        own = find_remedies(line.jobs[0].for_trials(line.source.place), line.solution.result)
        assert own
        assert {r.text: r.utilisation for r in line.solution.remedies} == pytest.approx(
            {r.text: r.utilisation for r in own}, rel=1e-5
        )
    assert run_check(path, PROJECT, jobs=2).result == run.result


def test_a_check_for_the_verdict_alone_makes_every_check(alone):
    for each in (line.solution for line in alone.lines):
        brief = check_line(each.purlin, each.loading, each.options, Aim.VERDICT)
        assert (brief.checks, brief.status) == (each.result.checks, each.result.status)


def test_a_result_that_has_a_name_in_a_sentence_is_not_renamed(alone):
    solution = alone.lines[0].solution
    old = names_of(solution.loading)
    result = LineResult(solution.options.method, reason=f"It is unstable under {old[-1]}.")
    assert renamed(result, old, (*old[:-1], "another")) is None


@pytest.mark.parametrize("count", [0, 1, 5, 700, 70_000])
def test_outcomes_come_in_the_order_of_their_items(count):
    assert shared_out(lambda n: -n, range(count), 3) == [-n for n in range(count)]


@forks
def test_the_work_of_a_worker_that_dies_is_made_up_for(tmp_path):
    parent, mark = os.getpid(), tmp_path / "died"

    def work(n):
        if os.getpid() != parent:
            mark.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        while not mark.exists():
            time.sleep(0.01)
        return n

    assert shared_out(work, range(4), 2) == [0, 1, 2, 3]


@forks
def test_an_error_is_raised_here_whoever_meets_it():
    with pytest.raises(ZeroDivisionError):
        shared_out(lambda n: 1 / n, [3, 2, 1, 0], 2)


@forks
def test_the_work_is_done_where_no_process_can_be_had(monkeypatch):
    def refuse():
        raise BlockingIOError

    monkeypatch.setattr(os, "fork", refuse)
    assert shared_out(abs, [-1, -2], 2) == [1, 2]
