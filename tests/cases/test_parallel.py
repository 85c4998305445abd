"""The job runner. Job functions are defined inside the tests, so that they travel to workers by value."""

import os
import signal
import socket
import subprocess
import sys

import pytest

from efi import InputError
from plantmodel.studies import parallel
from plantmodel.studies.parallel import run_jobs

JOBS = {"a": 1, "b": 2, "c": 3}


def by_name(outcomes):
    return {outcome.name: outcome for outcome in outcomes}


def test_a_job_that_raises_fails_alone_and_is_tried_again_next_time(tmp_path):
    first = by_name(run_jobs(lambda top, n: top / (n - 2), JOBS, shared=6, store=tmp_path, workers=0))
    assert (first["a"].value, first["c"].value) == (-6, 6)
    assert first["b"].error.startswith("ZeroDivisionError")
    second = by_name(run_jobs(lambda _, n: "fresh", JOBS, store=tmp_path, workers=0))
    assert {name: (o.value, o.resumed) for name, o in second.items()} == {
        "a": (-6, True),
        "b": ("fresh", False),
        "c": (6, True),
    }


def test_an_interrupted_run_keeps_what_it_had_done(tmp_path):
    def stop_at_the_last(_, n):
        if n == 3:
            raise KeyboardInterrupt
        return n

    with pytest.raises(KeyboardInterrupt):
        list(run_jobs(stop_at_the_last, JOBS, store=tmp_path, workers=0))
    assert [o.resumed for o in run_jobs(lambda _, n: n, JOBS, store=tmp_path, workers=0)] == [
        True,
        True,
        False,
    ]


def test_changed_jobs_and_damaged_files_are_not_resumed(tmp_path):
    def resumed(jobs, version="1"):
        outcomes = run_jobs(lambda _, n: n, jobs, store=tmp_path, version=version, workers=0)
        return {outcome.name for outcome in outcomes if outcome.resumed}

    assert resumed(JOBS) == set()
    assert resumed(JOBS | {"b": 20}) == {"a", "c"}
    assert resumed(JOBS, version="2") == set()
    for path in tmp_path.iterdir():
        path.write_text('{"val')
    assert resumed(JOBS) == set()


def test_a_job_name_is_never_a_path(tmp_path):
    list(run_jobs(lambda _, n: n, {"../up": 1, "a/b": 2}, store=tmp_path / "store", workers=0))
    assert [path.name for path in tmp_path.iterdir()] == ["store"]
    assert len(list((tmp_path / "store").glob("*.json"))) == 2


def test_a_lost_process_loses_no_other_result(tmp_path):
    def work(folder, job):
        first_try = not (folder / job).exists()
        (folder / job).touch()
        if job == "fatal" or (job == "unlucky" and first_try):
            os._exit(1)
        return os.getpid()

    jobs = {name: name for name in ("sound", "fatal", "unlucky", "last")}
    outcomes = by_name(run_jobs(work, jobs, shared=tmp_path, workers=2))
    assert "process died" in outcomes.pop("fatal").error
    assert len(outcomes) == 3
    assert all(outcome.error is None and outcome.value != os.getpid() for outcome in outcomes.values())


@pytest.mark.skipif(os.name != "posix", reason="needs a parent's id to change")
def test_workers_end_when_their_parent_is_killed():
    code = (
        "import os, time; from plantmodel.studies.parallel import run_jobs\n"
        "for _ in run_jobs(lambda _, n: time.sleep(n), {'short': 0, 'long': 90}, workers=2): os._exit(7)"
    )
    # The pipes close, and this call returns, only once every process that holds them has ended.
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, timeout=60).returncode == 7


@pytest.mark.skipif(os.name != "posix", reason="needs signal masks")
def test_ctrl_c_is_held_from_a_workers_start_but_not_from_its_parent():
    def held(*_):
        return signal.SIGINT in signal.pthread_sigmask(signal.SIG_BLOCK, ())

    assert [outcome.value for outcome in run_jobs(held, {"a": 1}, workers=1)] == [True]
    assert not held()


def test_without_dask_a_scheduler_gets_a_one_line_hint(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"^a scheduler needs Dask: pip install [^\n]*$"):
        list(run_jobs(max, JOBS, scheduler="tcp://127.0.0.1:0"))


def test_a_scheduler_that_does_not_answer_is_named(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(parallel, "CONNECT_SECONDS", 0.2)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        with pytest.raises(InputError, match=f"cannot reach a Dask scheduler at {address}"):
            list(run_jobs(max, JOBS, scheduler=address))


def test_a_cluster_that_never_has_workers_fails_its_jobs(monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(parallel, "SECONDS_WITHOUT_WORKERS", 0.1)
    with distributed.LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster:
        outcomes = list(run_jobs(max, JOBS, shared=0, scheduler=cluster.scheduler_address))
    assert ["no workers" in outcome.error for outcome in outcomes] == [True] * 3
