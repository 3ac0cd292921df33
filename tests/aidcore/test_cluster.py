"""Parallel work on a real Dask scheduler and workers, all on 127.0.0.1."""

import json
import logging
import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from types import SimpleNamespace

import numpy as np
import pytest

import aidcore as aid
from aid_ctm.machines import enumerate_machines, enumeration
from aid_ctm.machines.shards import run_shard
from aidcore.extend import run_parallel
from aidcore.runtime import parallel

pytest.importorskip("distributed", reason="needs the extra 'cluster'")

# Dask serves HTTP even without a dashboard, by default on every interface.
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@contextmanager
def dask(folder, *arguments):
    command = [sys.executable, "-m", "dask", *map(str, arguments), *LOOPBACK]
    with (
        open(folder / "log", "a") as log,
        subprocess.Popen(command, cwd=folder, stdout=log, stderr=log) as process,
    ):
        try:
            yield process
        finally:
            process.kill()


def wait_until(condition):
    for _ in range(3000):
        if condition():
            return
        time.sleep(0.02)
    pytest.fail("The cluster did not come up.")


@contextmanager
def scheduler(folder):
    file = folder / "scheduler.json"
    with dask(folder, "scheduler", "--port", 0, "--scheduler-file", file) as process:
        wait_until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        yield process, json.loads(file.read_text())["address"]


def worker(folder, address):
    options = ["--no-nanny", "--nthreads", 1, "--local-directory", folder]
    return dask(folder, "worker", address, *options)


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """A scheduler and two workers, of which one test kills one."""
    from distributed import Client

    folder = tmp_path_factory.mktemp("cluster")
    with (
        scheduler(folder) as (_, address),
        worker(folder, address) as first,
        worker(folder, address) as second,
    ):
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)
        yield SimpleNamespace(address=address, workers={first.pid: first, second.pid: second})


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(parallel, "CONNECT_SECONDS", 0.2)


@pytest.fixture
def closed_port():
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        yield reserved


def test_a_worker_killed_mid_run_changes_no_count(cluster, monkeypatch, tmp_path):
    serial = enumerate_machines(4, jobs=1)
    victim, log, here = min(cluster.workers), tmp_path / "pids", os.getpid()
    log.touch()

    def run_shard_or_die(space, roots):
        assert os.getpid() != here
        if log.read_text().split().count(str(victim)) >= 2 and os.getpid() == victim:
            os.kill(victim, 9)
        with open(log, "a") as stream:
            stream.write(f"{os.getpid()}\n")
        time.sleep(0.01)
        return run_shard(space, roots)

    monkeypatch.setattr(enumeration, "run_shard", run_shard_or_die)
    with aid.cluster(cluster.address):
        scattered = enumerate_machines(4)
    assert cluster.workers[victim].wait(10) != 0
    assert set(map(int, log.read_text().split())) == set(cluster.workers)
    assert (scattered.counts, scattered.halting) == (serial.counts, serial.halting)


def test_tasks_run_on_the_workers_and_return_in_order(cluster):
    with aid.cluster(cluster.address):
        results = list(run_parallel(lambda i: (i, os.getpid()), [(i,) for i in range(9)]))
    assert [i for i, _ in results] == list(range(9))
    assert {pid for _, pid in results} <= set(cluster.workers)


def test_a_spectrum_by_recomputation(cluster):
    class Process(aid.Estimator):
        name = "process"

        def complexity(self, obj):
            return os.getpid() + obj.to_numpy().sum() / 100

    bits = np.arange(12) % 2
    with aid.cluster(cluster.address):
        spectrum = aid.spectrum(bits, "flip", estimator=Process())
    pids, ones = np.divmod(np.rint(100 * (spectrum.baseline - spectrum.values)), 100)
    assert set(pids) <= set(cluster.workers)
    assert list(ones) == list(7 - 2 * bits)


def test_the_scheduler_option(cluster, run):
    command = ("ctm", "--states", 3, "--format", "csv")
    remote = run(*command, "--scheduler", cluster.address)
    assert (remote.exit_code, remote.stdout) == (0, run(*command).stdout)


def test_joblibs_own_configuration(cluster):
    from distributed import Client
    from joblib import parallel_config

    with Client(cluster.address), parallel_config(backend="dask"):
        assert enumerate_machines(2).halting == 3_044


def test_errors_of_tasks_and_of_the_cluster_both_arrive(cluster):
    class OnlyHere:
        def __reduce__(self):
            return __import__, ("a_plugin_that_workers_lack",)

    with aid.cluster(cluster.address):
        with pytest.raises(ZeroDivisionError):
            list(run_parallel(divmod, [(1, 1), (1, 0)]))
        with pytest.raises(aid.AidError, match="same packages"):
            list(run_parallel(repr, [(OnlyHere(),)]))
        assert list(run_parallel(divmod, [(7, 2)])) == [(3, 1)]


def test_a_scheduler_without_workers_and_then_its_death(tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(logging.getLogger("distributed"), "propagate", True)
    with scheduler(tmp_path) as (process, address):
        with (
            monkeypatch.context() as patch,
            pytest.raises(aid.OptionError, match=r"no workers.*dask worker"),
        ):
            patch.setattr(parallel, "WORKER_SECONDS", 0.1)
            with aid.cluster(address):
                pass
        monkeypatch.setattr(parallel, "WORKER_SECONDS", 60)
        with worker(tmp_path, address), aid.cluster(address):
            results = run_parallel(time.sleep, [(0.05,)] * 1000)
            next(results)
            process.kill()
            with pytest.raises(aid.AidError, match="could not run the work"):
                list(results)
    assert "Traceback" not in caplog.text


def test_an_unreachable_scheduler(closed_port, impatient, run):
    address = f"tcp://127.0.0.1:{closed_port.getsockname()[1]}"
    result = run("ctm", "--states", 2, "--scheduler", address)
    assert result.exit_code == 2
    assert f"Cannot reach a Dask scheduler at {address}" in result.stderr


def test_a_server_that_never_answers(closed_port, impatient):
    closed_port.listen()
    with (
        pytest.raises(aid.OptionError, match="Cannot reach"),
        aid.cluster(f"127.0.0.1:{closed_port.getsockname()[1]}"),
    ):
        pass


@pytest.mark.parametrize("address", ["", None, "127.0.0.1:port", "pigeon://127.0.0.1:0"])
def test_malformed_addresses(address, impatient):
    with pytest.raises(aid.OptionError, match="address"), aid.cluster(address):
        pass


@pytest.mark.parametrize(("version", "message"), [("0.0.1", "aidcore 0.0.1"), (None, "no aidcore")])
def test_a_worker_with_another_release_is_refused(version, message):
    same, other = ({"packages": {"aidcore": found}} for found in ("1.0", version))
    with pytest.raises(aid.OptionError, match=f"worker at B has {message}"):
        parallel._check_versions(
            {"client": same, "scheduler": same, "workers": {"A": same, "B": other}}
        )
