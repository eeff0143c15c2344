import itertools
import os
import signal
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from msolreconf.base.errors import InputError
from msolreconf.solvers.processes.pool import WorkerLostError, spread
from support.cluster import ENVIRONMENT, alive, cluster, hanging, misbehave, square, until

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="processes are watched through /proc")


@pytest.fixture(scope="module")
def shared_cluster(tmp_path_factory):
    with cluster(tmp_path_factory.mktemp("cluster")) as running:
        yield running


@pytest.fixture(params=["local", "dask"])
def scheduler(request):
    return request.getfixturevalue("shared_cluster").address if request.param == "dask" else None


def test_each_result_comes_once_with_its_position(scheduler):
    results = sorted(spread(square, range(3, 8), jobs=None, scheduler=scheduler))
    assert results == [(0, 9), (1, 16), (2, 25), (3, 36), (4, 49)]


def test_tasks_are_drawn_as_needed():
    results = spread(square, itertools.count(), jobs=1)
    assert list(itertools.islice(results, 3)) == [(0, 0), (1, 1), (2, 4)]
    results.close()


def test_no_tasks_give_no_results():
    assert list(spread(square, [])) == []


def test_a_task_s_exception_reaches_the_caller(scheduler):
    with pytest.raises(KeyError, match="planted"):
        list(spread(misbehave, [("raise", "")], scheduler=scheduler))


def test_an_input_error_that_does_not_pickle_stays_an_input_error():
    class PlacedError(InputError):
        pass

    def fail(task):
        raise PlacedError("line 3: wrong")

    with pytest.raises(InputError, match="line 3: wrong"):
        list(spread(fail, [1]))


def test_a_task_is_retried_and_one_that_always_dies_is_reported_last(scheduler, tmp_path):
    tasks = [("die", tmp_path / "a"), ("die once", tmp_path / "b"), ("fine", "")]
    results = []
    with pytest.raises(WorkerLostError) as caught:
        results.extend(spread(misbehave, tasks, jobs=2, scheduler=scheduler))
    assert sorted(results) == [(1, "die once"), (2, "fine")]
    assert caught.value.positions == [0]


def test_a_killed_worker_takes_its_children_along(tmp_path):
    with ThreadPoolExecutor() as threads:
        results = threads.submit(list, spread(misbehave, [("hang once", tmp_path / "pids")]))
        pids = hanging(tmp_path / "pids")
        os.kill(pids[0], signal.SIGKILL)
        assert results.result() == [(0, "hang once")]
    assert not any(map(alive, pids))


def test_closing_ends_every_process(scheduler, tmp_path):
    results = spread(misbehave, [("hang", tmp_path / "pids"), ("fine", "")], jobs=2, scheduler=scheduler)
    assert next(results) == (1, "fine")
    pids = hanging(tmp_path / "pids")
    assert all(map(alive, pids))
    results.close()
    until(lambda: not any(map(alive, pids)))


@pytest.mark.parametrize("blow", [signal.SIGINT, signal.SIGKILL])
def test_nothing_outlives_the_caller(scheduler, blow, tmp_path):
    script = (
        "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "from msolreconf.solvers.processes.pool import spread; from support.cluster import misbehave\n"
        f"list(spread(misbehave, [('hang', {str(tmp_path / 'pids')!r})], scheduler={scheduler!r}))"
    )
    with subprocess.Popen(
        [sys.executable, "-c", script], env=ENVIRONMENT, stderr=subprocess.DEVNULL
    ) as caller:
        pids = hanging(tmp_path / "pids")
        caller.send_signal(blow)
    until(lambda: not any(map(alive, pids)))


def test_last_attempts_take_turns(monkeypatch):
    class OneMachine:
        """Runs all its tasks together, and loses them all if the killer is among them."""

        def __init__(self, work, jobs):
            self.work, self.tasks = work, {}
            self.submit, self.room, self.close = self.tasks.__setitem__, lambda: jobs, lambda: None

        def collect(self):
            tasks = {at: self.tasks.pop(at) for at in list(self.tasks)}
            return [(at, None if "killer" in tasks.values() else self.work(tasks[at], None)) for at in tasks]

    monkeypatch.setattr("msolreconf.solvers.processes.pool._Local", OneMachine)
    results = spread(str.upper, ["a", "killer", "b"], jobs=3, lost=lambda _: None)
    assert dict(results) == {0: "A", 1: None, 2: "B"}


def test_an_unreachable_scheduler_is_bad_input(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr("msolreconf.solvers.processes.scheduler._CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="cannot reach a Dask scheduler at tcp://127"):
            list(spread(square, [1], scheduler=f"tcp://127.0.0.1:{deaf.getsockname()[1]}"))


def test_missing_dask_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match="pip install"):
        list(spread(square, [1], scheduler="unused"))


def test_zero_jobs_are_refused():
    with pytest.raises(InputError, match="at least 1"):
        list(spread(square, [1], jobs=0))
