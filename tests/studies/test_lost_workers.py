"""Workers and schedulers that die. Every cluster is started here, on the loopback address."""

import importlib
import json
import multiprocessing
import os
import re
import signal
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import suppress
from functools import partial

import pytest

import gearmesh
from gearmesh.design.progress import quiet
from gearmesh.studies import cluster
from gearmesh.studies.workers import Workers, chosen_executor
from support import command, design

LOOPBACK = {
    "host": "127.0.0.1",
    "dashboard_address": None,
    "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0", "allowed_failures": 0},
    "threads_per_worker": 1,
}
# The scheduler and one worker in one process, which a signal can end or freeze.
# A shell starts a job in the background with SIGINT ignored, and its children inherit that.
HEAR_CTRL_C = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
SERVE = f"""
import sys, time
from distributed import LocalCluster
with LocalCluster(n_workers=1, processes=False, protocol="tcp", local_directory=sys.argv[1], **{LOOPBACK}) as cluster:
    print(cluster.scheduler_address, flush=True)
    time.sleep(200)
"""


@pytest.fixture
def served(tmp_path):
    server = subprocess.Popen(
        [sys.executable, "-c", HEAR_CTRL_C + SERVE, tmp_path / "dask"],
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
    )
    with server:
        try:
            yield server, server.stdout.readline().strip()
        finally:
            server.kill()


@pytest.mark.long
def test_a_study_stays_on_the_cluster_when_its_workers_die(tmp_path):
    from distributed import Client, LocalCluster, get_worker

    def job(number):
        address = get_worker().address  # there is none off the cluster
        if number == 4 or (number == 1 and not (tmp_path / "died").exists()):
            (tmp_path / "died").touch()
            os._exit(1)
        return number, address

    with (
        LocalCluster(n_workers=1, local_directory=str(tmp_path), **LOOPBACK) as local,
        Client(local, set_as_default=False) as client,
        Workers(client.get_executor(), quiet) as workers,
    ):
        found = list(workers.map(job, range(7), 7, "", fatal=lambda number: (None, None)))
        assert [number for number, _ in found] == [0, 1, 2, 3, None, 5, 6]
        with pytest.raises(gearmesh.DesignError, match=r"No module named 'absent'.*Install gearmesh"):
            list(workers.map(importlib.import_module, ["absent"], 1, ""))
        assert list(workers.map(lambda _: get_worker().address, [0], 1, "")) == list(client.nthreads())


@pytest.mark.parametrize(
    "how",
    [signal.SIGINT, *(pytest.param(each, marks=pytest.mark.long) for each in (signal.SIGKILL, signal.SIGSTOP))],
    ids=["closed", "killed", "frozen"],
)
def test_a_lost_scheduler_is_one_clear_error_and_the_rows_are_kept(served, tmp_path, how):
    (server, address), folder = served, tmp_path / "tables"
    count = 40 if how == signal.SIGKILL else 400  # an orderly close takes its time, and the sweep must outlast it
    arguments = ["sweep", "spur", "--vary", f"load.speed=100:4000:{count}", "-o", folder / "out.csv", "--json"]
    running = subprocess.Popen(
        [sys.executable, "-m", "gearmesh", *arguments, "--scheduler", address], stderr=subprocess.PIPE, text=True
    )
    with running:
        try:
            while not any(len(path.read_bytes().splitlines()) > 3 for path in folder.glob("*unfinished*")):
                assert running.poll() is None
                time.sleep(0.01)
            server.send_signal(how)
            said = running.communicate(timeout=40)[1]
        finally:
            running.kill()
    assert running.returncode == 2 and len(said.splitlines()) == 1, said
    assert said.startswith(f"error: --scheduler: the connection to {address} was lost")
    (journal,) = folder.iterdir()
    kept = int(re.search(r"the (\d+) finished rows", said)[1])
    assert kept == len(journal.read_bytes().splitlines()) - 1 >= 3 and str(journal) in said
    if how == signal.SIGKILL:
        found = json.loads(command(*arguments, "--workers", 1).stdout)
        assert found["notes"] == [f"Resumed after {kept} rows."] and not found["warnings"]
        assert [row["load.speed"] for row in found["rows"]] == list(range(100, 4001, 100))


def test_a_cluster_is_waited_for_until_it_has_had_workers_and_lost_them(tmp_path, monkeypatch):
    from distributed import Client, LocalCluster

    monkeypatch.setattr(cluster, "WORKER_PATIENCE", 0.5)
    monkeypatch.setattr(cluster, "_ASKING_INTERVAL", 0.1)
    options = {"n_workers": 0, "processes": False, "protocol": "tcp", "local_directory": str(tmp_path)}
    with LocalCluster(**options, **LOOPBACK) as local, Client(local, set_as_default=False) as client:
        waits, sizes = [], []

        def progress(share, stage):
            waits.extend([stage] * stage.startswith("Waiting"))
            if len(waits) == 10 and not sizes:
                sizes.append(local.scale(1))
            elif stage == "Working" and len(sizes) == 1:
                sizes.append(local.scale(0))

        # No worker has this resource, so the job waits whatever comes and goes.
        with Workers(client.get_executor(resources={"absent": 1}), progress) as workers:
            with pytest.raises(gearmesh.DesignError, match=r"all workers of .* have gone"):
                list(workers.map(abs, [1], 1, "Working"))
            assert len(sizes) == 2
        executor = client.get_executor()
    with pytest.raises(gearmesh.DesignError, match="was lost"):
        gearmesh.correlate(design("parallel"), executor=executor)


def test_a_users_broken_pool_is_not_replaced(tmp_path):
    def kill(share, stage):
        if share:
            with suppress(ProcessLookupError):
                os.kill(worker, signal.SIGKILL)

    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        worker = pool.submit(os.getpid).result()
        sweep = partial(gearmesh.sweep, design("spur"), {"load.speed": range(1, 21)}, tmp_path / "out.csv")
        with pytest.raises(gearmesh.DesignError, match=r"executor: one of its workers died.*finished rows"):
            sweep(executor=pool, progress=kill)
    with ThreadPoolExecutor(1) as one:
        assert sweep(executor=one)["notes"][0].startswith("Resumed after")


def test_an_executor_that_is_shut_down_is_an_error_and_no_hang():
    one = ThreadPoolExecutor(1)
    with Workers(one, lambda *_: one.shutdown(wait=False, cancel_futures=True)) as workers:
        with pytest.raises(gearmesh.DesignError, match="cancelled the study's jobs"):
            list(workers.map(time.sleep, [0.1] * 50, 50, ""))
        with pytest.raises(gearmesh.DesignError, match="takes no more jobs"):
            list(workers.map(abs, [1], 1, ""))


def test_the_number_of_workers_holds_after_a_death_and_a_deadly_job_is_an_error(tmp_path):
    def job(number):
        if not (tmp_path / "died").exists():
            (tmp_path / "died").touch()
            os._exit(1)
        time.sleep(0.05)
        return os.getpid()

    with chosen_executor(1, None) as executor, Workers(executor, quiet) as workers:
        assert len(set(workers.map(job, range(20), 20, ""))) == 1
        with pytest.raises(gearmesh.DesignError, match="stopped every worker"):
            list(workers.map(os._exit, [1], 1, ""))
